// What a page with helpers costs between JavaScript and the addon, counted and never timed.
import assert from 'node:assert/strict';
import { createHook } from 'node:async_hooks';
import { test } from 'node:test';
import { compile, render, renderSync } from '@webui/node';
import { onEachPath } from '../support/paths.js';

const helpers = { price: (amount, { currency }) => `${amount} ${currency}` };
const protocol = compile('<for each="r in rows"><li>{{price r.count currency=unit}}</li></for>', { helpers });
const stateOf = (length) => ({ unit: 'EUR', rows: Array.from({ length }, (_, count) => ({ count })) });

/** The bytes of a streamed page, and its steps on the thread pool. napi-rs gives an `AsyncTask` no name. */
async function tripsFor(state, options) {
  let trips = 0;
  const hook = createHook({ init: (_id, type) => void (type === 'undefined' && trips++) }).enable();
  try {
    const { bytes } = await render(protocol, state, () => {}, options);
    return { trips, bytes };
  } finally {
    hook.disable();
  }
}

test('a large page with a helper in each row steps on the thread pool by its bytes, not its rows', async () => {
  const state = stateOf(20_000);
  // A trace also ends when its time is up, and on a busy machine that would make the count vary.
  const { now } = performance;
  performance.now = () => 1;
  try {
    for (const offload of ['auto', 'always']) {
      const { trips, bytes } = await tripsFor(state, { offload });
      assert.ok(trips >= 1 && trips <= bytes / 16_384, `${trips} trips for ${bytes} bytes`);
    }
  } finally {
    performance.now = now;
  }
});

test('no JSON passes between the addon and JavaScript on a page that does not fail', (t) =>
  onEachPath(async () => {
    const state = stateOf(3000);
    const expected = renderSync(protocol, state);
    const spies = ['parse', 'stringify'].map((name) => t.mock.method(JSON, name));
    const page = await render(protocol, { ...state, unit: Promise.resolve('EUR') });
    const counts = spies.map((spy) => spy.mock.callCount());
    t.mock.restoreAll();

    assert.equal(page, expected);
    assert.deepEqual(counts, [0, 0]);
  }));

test('a template that is too large for generated code still renders', () => {
  const huge = compile("{{price n currency='X'}};".repeat(30_000), { helpers });
  assert.equal(renderSync(huge, { n: 1 }), '1 X;'.repeat(30_000));
});
