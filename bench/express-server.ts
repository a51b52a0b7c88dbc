// The Express server that http.ts puts in front of this package and of Eta.

import type { AddressInfo } from 'node:net';
import { buildSync, render } from '@webui/node';
import express, { type Response } from 'express';
import { compilePage } from './engines/eta.ts';
import { buildOptionsOf, renderOptionsOf } from './workloads/options.ts';
import { type AppPage, stateFor } from './workloads/states.ts';

type Respond = (state: object, response: Response) => unknown;

// Which of `send` and `end` is the faster way to send a string depends on the runtime, so both are measured.
const responders = {
  'webui-streamed'(page) {
    const { protocol } = buildSync(buildOptionsOf(page));
    const options = renderOptionsOf(page);
    return async (state, response) => {
      await render(protocol, state, response, options);
    };
  },
  'eta-send'(page) {
    const htmlOf = compilePage(page);
    return (state, response) => response.send(htmlOf(state));
  },
  'eta-end'(page) {
    const htmlOf = compilePage(page);
    return (state, response) => response.end(htmlOf(state));
  },
} satisfies Record<string, (page: AppPage) => Respond>;

process.env.NODE_ENV = 'production';
const [page, name] = process.argv.slice(2) as [AppPage, keyof typeof responders];
const states = [1, 2, 3, 4, 5].map((seed) => stateFor(page, { seed }));
const respond: Respond = responders[name](page);

let requests = 0;
const app = express();
// An ETag is a hash of the whole page, which only `send` would compute.
app.disable('etag');
app.get('/', (_request, response) => {
  response.setHeader('Content-Type', 'text/html; charset=utf-8');
  return respond(states[requests++ % states.length] as object, response);
});
const server = app.listen(0, '127.0.0.1', () => process.send?.((server.address() as AddressInfo).port));
process.on('disconnect', () => process.exit());
