// Real HTTP servers on loopback, each wired to the package as its users would wire it.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { render, renderToStream } from '@webui/node';
import compression from 'compression';
import express from 'express';
import fastify from 'fastify';
import { runtime } from './runtime.js';

const host = '127.0.0.1';
const html = 'text/html; charset=utf-8';
const urlOf = (port) => `http://${host}:${port}/`;

/** Serves a `node:http` handler until the test ends, and resolves with its URL. */
export async function listen(t, handler) {
  const server = createServer(handler).listen(0, host);
  await once(server, 'listening');
  t.after(() => {
    server.closeAllConnections();
    server.close();
  });
  return urlOf(server.address().port);
}

/** Records how the render ended in `outcomes`, and answers 500 if it failed while that was still possible. */
async function renderInto(response, { protocol, state, options }, outcomes) {
  try {
    outcomes.push({ summary: await render(protocol, state, response, options) });
  } catch (error) {
    outcomes.push({ error });
    if (!response.headersSent) response.writeHead(500, { 'content-type': 'text/plain' }).end('Sorry');
  }
}

const streamOf = ({ protocol, state, options }) => renderToStream(protocol, state, options);
const responseOf = (page) => new Response(streamOf(page), { headers: { 'content-type': html } });

async function serveExpress(t, page, app = express()) {
  const outcomes = [];
  app.get('/', (_request, response) => renderInto(response, page(), outcomes));
  return { url: await listen(t, app), outcomes };
}

async function listenWithFastify(t, handler) {
  const app = fastify({ forceCloseConnections: true }).get('/', handler);
  t.after(() => app.close());
  await app.listen({ host, port: 0 });
  return urlOf(app.server.address().port);
}

// Each server takes the test and `page`, which returns `{ protocol, state, options }` for a request.

export const serveCompressed = (t, page) => serveExpress(t, page, express().use(compression()));

/** Servers whose response is the sink of `render`. They resolve with `{ url, outcomes }`. */
export const sinkServers = {
  Express: serveExpress,
  async Fastify(t, page) {
    const outcomes = [];
    const url = await listenWithFastify(t, (_request, reply) => renderInto(reply.hijack().raw, page(), outcomes));
    return { url, outcomes };
  },
};

const runtimeServers = {
  node: {},
  bun: {
    async 'Bun.serve'(t, page) {
      const server = Bun.serve({ hostname: host, port: 0, fetch: () => responseOf(page()) });
      t.after(() => server.stop(true));
      return { url: urlOf(server.port) };
    },
  },
  deno: {
    async 'Deno.serve'(t, page) {
      const stop = new AbortController();
      const server = Deno.serve({ hostname: host, port: 0, signal: stop.signal, onListen() {} }, () =>
        responseOf(page()),
      );
      t.after(() => stop.abort());
      return { url: urlOf(server.addr.port) };
    },
  },
};

/** Those, and the servers of this runtime that send `renderToStream`. All resolve with `{ url }`. */
export const allServers = {
  ...sinkServers,
  async 'Fastify, sending a stream'(t, page) {
    return { url: await listenWithFastify(t, (_request, reply) => reply.type(html).send(streamOf(page()))) };
  },
  ...runtimeServers[runtime],
};
