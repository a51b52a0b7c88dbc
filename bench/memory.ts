// Streams 100,000 and then 1,000,000 rows to a slow client, and compares the server's peak memory.

import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { get, type IncomingMessage } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { machine, printTable } from './report.ts';

const SERVER = fileURLToPath(new URL('./memory-server.js', import.meta.url));
/** Well under what the server can write, so that it always has to wait for the client. */
const CLIENT_BYTES_PER_MS = 10_000;
const ALLOWED_GROWTH = 0.2;
const TIME_LIMIT_MS = 60_000;

function nextMessage<Message>(server: ChildProcess): Promise<Message> {
  return new Promise((resolve, reject) => {
    server.once('message', (message) => resolve(message as Message));
    server.once('exit', () => reject(new Error('The server ended before it reported.')));
  });
}

/** Reads the page at a fixed rate, and gives its size after checking that it is whole. */
async function readSlowly(port: number, rows: number): Promise<number> {
  const request = get({ host: '127.0.0.1', port });
  const [response] = (await once(request, 'response')) as [IncomingMessage];
  const start = performance.now();
  let bytes = 0;
  let tail = '';
  for await (const chunk of response) {
    bytes += chunk.length;
    tail = (tail + chunk.subarray(-200)).slice(-200);
    const ahead = bytes / CLIENT_BYTES_PER_MS - (performance.now() - start);
    if (ahead > 0) await sleep(ahead);
  }
  if (!tail.includes(`<td>${rows - 1}</td>`) || !tail.endsWith('</html>')) {
    throw new Error(`The page is not whole. It ends with: ${tail}`);
  }
  return bytes;
}

/** Each size gets a new process, since a process's peak never falls. */
async function measure(rows: number) {
  const server = fork(SERVER, [String(rows)], { execArgv: [] });
  const deadline = setTimeout(() => server.kill(), TIME_LIMIT_MS);
  try {
    const { port } = await nextMessage<{ port: number }>(server);
    const [memory, pageBytes] = await Promise.all([
      nextMessage<{ idleBytes: number; peakBytes: number }>(server),
      readSlowly(port, rows),
    ]);
    return { rows, pageBytes, ...memory };
  } finally {
    clearTimeout(deadline);
    server.kill();
  }
}

const small = await measure(100_000);
const large = await measure(1_000_000);
const growth = large.peakBytes / small.peakBytes - 1;

console.log(`${machine()}; the client reads ${CLIENT_BYTES_PER_MS / 1000} MB a second\n`);
printTable(
  ['Rows', 'Page MB', 'Idle server MB', 'Peak server MB'],
  [small, large].map(({ rows, pageBytes, idleBytes, peakBytes }) => [
    rows.toLocaleString('en'),
    ...[pageBytes, idleBytes, peakBytes].map((bytes) => (bytes / 1e6).toFixed(1)),
  ]),
);
console.log(`Ten times the rows changes peak memory by ${(growth * 100).toFixed(1)}%.`);
if (growth >= ALLOWED_GROWTH) {
  console.error(`The most allowed is ${ALLOWED_GROWTH * 100}%.`);
  process.exitCode = 1;
}
