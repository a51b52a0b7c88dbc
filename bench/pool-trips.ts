// Counts how often a streamed render goes to the thread pool.

import { createHook } from 'node:async_hooks';
import { compile, render } from '@webui/node';

/** The type of an `AsyncTask`'s async resource. napi-rs gives it no name, which Node turns into this text. */
const ASYNC_TASK = 'undefined';

const TEMPLATE = '<for each="r in rows"><li class="row">{{price r.count currency}}</li></for>';
const helpers = { price: (amount: number, currency: string) => `${amount} ${currency}` };

/** Streams a page with one helper call in each row, and gives its trips to the pool and its chunks. */
export async function tripsWithHelper(rowCount: number): Promise<{ trips: number; chunks: number }> {
  const protocol = compile(TEMPLATE, { helpers });
  const rows = Array.from({ length: rowCount }, (_, index) => ({ count: index % 40 }));
  const discard = () => {};

  let trips = 0;
  const hook = createHook({
    init(_id, type) {
      if (type === ASYNC_TASK) trips++;
    },
  });
  hook.enable();
  try {
    // If the resource were renamed, a count of zero would look like a success.
    await render(compile('{{text}}'), { text: 'Pool' }, discard, { offload: 'always' });
    if (trips === 0) throw new Error(`A render on the pool made no async resource of type "${ASYNC_TASK}".`);
    trips = 0;
    const { chunks } = await render(protocol, { currency: 'EUR', rows }, discard);
    return { trips, chunks };
  } finally {
    hook.disable();
  }
}
