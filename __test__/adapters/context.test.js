// Every adapter takes the helpers' context as a function of its own kind of request.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { compile } from '@webui/node';
import { webui as electron } from '@webui/node/electron';
import { engine, webui as forExpress } from '@webui/node/express';
import forFastify from '@webui/node/fastify';
import { handler, respond } from '@webui/node/fetch';
import { webui as fresh } from '@webui/node/fresh';
import { webui as forHono } from '@webui/node/hono';
import express from 'express';
import fastify from 'fastify';
import { Hono } from 'hono';
import { temporaryFolder } from '../support/folder.js';
import { listen } from '../support/servers.js';
import { failLater, later, rejectionOf, unhandledRejectionsOf } from '../support/waiting.js';

const helpers = {
  greet(name) {
    return `${this.greeting}, ${name}`;
  },
};
const source = '{{greet name}}';
const protocol = compile(source, { helpers });
const state = { name: 'Ada' };
const headers = { 'x-greeting': 'Hej' };
const request = (path = '/') => new Request(`http://localhost${path}`, { headers });
const textOf = async (response) => (await response).text();
const fromRequest = (given) => ({ greeting: given.headers.get('x-greeting') });

test('Express gives its request, as the route has left it', async (t) => {
  const app = express().use(forExpress(protocol, { context: (req) => ({ greeting: req.greeting }) }));
  app.get('/own', (_req, res) => res.webui(state, { context: { greeting: 'Hi' } }));
  app.get('/', (req, res) => {
    req.greeting = req.get('x-greeting');
    res.webui(state);
  });
  const url = await listen(t, app);

  assert.equal(await textOf(fetch(url, { headers })), 'Hej, Ada');
  assert.equal(await textOf(fetch(`${url}own`, { headers })), 'Hi, Ada');
});

test('the view engine gives the locals', async (t) => {
  const context = async ({ greeting }) => ({ greeting });
  const app = express().engine('html', engine({ helpers, context }));
  app.set('views', temporaryFolder(t, { 'page.html': source }));
  app.get('/', (req, res) => {
    res.locals.greeting = req.get('x-greeting');
    res.render('page.html', state);
  });
  assert.equal(await textOf(fetch(await listen(t, app), { headers })), 'Hej, Ada');
});

test('Fastify gives its request', async () => {
  const app = fastify().register(forFastify, { protocol, context: (req) => ({ greeting: req.query.greeting }) });
  app.get('/', (_request, reply) => reply.webui(state));
  assert.equal((await app.inject('/?greeting=Hej')).body, 'Hej, Ada');
});

test('Hono and Fresh give their contexts', async () => {
  const app = new Hono().use(forHono(protocol, { context: (c) => ({ greeting: c.req.header('x-greeting') }) }));
  app.get('/', (c) => c.render(state));
  const middleware = fresh(protocol, { state: () => state, context: (ctx) => fromRequest(ctx.req) });

  assert.equal(await textOf(app.fetch(request())), 'Hej, Ada');
  assert.equal(await textOf(middleware({ req: request() })), 'Hej, Ada');
});

test('fetch handlers and Electron give the `Request`', async () => {
  const options = { state: () => state, context: fromRequest };
  assert.equal(await textOf(handler(protocol, options)(request())), 'Hej, Ada');
  assert.equal(await textOf(electron(protocol, options)(request())), 'Hej, Ada');
  assert.equal(await textOf(respond(request(), protocol, state, { context: fromRequest })), 'Hej, Ada');
});

test('the function may be async, and is not called for an asset', async () => {
  let calls = 0;
  const context = (given) => {
    calls++;
    return later(fromRequest(given));
  };
  const serve = handler(protocol, {
    state: () => state,
    context,
  });

  assert.equal(await textOf(serve(request())), 'Hej, Ada');
  assert.equal((await serve(request('/_webui/client.js'))).status, 200);
  assert.equal(calls, 1);
});

test("its failure is the request's, and leaves no rejection of the state unhandled", async () => {
  const error = new Error('no session');
  const throwing = () => {
    throw error;
  };
  for (const context of [throwing, () => failLater(error)]) {
    const unhandled = await unhandledRejectionsOf(async () => {
      const failing = { name: Promise.reject(new Error('unread')) };
      assert.equal(await rejectionOf(respond(request(), protocol, failing, { context })), error);
    });
    assert.deepEqual(unhandled, []);
  }
});
