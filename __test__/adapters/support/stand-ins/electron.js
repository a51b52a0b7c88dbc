// Stands in for Electron, with what its manual says of `protocol`. A window is a server that relays to its scheme.
import { createServer } from 'node:http';
import { Readable } from 'node:stream';

const standard = new Set();
const handlers = new Map();

export const app = { whenReady: async () => {} };

export const protocol = {
  registerSchemesAsPrivileged(schemes) {
    for (const { scheme, privileges } of schemes) if (privileges.standard) standard.add(scheme);
  },
  handle: (scheme, handler) => void handlers.set(scheme, handler),
};

export class BrowserWindow {
  loadURL(start) {
    const [scheme] = start.split(':');
    if (!standard.has(scheme)) throw new Error('Links do not resolve in a scheme that is not standard.');
    const server = createServer(async ({ url, headers }, outgoing) => {
      const response = await handlers.get(scheme)(new Request(new URL(url, start), { headers }));
      Readable.fromWeb(response.body).pipe(outgoing.writeHead(response.status, Object.fromEntries(response.headers)));
    });
    server.listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}/`));
  }
}
