// What streaming costs: beside `renderToBuffer`, in stalls of the event loop, as pages grow, and in trips to the pool.

import { setImmediate } from 'node:timers';
import { buildSync, render, renderToBuffer } from '@webui/node';
import type { Input, Render } from './engine.ts';
import { tripsWithHelper } from './pool-trips.ts';
import { printTable } from './report.ts';
import { median, timeInTurns } from './timing.ts';
import { type Page, stateFor } from './workloads/states.ts';

const AT_ONCE = 16;
const EFFORT = { warmUpMs: 500, sampleMs: 60, samples: 21 };
const ROUNDS = 11;
const DONE = new Uint8Array(1);

const protocolOf = (page: Page) => buildSync({ appDir: new URL(`./workloads/${page}/`, import.meta.url) }).protocol;
const discard = () => {};

/** The time of the second over that of the first. */
async function ratioOf(first: Render, second: Render): Promise<number> {
  const [a = 0, b = 0] = (await timeInTurns(new Map([first, second].entries()), [] as Input[], EFFORT)).values();
  return b / a;
}

function streamedOverBuffered(page: Page): Promise<number> {
  const protocol = protocolOf(page);
  const states = Array.from({ length: AT_ONCE }, (_, seed) => stateFor(page, { seed }));
  const buffered = () => {
    for (const state of states) renderToBuffer(protocol, state);
    return DONE;
  };
  const streamed = () => Promise.all(states.map((state) => render(protocol, state, discard))).then(() => DONE);
  return ratioOf(buffered, streamed);
}

/** The longest time between two turns of the event loop while some work runs. */
async function longestStall(work: () => unknown): Promise<number> {
  let [last, longest, isDone] = [performance.now(), 0, false];
  const turn = () => {
    const now = performance.now();
    [last, longest] = [now, Math.max(longest, now - last)];
    if (!isDone) setImmediate(turn);
  };
  setImmediate(turn);
  await work();
  isDone = true;
  turn();
  return longest;
}

const table = protocolOf('table');
const [small, large] = [1, 10].map((scale) => stateFor('table', { scale }));

async function stallOverSynchronous(): Promise<number> {
  const ratios = [];
  for (let round = 0; round < ROUNDS; round++) {
    const whole = await longestStall(() => renderToBuffer(table, large));
    ratios.push((await longestStall(() => render(table, large, discard))) / whole);
  }
  return median(ratios);
}

const rows: [string, string, number][] = [];
for (const page of ['tiles', 'article', 'table'] as const) {
  rows.push([
    `\`${page}\`, ${AT_ONCE} at once, streamed over \`renderToBuffer\``,
    '1.3',
    await streamedOverBuffered(page),
  ]);
}
rows.push(['Longest stall streaming 100,000 rows, over the synchronous render', '0.15', await stallOverSynchronous()]);
const inBuffer = (state: object | undefined) => () => renderToBuffer(table, state);
const inChunks = (state: object | undefined) => () => render(table, state, discard).then(() => DONE);
rows.push(['100,000 rows over 10,000, to a buffer', '12', await ratioOf(inBuffer(small), inBuffer(large))]);
rows.push(['100,000 rows over 10,000, streamed', '12', await ratioOf(inChunks(small), inChunks(large))]);
printTable(
  ['Ratio of times', 'Aim: at most', 'Measured'],
  rows.map(([label, aim, ratio]) => [label, aim, ratio.toPrecision(3)]),
);

const { trips, chunks } = await tripsWithHelper(20_000);
printTable(
  ['Streaming', 'Chunks', 'Trips to the thread pool'],
  [['20,000 rows with one helper call each', `${chunks}`, `${trips}`]],
);
