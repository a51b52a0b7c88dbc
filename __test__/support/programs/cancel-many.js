// Cancels renders of a large state while keeping their streams alive, and prints how far memory grew, in MiB.
import { Buffer } from 'node:buffer';
import { renderToStream } from '@webui/node';
import { list, rowOfBytes } from '../pages.js';

const state = Buffer.from(JSON.stringify({ rows: Array(4096).fill(rowOfBytes(1024)) }));
const kept = [];

async function cancelRenders(count) {
  for (let round = 0; round < count; round++) {
    const stream = renderToStream(list, state, { offload: 'never' });
    const reader = stream.getReader();
    await reader.read();
    await reader.cancel();
    kept.push(stream, reader);
  }
}

await cancelRenders(10);
const before = process.memoryUsage.rss();
await cancelRenders(100);
console.log(Math.round((process.memoryUsage.rss() - before) / 2 ** 20));
