// Serves an example on loopback.

import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';

const HOST = '127.0.0.1';

/** Listens on `PORT` or 3000, or on a free port if that is taken, and gives the address. */
export async function listen(app: RequestListener): Promise<string> {
  const server = createServer(app);
  const port = Number(process.env.PORT || 3000);
  try {
    await once(server.listen(port, HOST), 'listening');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EADDRINUSE') throw error;
    console.log(`Port ${port} is taken, so a free one is used.`);
    await once(server.listen(0, HOST), 'listening');
  }
  return `http://${HOST}:${(server.address() as AddressInfo).port}/`;
}
