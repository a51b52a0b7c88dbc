// Runs one table of HTTP behaviours against every adapter, on its real server and runtime.
import { after, before, describe, test } from 'node:test';
import { temporaryFolder } from '../support/folder.js';
import { behaviours } from './support/behaviours.js';
import { startServer } from './support/processes.js';
import { files } from './support/site.js';

const hosts = {
  'Express 4': { adapter: 'express4', runtime: 'node', compresses: true },
  'Express 5': { adapter: 'express5', runtime: 'node', compresses: true },
  Fastify: { adapter: 'fastify', runtime: 'node', compresses: true },
  'handler on Bun.serve': { adapter: 'handler', runtime: 'bun' },
  'handler on Deno.serve': { adapter: 'handler', runtime: 'deno' },
  'respond on Bun.serve': { adapter: 'respond', runtime: 'bun' },
  'respond on Deno.serve': { adapter: 'respond', runtime: 'deno' },
  'Hono on Node': { adapter: 'hono', runtime: 'node', compresses: true },
  'Hono on Bun': { adapter: 'hono', runtime: 'bun', compresses: true },
  // Hono drops the body of every answer to HEAD, and Deno then says that its length is 0.
  'Hono on Deno': { adapter: 'hono', runtime: 'deno', compresses: true, countsHeadAsEmpty: true },
  "Fresh's contract on Deno.serve": { adapter: 'fresh', runtime: 'deno', passesOn: true },
  "Electron's contract": { adapter: 'electron', runtime: 'node', hasNoSignal: true },
};

for (const [name, host] of Object.entries(hosts)) {
  describe(name, () => {
    const cleanups = [];
    const suite = { after: (cleanup) => cleanups.unshift(cleanup) };

    before(async () => {
      host.watchedDir = temporaryFolder(suite, files);
      const args = [host.adapter, temporaryFolder(suite, files), host.watchedDir];
      const server = startServer(host.runtime, '__test__/adapters/support/serve.js', { args });
      suite.after(server.stop);
      Object.assign(host, JSON.parse(await server.printed));
    });
    after(() => {
      for (const cleanup of cleanups) cleanup();
    });

    for (const [title, behaviour] of Object.entries(behaviours)) test(title, () => behaviour(host));
  });
}
