// The `node:http` server that http.ts puts in front of each engine.

import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buildSync, render } from '@webui/node';
import { type EngineName, engines, type Input } from './engine.ts';
import { type Page, stateFor } from './workloads/states.ts';

process.env.NODE_ENV = 'production';
const [page, name] = process.argv.slice(2) as [Page, EngineName | 'webui-streamed'];
const inputs = [1, 2, 3, 4, 5].map((seed) => ({ state: stateFor(page, { seed }) }) as Input);

async function responder(): Promise<(input: Input, response: ServerResponse) => Promise<unknown>> {
  if (name === 'webui-streamed') {
    const { protocol } = buildSync({ appDir: new URL(`./workloads/${page}/`, import.meta.url) });
    return ({ state }, response) => render(protocol, state, response);
  }
  const renderPage = await (await engines[name]())(page);
  return async (input, response) => response.end(await renderPage?.(input));
}

const respond = await responder();
let requests = 0;
const server = createServer((_request, response) => {
  response.setHeader('Content-Type', 'text/html; charset=utf-8');
  void respond(inputs[requests++ % inputs.length] as Input, response);
});
server.listen(0, '127.0.0.1', () => process.send?.((server.address() as AddressInfo).port));
process.on('disconnect', () => process.exit());
