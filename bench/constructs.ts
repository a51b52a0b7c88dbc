// Times each construct of the language, in a loop of 500 rows, beside plain JavaScript that writes the same bytes.
// It exits with 1 if a construct fails, or is slower than the aim.
//
//   node --import=tsx bench/constructs.ts [name …]

import { Buffer } from 'node:buffer';
import { compile, renderToBuffer } from '@webui/node';
import { geometricMean, machine, printTable } from './report.ts';
import { difference } from './same-page.ts';
import { median } from './timing.ts';
import {
  CONSTRUCTS,
  type Construct,
  FILES,
  helpers,
  LITERAL_SCOPE,
  type State,
  stateOf,
} from './workloads/constructs.ts';

type Render = (state: State) => Buffer;

const ROWS = 500;
const SAMPLE_MS = 25;
const WARM_UP_ROUNDS = 2;
const ROUNDS = 7;
const AIM = 0.9;

const states = [1, 2, 3].map((seed) => stateOf(ROWS, seed));

function fromTemplate(row: string): Render {
  const files = { ...FILES, 'index.html': `<for each="r in rows"><li class="row">${row}</li></for>` };
  const protocol = compile(files, { helpers, dom: 'light' });
  return (state) => renderToBuffer(protocol, state);
}

/** Each construct gets a loop of its own, which the JIT optimises as it would a hand-written page. */
function fromLiteral(row: string): Render {
  const source = `return (state) => {
    let html = '';
    for (let index = 0; index < state.rows.length; index++) {
      const r = state.rows[index];
      html += \`<li class="row">${row}</li>\`;
    }
    return html;
  };`;
  const load = new Function(...Object.keys(LITERAL_SCOPE), source);
  const htmlOf: (state: State) => string = load(...Object.values(LITERAL_SCOPE));
  return (state) => Buffer.from(htmlOf(state));
}

function nanosecondsPerRow(render: Render): number {
  const start = performance.now();
  let renders = 0;
  do {
    for (const state of states) render(state);
    renders += states.length;
  } while (performance.now() - start < SAMPLE_MS);
  return ((performance.now() - start) * 1e6) / renders / ROWS;
}

/** The median nanoseconds a row of both renders, which are timed in turns. */
function measure([template, literal]: Construct): { ours: number; javascript: number } {
  const ours = fromTemplate(template);
  const javascript = fromLiteral(literal);
  const first = states[0] as State;
  const mismatch = difference(javascript(first).toString(), ours(first).toString());
  if (mismatch) throw new Error(`The template and the literal write different bytes:\n${mismatch}`);

  const rounds = Array.from({ length: WARM_UP_ROUNDS + ROUNDS }, () => ({
    ours: nanosecondsPerRow(ours),
    javascript: nanosecondsPerRow(javascript),
  })).slice(WARM_UP_ROUNDS);
  return {
    ours: median(rounds.map((round) => round.ours)),
    javascript: median(rounds.map((round) => round.javascript)),
  };
}

const names = process.argv.slice(2);
const unknown = names.find((name) => !Object.hasOwn(CONSTRUCTS, name));
if (unknown !== undefined) {
  console.error(`error: no construct is named "${unknown}"\nhelp: choose from ${Object.keys(CONSTRUCTS).join(', ')}`);
  process.exit(2);
}

const rows: string[][] = [];
const leads: number[] = [];
for (const [name, construct] of Object.entries(CONSTRUCTS)) {
  if (names.length > 0 && !names.includes(name)) continue;
  try {
    const { ours, javascript } = measure(construct);
    const lead = javascript / ours;
    leads.push(lead);
    rows.push([name, ours.toFixed(0), javascript.toFixed(0), lead.toFixed(2)]);
  } catch (error) {
    console.error(`${name}: ${(error as Error).message}`);
    rows.push([name, '', '', 'failed']);
  }
}

console.log(`\n${machine()}\n`);
printTable(['Median ns a row', 'webui', 'JavaScript', 'Times as fast'], rows);
const misses = rows.length - leads.filter((lead) => lead >= AIM).length;
console.log(`${misses} of ${rows.length} constructs fail, or are under ${AIM} of JavaScript's speed.`);
const mean = geometricMean(leads);
if (mean !== undefined) console.log(`The geometric mean of those that ran is ${mean.toFixed(2)}.\n`);
if (misses > 0) process.exitCode = 1;
