// The finer points of what a request gets, which are the same on every host.
import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { buildSync, compile } from '@webui/node';
import { webui as electron } from '@webui/node/electron';
import { handler, respond } from '@webui/node/fetch';
import { webui as fresh } from '@webui/node/fresh';
import { temporaryFolder } from '../support/folder.js';
import { later, never, rejectionOf, turns } from '../support/waiting.js';
import { files } from './support/site.js';

const protocol = compile(files, { css: 'link' });
const request = (path, headers, init) => new Request(`http://localhost${path}`, { headers, ...init });
const textOf = async (response) => (await response).text();

test('Accept is read with its weights, and HTML wins a tie', async () => {
  const cases = {
    'application/json': true,
    'Application/JSON; charset=utf-8': true,
    'application/json, text/plain, */*': true,
    'text/html;q=0, */*': true,
    'text/*;q=0.2, application/*;q=0.3': true,
    'application/json, text/html': false,
    'application/json;q=0': false,
    'application/json;q=0.9, */*': false,
    'text/html,application/xhtml+xml,*/*;q=0.8': false,
    'image/png': false,
    '*/*': false,
    ';;,q=': false,
  };
  for (const [accept, isJson] of Object.entries(cases)) {
    assert.equal((await textOf(respond(request('/', { accept }), protocol))).startsWith('{'), isJson, accept);
  }
});

test('crawlers are told from browsers, unless the app sets the order', async () => {
  const hasFallback = async (agent, options) => {
    const page = respond(request('/', { 'user-agent': agent }), protocol, { news: later('x') }, options);
    return (await textOf(page)).includes('Loading');
  };
  for (const agent of ['bingbot/2.0', 'facebookexternalhit/1.1', 'Slackbot-LinkExpanding', 'Google-InspectionTool']) {
    assert.equal(await hasFallback(agent), false, agent);
  }
  for (const agent of ['Mozilla/5.0 (Linux; Android 13; CUBOT P80) Chrome/120', 'curl/8.5.0']) {
    assert.equal(await hasFallback(agent), true, agent);
  }
  assert.equal(await hasFallback('Googlebot', { order: 'ready' }), true);
});

test('a page with no boundaries varies by Accept alone, and a fragment that the app picks by nothing', async () => {
  assert.equal((await respond(request('/'), compile('<p>Hi</p>').toBytes())).headers.get('vary'), 'Accept');
  const picked = await respond(request('/', { accept: 'application/json' }), protocol, {}, { fragment: 'news' });
  assert.deepEqual([picked.headers.get('vary'), await picked.text()], [null, '<p>News: </p>']);
});

test('under a mount prefix the links are right wherever chunks are cut, and text is left alone', async () => {
  const title = 'é <link rel="stylesheet" href="/app-shell.css">';
  const render = (from, chunkSize) =>
    textOf(respond(request('/shop/'), from, { title }, { basePath: 'shop/', chunkSize }));
  const expected = (await textOf(respond(request('/'), protocol, { title }))).replaceAll('="/app-', '="/shop/app-');
  for (const chunkSize of [1, 7, 50, 101, 16384]) assert.equal(await render(protocol, chunkSize), expected);
});

test('a mount prefix matches however it is percent-encoded', async () => {
  for (const basePath of ['/café/a b', '/caf%C3%A9/a%20b']) {
    const answer = (path) => respond(request(path), protocol, {}, { basePath });
    for (const prefix of ['/café/a b', '/caf%c3%a9/a%20b']) {
      assert.match(await textOf(answer(`${prefix}/users/7`)), /href="\/caf%C3%A9\/a%20b\/app-shell.css".*User 7/is);
      assert.equal(await textOf(answer(`${prefix}/app-shell.css`)), files['app-shell.css']);
    }
    for (const path of ['/café', '/café/a bc', '/café%2Fa b']) assert.equal(await textOf(answer(path)), 'Not Found');
  }
});

test('CSS files are served where cssPublicBase links to them', async (t) => {
  for (const cssPublicBase of ['/shop/', '/shop/styles', '/styles/']) {
    const site = handler({ appDir: temporaryFolder(t, files), cssPublicBase, basePath: '/shop' });
    const [, href] = /href="([^"]+)"/.exec(await textOf(site(request('/shop'))));
    assert.match(href, /^\/shop(\/styles)?\/app-shell.css$/);
    assert.equal(await textOf(site(request(href))), files['app-shell.css']);
  }
});

test('a relative link to a CSS file works from any page, and a CDN finds the file at the path of its link', async (t) => {
  for (const cssPublicBase of ['', '.', 'css', '../my css/', 'https://cdn.example/v1/', '//cdn.example/é']) {
    const site = handler({ appDir: temporaryFolder(t, files), cssPublicBase });
    for (const page of ['/', '/users/7']) {
      const [, href] = /href="([^"]+)"/.exec(await textOf(site(request(page))));
      const { pathname } = new URL(href, request(page).url);
      assert.equal(await textOf(site(request(pathname))), files['app-shell.css'], `${href} from ${page}`);
    }
  }
});

test('only a relative link takes the name of a CSS file from the routes', async (t) => {
  for (const cssPublicBase of ['/', 'css', 'https://cdn.example']) {
    const site = handler({ appDir: temporaryFolder(t, files), cssPublicBase });
    assert.match(await textOf(site(request('/users/app-shell.css'))), /User app-shell.css/, cssPublicBase);
  }
});

test("the request's signal stops a render, before the first chunk and after it", async () => {
  for (const state of [{ title: never() }, never()]) {
    const controller = new AbortController();
    const page = respond(request('/', {}, { signal: controller.signal }), compile('{{title}}'), state);
    const streamed = await respond(request('/', {}, { signal: controller.signal }), protocol, { news: never() });
    await turns(2);
    controller.abort();
    assert.equal((await page).status, 499);
    assert.equal((await rejectionOf(streamed.text())).name, 'AbortError');
  }
});

test('a status that allows no body gets none', async () => {
  for (const news of ['now', never()]) {
    assert.equal((await respond(request('/'), protocol, { news }, { status: 204 })).body, null);
  }
});

test("a handler's state may be loaded, or be a response, and a wait lifts Bun's idle timeout", async () => {
  const calls = [];
  const state = async (_, match) => (match ? { news: match.chain.length } : new Response('Gone', { status: 410 }));
  const site = handler(protocol, { state, headers: { 'x-app': '1' } });
  const page = await site(request('/'), { timeout: (_, seconds) => calls.push(seconds) });
  assert.match(await page.text(), /News: 2/);
  assert.deepEqual([page.headers.get('x-app'), calls], ['1', [0]]);
  assert.equal((await site(request('/nowhere'))).status, 410);
});

test('Fresh gets the requests that do not read', async () => {
  const next = async () => new Response('next');
  assert.equal(await textOf(fresh(protocol)({ req: request('/', {}, { method: 'POST' }), next })), 'next');
});

test("Electron's handler serves the files in publicDir, and no others", async (t) => {
  const folder = temporaryFolder(t, { 'public/js/é.js': 'run()', 'public/.env': 'secret', 'other.txt': 'secret' });
  symlinkSync(join(folder, 'other.txt'), join(folder, 'public/link.txt'));
  const handle = electron(protocol, { publicDir: join(folder, 'public') });
  const script = await handle(new Request('webui://app/js/é.js?v=1#top'));
  assert.deepEqual(
    [script.headers.get('content-type'), await script.text()],
    ['text/javascript; charset=utf-8', 'run()'],
  );
  for (const path of ['/.env', '/link.txt', '/..%2Fother.txt', '/%2e%2e/other.txt', '/js', '/%00', '/%']) {
    assert.equal((await handle(new Request(`webui://app${path}`))).status, 404, path);
  }
  assert.match(await textOf(handle(new Request('webui://app'))), /Home/);
});

test('wrong arguments are reported when the adapter is made', async (t) => {
  const appDir = temporaryFolder(t, files);
  assert.throws(() => handler(protocol, { basepath: '/' }), { code: 'invalid-option', help: /basePath/ });
  assert.throws(() => handler({ appDir, wacth: true }), { code: 'invalid-option', help: /watch/ });
  assert.throws(() => handler(buildSync({ appDir })), { code: 'invalid-protocol', help: /await build/ });
  assert.throws(() => handler({ appDir: join(appDir, 'missing') }), { code: 'io' });
  await assert.rejects(respond(request('/'), protocol, {}, { status: 7 }), { code: 'invalid-option' });
});
