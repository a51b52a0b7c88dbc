// Times each page from state to UTF-8 bytes in every engine, once all have written the same page.

import { writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { chartOf } from './chart.ts';
import { type EngineName, engines, type Input, type Render } from './engine.ts';
import { printReport, type Result } from './report.ts';
import { canonical, difference } from './same-page.ts';
import { type Effort, timeInTurns } from './timing.ts';
import { type Page, pages, stateFor } from './workloads/states.ts';

// Peers choose their production build by this when they load, which is later.
process.env.NODE_ENV = 'production';

const ENGINE_NAMES = Object.keys(engines) as EngineName[];
const SEEDS = [1, 2, 3, 4, 5];
const FULL: Effort = { warmUpMs: 250, sampleMs: 40, samples: 15 };
const QUICK: Effort = { warmUpMs: 100, sampleMs: 12, samples: 7 };

const USAGE = `Usage: npm run bench -- [options]

  --pages a,b     of ${pages.join(', ')}
  --engines a,b   of ${ENGINE_NAMES.join(', ')}
  --scale n       multiply the number of rows
  --chart file    draw the results there, as SVG
  --quick         fewer and shorter samples, for tuning`;

function fail(message: string): never {
  console.error(message);
  process.exit(1);
}

function readFlags() {
  try {
    return parseArgs({
      options: {
        pages: { type: 'string' },
        engines: { type: 'string' },
        scale: { type: 'string', default: '1' },
        chart: { type: 'string' },
        quick: { type: 'boolean' },
        help: { type: 'boolean' },
      },
    }).values;
  } catch (error) {
    return fail(`${(error as Error).message}\n\n${USAGE}`);
  }
}

function choose<Name extends string>(known: Name[], flag: string | undefined): Name[] {
  if (flag === undefined) return known;
  return flag.split(',').map((wanted) => {
    return known.find((name) => name === wanted) ?? fail(`Unknown name "${wanted}".\n\n${USAGE}`);
  });
}

/** The expected output comes from the hand-written page, which owes nothing to any engine. */
async function inputsFor(page: Page, scale: number): Promise<Input[]> {
  const reference = (await (await engines.literal())(page)) as Render;
  const inputs = [];
  for (const seed of SEEDS) {
    const state = stateFor(page, { scale, seed });
    const input = { state, json: JSON.stringify(state), output: new Uint8Array() };
    inputs.push({ ...input, output: await reference(input) });
  }
  return inputs;
}

async function rendersFor(page: Page, names: EngineName[]): Promise<Map<EngineName, Render>> {
  const renders = new Map<EngineName, Render>();
  for (const name of names) {
    const prepare = await engines[name]();
    const render = await prepare(page);
    if (render) renders.set(name, render);
  }
  return renders;
}

async function checkSamePage(page: Page, renders: Map<EngineName, Render>, input: Input) {
  const expected = canonical(input.output);
  for (const [name, render] of renders) {
    const mismatch = difference(expected, canonical(await render(input)));
    if (mismatch) fail(`${name} writes another page for ${page}:\n${mismatch}`);
  }
}

const flags = readFlags();
if (flags.help) {
  console.log(USAGE);
  process.exit(0);
}
const scale = Number(flags.scale);
if (!(scale > 0)) fail(`--scale takes a number above zero.\n\n${USAGE}`);
const names = choose(ENGINE_NAMES, flags.engines);

const workloads = [];
for (const page of choose(pages, flags.pages)) {
  const inputs = await inputsFor(page, scale);
  const renders = await rendersFor(page, names);
  // A second state would expose an engine that remembers its output.
  for (const input of inputs.slice(0, flags.quick ? 1 : 2)) {
    await checkSamePage(page, renders, input);
  }
  workloads.push({ page, inputs, renders });
}
console.error('Every engine writes the same pages.');

const results: Result[] = [];
for (const { page, inputs, renders } of workloads) {
  console.error(`Timing ${page}`);
  const microseconds = await timeInTurns(renders, inputs, flags.quick ? QUICK : FULL);
  results.push({ page, bytes: inputs[0]?.output.length ?? 0, microseconds });
}
printReport(results, names);
if (flags.chart) writeFileSync(flags.chart, chartOf(results));
