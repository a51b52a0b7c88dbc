// Times this build beside that of another checkout, in one process and in turns.
// A shared machine drifts more from day to day than most changes cost, so this is how to tell what one costs.

import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as ours from '@webui/node';
import type { Input, Render } from './engine.ts';
import { machine, printTable } from './report.ts';
import { timeInTurns } from './timing.ts';
import { buildOptionsOf, renderOptionsOf } from './workloads/options.ts';
import { type Page, pages, stateFor } from './workloads/states.ts';

type Package = typeof ours;

const EFFORT = { warmUpMs: 200, sampleMs: 8, samples: 61 };
const SEEDS = [1, 2, 3, 4, 5];
const DONE = new Uint8Array(1);

async function drain(stream: ReadableStream<Uint8Array>): Promise<Uint8Array> {
  const reader = stream.getReader();
  while (!(await reader.read()).done);
  return DONE;
}

function rendersOf(webui: Package, page: Page) {
  const { protocol } = webui.buildSync(buildOptionsOf(page));
  const options = renderOptionsOf(page);
  return {
    'To a buffer': ({ state }) => webui.renderToBuffer(protocol, state, options),
    'From JSON text': ({ json }) => webui.renderToBuffer(protocol, json, options),
    'To a callback': ({ state }) => webui.render(protocol, state, () => {}, options).then(() => DONE),
    'To a web stream': ({ state }) => drain(webui.renderToStream(protocol, state, options)),
  } satisfies Record<string, Render>;
}

function inputsFor(page: Page): Input[] {
  const states = SEEDS.map((seed) => stateFor(page, { seed }));
  return states.map((state) => ({ state, json: JSON.stringify(state), output: DONE }));
}

/** An older build may lack a feature that a page uses, and then fails to compile the page or to render it. */
function rendersIfSupported(webui: Package, page: Page) {
  try {
    const renders = rendersOf(webui, page);
    for (const input of inputsFor(page)) renders['To a buffer'](input);
    return renders;
  } catch (error) {
    const reason = (error as Error).message.split('\n')[0];
    console.error(`note: \`${page}\` is skipped, because the other build fails on it: ${reason}`);
    return undefined;
  }
}

const [folder = ''] = process.argv.slice(2);
const entry = resolve(folder, 'dist/index.js');
if (!folder || !existsSync(entry)) {
  console.error('error: no other build is given\nhelp: npm run bench:compare -- <a checkout that has been built>');
  process.exit(2);
}
const theirs: Package = await import(pathToFileURL(entry).href);

const rows = new Map<string, string[]>();
const compared: Page[] = [];
for (const page of pages) {
  const before = rendersIfSupported(theirs, page);
  if (!before) continue;
  compared.push(page);
  const inputs = inputsFor(page);
  const now = rendersOf(ours, page);
  for (const way of Object.keys(now) as (keyof typeof now)[]) {
    const renders = new Map<number, Render>([now[way], before[way]].entries());
    const [ourTime = 0, theirTime = 0] = (await timeInTurns(renders, inputs, EFFORT)).values();
    rows.set(way, [...(rows.get(way) ?? [way]), (ourTime / theirTime).toFixed(2)]);
  }
}
console.log(`${machine()}\n`);
printTable(["This build's time over the other's", ...compared], [...rows.values()]);
