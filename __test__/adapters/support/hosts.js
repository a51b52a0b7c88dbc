// Each adapter on its server, wired as its users would wire it. All resolve with their port.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { pipeline, Readable } from 'node:stream';
import { handler, respond } from '@webui/node/fetch';
import { runtime } from '../../support/runtime.js';
import { pageFor } from './site.js';

const hostname = '127.0.0.1';

export async function listen(listener) {
  const server = createServer(listener).listen(0, hostname);
  await once(server, 'listening');
  return server.address().port;
}

async function serve(fetch) {
  if (runtime === 'bun') return Bun.serve({ hostname, port: 0, fetch }).port;
  if (runtime === 'deno') return Deno.serve({ hostname, port: 0, onListen() {} }, fetch).addr.port;
  return listen((await import('@hono/node-server')).getRequestListener(fetch));
}

const sorry = (error) => new Response(`Sorry: ${error.message}`, { status: 500 });

/** A handler's app sets a status by giving a response of its own. */
function stateFor(request, templates, basePath) {
  const { state, status, headers } = pageFor(request.url);
  return status ? respond(request, templates, state, { basePath, status, headers }) : state;
}

async function serveExpress(name, { templates, mount, compresses }) {
  const { webui } = await import('@webui/node/express');
  const { default: express } = await import(name);
  const app = express();
  if (compresses) app.use((await import('compression')).default());
  const pages = express.Router().use(webui(templates));
  pages.use((request, response) => {
    const { state, status, headers } = pageFor(request.url);
    if (status) response.status(status).set(headers);
    response.webui(state);
  });
  app.use(mount || '/', pages);
  app.use((error, _request, response, next) =>
    response.headersSent ? next(error) : response.status(500).send(`Sorry: ${error.message}`),
  );
  return listen(app);
}

export const hosts = {
  express4: (site) => serveExpress('express-4', site),
  express5: (site) => serveExpress('express', site),

  async fastify({ templates, mount, compresses }) {
    const { webui } = await import('@webui/node/fastify');
    const app = (await import('fastify')).default();
    if (compresses) await app.register(import('@fastify/compress'));
    app.setErrorHandler((error, _request, reply) => reply.code(500).send(`Sorry: ${error.message}`));
    async function pages(scope) {
      scope.register(webui, templates.appDir ? templates : { protocol: templates });
      async function page(request, reply) {
        const { state, status, headers } = pageFor(request.url);
        if (status) reply.code(status).headers(headers);
        return reply.webui(state);
      }
      scope.get('/', page).get('/*', page);
    }
    await app.register(pages, { prefix: mount }).listen({ host: hostname, port: 0 });
    return app.server.address().port;
  },

  async hono({ templates, mount, compresses }) {
    const { webui } = await import('@webui/node/hono');
    const app = new (await import('hono')).Hono().onError(sorry);
    if (compresses) app.use((await import('hono/compress')).compress());
    app.use(`${mount}/*`, webui(templates)).get(`${mount}/*`, (c) => {
      const { state, status, headers = {} } = pageFor(c.req.url);
      if (status) c.status(status);
      for (const [name, value] of Object.entries(headers)) c.res.headers.set(name, value);
      return c.render(state);
    });
    return serve(app.fetch);
  },

  handler({ templates, mount: basePath }) {
    const fetch = handler(templates, { basePath, state: (request) => stateFor(request, templates, basePath) });
    return serve((request, server) => fetch(request, server).catch(sorry));
  },

  respond({ templates, mount: basePath }) {
    return serve((request) => {
      const { state, status, headers } = pageFor(request.url);
      return respond(request, templates, state, { basePath, status, headers }).catch(sorry);
    });
  },

  /** With the context that Fresh documents. */
  async fresh({ templates, mount: basePath }) {
    const { webui } = await import('@webui/node/fresh');
    const middleware = webui(templates, { state: (context) => stateFor(context.req, templates, basePath) });
    const next = async () => new Response('From the next middleware', { status: 404 });
    return serve((req) =>
      middleware({ req, url: new URL(req.url), config: { basePath }, state: {}, next }).catch(sorry),
    );
  },

  /** A request in the custom scheme, with no signal. A closed connection shows only as a cancelled body. */
  async electron({ templates, mount: basePath }) {
    const { webui } = await import('@webui/node/electron');
    const handle = webui(templates, { basePath, state: (request) => stateFor(request, templates, basePath) });
    return listen(async ({ url, method, headers }, outgoing) => {
      const response = await handle(new Request(`webui://app${url}`, { method, headers })).catch(sorry);
      outgoing.writeHead(response.status, Object.fromEntries(response.headers));
      if (response.body) pipeline(Readable.fromWeb(response.body), outgoing, () => {});
      else outgoing.end();
    });
  },
};
