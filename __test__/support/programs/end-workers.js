// Ends worker threads while they render, then prints a page rendered on the main thread.
import { once } from 'node:events';
import { isMainThread, parentPort, Worker } from 'node:worker_threads';
import { render } from '@webui/node';
import { list, numberedRows } from '../pages.js';

async function renderUntilEnded() {
  const state = { rows: numberedRows(50_000) };
  let chunks = 0;
  const announce = () => {
    if (++chunks === 20) parentPort.postMessage('rendering');
  };
  // Bounded, in case the main thread never ends this one.
  for (let round = 0; round < 500; round++) {
    await Promise.all([1, 2, 3].map(() => render(list, state, announce, { offload: 'always' })));
  }
}

if (isMainThread) {
  for (let round = 0; round < 5; round++) {
    const worker = new Worker(new URL(import.meta.url));
    await once(worker, 'message');
    await worker.terminate();
  }
  console.log(await render(list, { rows: ['unharmed'] }, { offload: 'always' }));
} else {
  renderUntilEnded();
}
