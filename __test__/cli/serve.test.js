// `webui serve`: pages, files, host names and the user's API.
import assert from 'node:assert/strict';
import { symlinkSync, writeFileSync } from 'node:fs';
import { describe, test } from 'node:test';
import { listen } from '../support/servers.js';
import { until } from '../support/waiting.js';
import { project } from './support/command.js';

const app = {
  'views/index.html': '<route path="/users/:id" component="user-page" exact />',
  'views/user-page.html': '<p>{{id}} is {{name}}</p>',
  'views/user-page.css': 'p{color:red}',
  'state.json': '{ "name": "Ada" }',
  'public/app.js': 'go()',
  'public/.env': 'private',
  'outside.txt': 'private',
};
const asJson = { headers: { accept: 'application/json' } };

for (const runtime of ['node', 'bun', 'deno']) {
  test(`on ${runtime} it serves pages, partials, styles and files, and rebuilds`, async (t) => {
    const { serve, at } = project(t, app);
    const { url, get, log } = await serve('views --state state.json --servedir public --watch', runtime);
    assert.match(url, /^http:\/\/127\.0\.0\.1:/);
    assert.match((await get('/users/a.b')).text, /<p>a\.b is Ada<\/p>.*reload\.js/s);
    assert.deepEqual(JSON.parse((await get('/users/7', asJson)).text).chain[0].params, { id: '7' });
    assert.equal((await get('/user-page.css')).text, 'p{color:red}');
    assert.equal((await get('/app.js')).text, 'go()');
    assert.equal((await get('/nowhere')).status, 404);
    assert.equal((await get('/users/7', { method: 'POST' })).status, 405);

    writeFileSync(at('views/user-page.html'), 'edited');
    await until(() => log().match(/Built/g).length > 1);
    assert.match((await get('/users/7')).text, /edited/);
  });
}

test('no request reads outside --servedir', async (t) => {
  const { serve, at } = project(t, app);
  symlinkSync(at('outside.txt'), at('public/link.txt'));
  const { get } = await serve('views --servedir public');
  for (const path of [
    '/../outside.txt',
    '/%2e%2e/outside.txt',
    '/..%2foutside.txt',
    '/link.txt',
    '/.env',
    '/%00',
    '/%',
  ]) {
    const { status, text } = await get(path);
    assert.deepEqual([path, status, text.includes('private')], [path, 404, false]);
  }
});

test('it answers to loopback names, and to others only when told to', async (t) => {
  const { get } = await project(t, app).serve('views --allow-host dev.test');
  const allowed = ['localhost:1', 'App.localhost', '[::1]:1', '127.0.0.1', 'DEV.test:80'];
  for (const host of [...allowed, 'other.test', 'localhost.other.test', '127.0.0.1.other.test']) {
    assert.equal((await get('/users/7', { headers: { host } })).status, allowed.includes(host) ? 200 : 403, host);
  }
});

test('of several entries, the path names one', async (t) => {
  const { get } = await project(t, { 'index.html': 'home', 'about.html': 'about' }).serve('. --entry *.html');
  const texts = await Promise.all(['/', '/about', '/about.html'].map(async (path) => (await get(path)).text));
  assert.deepEqual(texts, ['home', 'about', 'about']);
  assert.equal((await get('/app.js', { headers: { 'sec-fetch-dest': 'script' } })).status, 404);
});

test('bad state is shown with its place, and is read again for the next request', async (t) => {
  const { serve, at } = project(t, { ...app, 'state.json': '{\n,' });
  const { get } = await serve('views --state state.json');
  const { status, text } = await get('/users/7');
  assert.deepEqual([status, text.includes('state.json:2:1')], [500, true]);
  writeFileSync(at('state.json'), app['state.json']);
  assert.match((await get('/users/7')).text, /is Ada/);
});

test('a helper that throws is shown with the place of its call', async (t) => {
  const helpers = 'export function money() { throw new Error("no currency"); }';
  const { serve } = project(t, { 'views/index.html': '<p>\n {{money 1}}</p>', 'helpers.mjs': helpers });
  const { get } = await serve('views --helpers helpers.mjs');
  const { status, text } = await get('/');
  assert.equal(status, 500);
  assert.match(text, /no currency.*index\.html:2:2.*helpers\.mjs/s);
});

test('it does not start on a port in use, or without what it was given', async (t) => {
  const { serve, webui } = project(t, app);
  const { port } = new URL((await serve('views')).url);
  for (const words of [`views --watch --port ${port}`, 'views --state none', 'views --servedir none', 'none']) {
    const { status, stderr } = webui(`serve ${words}`);
    assert.deepEqual([status, stderr.slice(0, 9)], [1, 'error[io]'], stderr);
  }
});

describe('--api-port', () => {
  async function withApi(t, handler, words = '', runtime = 'node') {
    const { port } = new URL(await listen(t, handler));
    return project(t, app).serve(`views --api-port ${port}${words}`, runtime);
  }

  for (const runtime of ['node', 'bun', 'deno']) {
    test(`on ${runtime} takes a route's state from the API, and forwards only the listed headers`, async (t) => {
      let seen;
      const api = (request, response) => {
        seen = request;
        response.setHeader('Set-Cookie', 'a=2').end('{"name":"<Grace>"}');
      };
      const { get } = await withApi(t, api, '', runtime);
      const listed = { authorization: 'a', cookie: 'a=1', accept: 'text/html', 'accept-language': 'fr' };
      Object.assign(listed, { 'content-type': 'text/plain', 'x-request-id': '1' });
      const { text, headers } = await get('/users/a%2Fb?x=1', { headers: { ...listed, 'x-other': '1', referer: 'r' } });

      assert.match(text, /a\/b is &lt;Grace&gt;/);
      assert.deepEqual(headers['set-cookie'], ['a=2']);
      assert.equal(seen.url, '/users/a%2Fb?x=1');
      for (const name of [...Object.keys(listed), 'x-other', 'referer']) assert.equal(seen.headers[name], listed[name]);
    });
  }

  test('passes /api/ through, with its method and body', async (t) => {
    const { get } = await withApi(t, async (request, response) => {
      response.writeHead(201).end(`${request.method} ${request.url} ${await request.toArray()}`);
    });
    const { status, text } = await get('/api/notes', { method: 'PUT', body: 'tea' });
    assert.deepEqual({ status, text }, { status: 201, text: 'PUT /api/notes tea' });
  });

  test('relays a redirect, falls back to --state for a 404, and shows a failure', async (t) => {
    const api = (request, response) => {
      const status = Number(request.url.split('/').pop());
      if (status) response.writeHead(status, { location: '/login' }).end('no JSON');
      else request.socket.destroy();
    };
    const { get } = await withApi(t, api, ' --state state.json');
    assert.equal((await get('/users/302')).headers.location, '/login');
    assert.match((await get('/users/404')).text, /404 is Ada/);
    assert.match((await get('/users/200')).text, /not valid JSON.*localhost:\d+\/users\/200/s);
    assert.deepEqual([(await get('/users/500')).status, (await get('/users/0')).status], [502, 502]);
  });
});
