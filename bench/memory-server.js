// The server that memory.ts measures: it streams one table from an async generator, then reports.
// Plain JavaScript, because a TypeScript loader's own memory would hide a part of any growth.

import { createServer } from 'node:http';
import { buildSync, render } from '@webui/node';

const { protocol } = buildSync({ appDir: new URL('./workloads/table/', import.meta.url) });

// V8 caches the strings of numbers, so a new one for each row would grow its heap by 30 MB with no renderer at all.
const names = Array.from({ length: 1000 }, (_, index) => `customer${index}`);

async function* rows(count) {
  for (let id = 0; id < count; id++) {
    const name = names[id % names.length];
    yield { id, name, email: `${name}@example.com`, city: 'Harbor', orders: id % 500 };
  }
}

const server = createServer(async (_request, response) => {
  const idleBytes = process.memoryUsage().rss;
  await render(protocol, { title: 'Customers', rows: rows(Number(process.argv[2])) }, response);
  process.send({ idleBytes, peakBytes: process.resourceUsage().maxRSS * 1024 });
});

server.listen(0, '127.0.0.1', () => process.send({ port: server.address().port }));
process.on('disconnect', () => process.exit());
