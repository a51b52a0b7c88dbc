// Ends a render in the way that the argument names, prints the outcome, and leaves the process to exit by itself.
import { compile, render, renderToStream } from '@webui/node';
import { list, numberedRows } from '../pages.js';
import { deferred, never, turns } from '../waiting.js';

const state = { rows: numberedRows(50_000) };
const options = { offload: 'always' };

const endings = {
  async finishes() {
    const { aborted } = await render(list, state, () => {}, options);
    return `aborted: ${aborted}`;
  },
  'fails in its callback'() {
    let chunks = 0;
    const failLate = () => (++chunks === 3 ? Promise.reject('rejected') : undefined);
    return render(list, state, failLate, options).catch((reason) => reason);
  },
  'is aborted while it waits'() {
    const controller = new AbortController();
    const abortSoon = () => void turns(3).then(() => controller.abort('aborted'));
    const waiting = compile('shell {{slow}}');
    return render(waiting, { slow: never() }, abortSoon, { signal: controller.signal }).catch((reason) => reason);
  },
  async 'is cancelled by its reader'() {
    const reader = renderToStream(list, state, options).getReader();
    await reader.read();
    await reader.cancel();
    return 'cancelled';
  },
  async 'is abandoned by its reader'() {
    await renderToStream(list, state, options).getReader().read();
    return 'abandoned';
  },
  'is stalled for good'() {
    const stalled = deferred();
    const stall = () => {
      stalled.resolve('stalled');
      return never();
    };
    render(list, state, stall, options);
    return stalled.promise;
  },
};

console.log(await endings[process.argv[2]]());
