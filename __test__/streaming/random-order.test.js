// A property test over random pages, and random orders of resolving, rejecting and aborting.
//
// SEED=17 runs one case again; CASES=20000 searches further.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { compile, render } from '@webui/node';
import { LoadingPage } from '../support/loading-page.js';
import { seeded } from '../support/seeded.js';
import { callbackSink } from '../support/sinks.js';
import { turns, unhandledRejectionsOf, withoutHanging } from '../support/waiting.js';

const seeds = process.env.SEED ? [process.env.SEED] : [...Array(Number(process.env.CASES ?? 600)).keys()];
const tokensOf = (text) => (text.match(/\[[tvr]\d+\]/g) ?? []).sort();

/** Renders the page while its events happen in a random order, with an abort among them one time in three. */
async function play(page, random, options) {
  const controller = new AbortController();
  const record = callbackSink(() => (random.oneIn(4) ? turns() : undefined));
  const settled = render(compile(page.template), page.state, record.sink, {
    ...options,
    signal: controller.signal,
  }).then(
    (summary) => ({ summary }),
    (error) => ({ error }),
  );

  // An abort must end the render without the help of any later event.
  const abort = () => {
    controller.abort('aborted');
    return withoutHanging(settled);
  };
  for (const event of random.shuffled(random.oneIn(3) ? [...page.events, abort] : page.events)) {
    await event();
    await turns(random.below(4));
  }
  return { ...(await withoutHanging(settled)), text: record.text };
}

function checkOutcome(page, order, { summary, error, text }) {
  if (error === 'aborted') return;
  if (page.expected === null) return assert.ok(page.errors.has(error), `expected a rejection, got ${error ?? text}`);

  assert.equal(summary?.aborted, false, `the render failed with ${error?.stack}`);
  if (order === 'document') assert.equal(text, page.expected);
  else assert.deepEqual(tokensOf(text), tokensOf(page.expected));
}

async function checkSeed(seed, order) {
  const random = seeded(seed);
  const page = new LoadingPage(random);
  const absorbed = [];
  const options = {
    order,
    chunkSize: random.pick([3, 64, 16_384]),
    offload: random.pick(['auto', 'always', 'never']),
    onError: (error) => absorbed.push(error),
  };

  try {
    const unhandled = await unhandledRejectionsOf(async () => {
      checkOutcome(page, order, await play(page, random, options));
    });
    assert.deepEqual(unhandled, []);
    assert.deepEqual([...page.openCursors], []);
    assert.ok(absorbed.every((error) => page.errors.has(error)));
  } catch (cause) {
    throw new Error(`SEED=${seed} ${JSON.stringify(options)}\n${page.template}\n${cause.message}`, { cause });
  }
}

for (const order of ['ready', 'document']) {
  test(`no order of events hangs, loses content, or leaves a rejection or a cursor behind (order: ${order})`, async () => {
    for (const seed of seeds) await checkSeed(seed, order);
  });
}
