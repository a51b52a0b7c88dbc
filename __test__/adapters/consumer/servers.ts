// Uses each adapter as a TypeScript project would. It is compiled, and never run.
import { createServer } from 'node:http';
import { Protocol } from '@webui/node';
import { webui as electron } from '@webui/node/electron';
import { type AdapterOptions, engine, webui as forExpress } from '@webui/node/express';
import byDefault, { webui as forFastify } from '@webui/node/fastify';
import { handler, respond } from '@webui/node/fetch';
import { webui as fresh } from '@webui/node/fresh';
import { webui as forHono } from '@webui/node/hono';
import express from 'express';
import fastify from 'fastify';
import { Hono } from 'hono';

const protocol = await Protocol.load<{ title: string }>('protocol.bin');
const options: AdapterOptions = { plugin: 'webui', strict: true };

const app = express().engine('html', engine({ css: 'style' }));
app.use(forExpress(protocol, options), forExpress({ appDir: 'views', watch: true, entry: ['a.html'], nonce: 'n' }));
app.get('/', (_req, res) => res.status(201).webui({ title: 'a' }, { fragment: 'news' }));
// @ts-expect-error: no such option
app.get('/', (_req, res) => res.webui({}, { fragmnet: 'news' }));
app.use(forExpress(protocol, { context: (req) => ({ locale: req.acceptsLanguages()[0] }) }));
app.get('/', (_req, res) => res.webui({}, { context: async (req) => ({ host: req.hostname }) }));
createServer(app);

fastify()
  .register(forFastify, { protocol, strict: true, context: (request) => ({ id: request.id }) })
  .register(byDefault, { appDir: 'views', watch: true, prefix: '/shop' })
  .get('/', async (_request, reply) => reply.code(201).webui({ title: 'a' }));
// @ts-expect-error: neither a protocol nor a folder
fastify().register(forFastify, { strict: true });

new Hono().use(forHono(protocol.toBytes())).get('/', (c) => c.render({ title: 'a' }, { order: 'document' }));
new Hono().use(forHono(protocol, { context: (c) => ({ locale: c.req.query('locale') }) }));

type Serve = (request: Request, info: { remoteAddr: string }) => Response | Promise<Response>;

export const handlers: Serve[] = [
  (request) => respond(request, protocol, { title: 'a' }, { status: 201, headers: { a: 'b' }, basePath: '/shop' }),
  // @ts-expect-error: not the protocol's state
  (request) => respond(request, protocol, { title: 1 }),
  handler(protocol, { state: (request, match) => ({ title: match?.params.id ?? request.url }) }),
  handler(protocol, { state: async (_request, match) => (match ? { title: 'a' } : Response.redirect('/', 303)) }),
  handler({ appDir: 'views', watch: true, state: (request, match) => ({ url: request.url, id: match?.params.id }) }),
  // @ts-expect-error: not the protocol's state
  handler(protocol, { state: () => ({ title: 1 }) }),
  handler(protocol, { context: (request) => ({ locale: request.headers.get('accept-language') }) }),
  electron(protocol, { publicDir: 'public', state: (request) => ({ title: request.url }) }),
];

interface Context<State> {
  req: Request;
  url: URL;
  state: State;
  config: { root: string; basePath: string };
  next: () => Promise<Response>;
}

export const middleware: (context: Context<{ user: string }>) => Response | Promise<Response> = fresh(protocol, {
  state: (context, match) => ({ title: context.state.user + match.chain.length }),
});
