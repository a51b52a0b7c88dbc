// The HTTP behaviours that every adapter has. Each is a test, given the addresses of one host's sites.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { get as httpGet } from 'node:http';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { openPage } from '../../support/clients.js';
import { withoutHanging } from '../../support/waiting.js';
import { MANY_ROWS, ROW_BYTES } from './site.js';

const JSON_ONLY = { accept: 'application/json' };
const IDENTITY = { 'accept-encoding': 'identity' };

async function get(url, headers, method) {
  const response = await withoutHanging(fetch(url, { method, headers: { ...IDENTITY, ...headers } }));
  const vary = (response.headers.get('vary') ?? '').toLowerCase().split(/,\s*/);
  const text = await withoutHanging(response.text());
  return { status: response.status, header: (name) => response.headers.get(name), vary, text };
}

const ask = async ({ control }, action, id) => (await fetch(`${control}/${action}/${id}`)).json();

/** Resolves with what `read` gives, once `holds` accepts it. */
async function eventually(read, holds) {
  for (let tries = 0; tries < 500; tries++) {
    const value = await read();
    if (holds(value)) return value;
    await sleep(20);
  }
  assert.fail(`this never came true: ${holds}`);
}

/** Resolves with a response whose body is not read until the test reads it. */
async function openUnread(url, headers = IDENTITY) {
  const [response] = await withoutHanging(once(httpGet(url, { agent: false, headers }), 'response'));
  return response.on('error', () => {});
}

async function assertStopsOnLeaving(host, site, id, headers) {
  const response = await openUnread(`${site}/rows?case=stalled&id=${id}`, headers);
  await withoutHanging(once(response, 'data'));
  assert.equal((await ask(host, 'read', id)).closed, false);
  response.destroy();
  await eventually(
    () => ask(host, 'read', id),
    ({ closed }) => closed,
  );
}

async function assertCutsOnFailure(host, site, id) {
  const page = await openPage(`${site}/users/7?case=late&id=${id}`, { headers: { 'accept-encoding': 'gzip' } });
  await page.readUntil('<h1>User');
  await ask(host, 'release', id);
  await assert.rejects(page.readToEnd(), TypeError);
}

export const behaviours = {
  async 'the path selects the route, and a page of one chunk has a length'({ plain }) {
    const page = await get(`${plain}/users/%3Cb%3E%C3%A9?tab=posts`);
    assert.equal(page.status, 200);
    assert.equal(page.header('content-type'), 'text/html; charset=utf-8');
    assert.equal(page.header('content-length'), `${Buffer.byteLength(page.text)}`);
    assert.match(page.text, /User .*&lt;b&gt;é.* on .*posts/);
  },

  async 'no match is a 404 with the levels that matched'({ plain, passesOn }) {
    const page = await get(`${plain}/nowhere`);
    assert.equal(page.status, 404);
    assert.match(page.text, passesOn ? /^From the next middleware$/ : /Shell.*End/);
    if (passesOn) return;
    const partial = await get(`${plain}/nowhere`, JSON_ONLY);
    assert.deepEqual([partial.status, JSON.parse(partial.text)], [404, { error: 'no-route' }]);
  },

  async 'a request that prefers JSON gets a partial response'({ plain }) {
    const accept = 'text/html;q=0.5, application/json';
    const first = await get(`${plain}/users/7`, { accept, 'x-webui-from': '/' });
    const partial = JSON.parse(first.text);
    assert.equal(first.header('content-type'), 'application/json; charset=utf-8');
    assert.deepEqual(first.vary, ['accept', 'x-webui-inventory', 'x-webui-from']);
    assert.deepEqual([partial.level, partial.state.id, partial.templates.length], [1, '7', 2]);
    const second = await get(`${plain}/users/8`, { accept, 'x-webui-inventory': partial.inventory });
    assert.deepEqual(JSON.parse(second.text).templates, []);
    assert.match((await get(plain, { accept: 'application/json;q=0.5, text/html' })).text, /^<!DOCTYPE/);
  },

  async 'an HTMX request whose target names a boundary gets that fragment'({ plain }) {
    for (const target of ['news', 'div#news']) {
      const fragment = await get(`${plain}/?case=soon`, { 'hx-request': 'true', 'hx-target': target });
      assert.equal(fragment.text.replace(/<!--.*?-->/g, ''), '<p>News: soon</p>');
      assert.ok(fragment.vary.includes('hx-target'));
    }
    for (const headers of [{ 'hx-target': 'div#other' }, { 'hx-target': 'news', 'hx-request-type': 'full' }]) {
      assert.match((await get(plain, { 'hx-request': 'true', ...headers })).text, /^<!DOCTYPE/);
    }
  },

  async 'Vary lists the headers that decided'({ plain }) {
    assert.deepEqual((await get(plain)).vary, ['accept', 'hx-request', 'hx-target', 'user-agent']);
    assert.deepEqual((await get(`${plain}/users/7`)).vary, ['accept', 'user-agent']);
  },

  async 'HEAD has the headers of GET, and waits for no data'({ plain, countsHeadAsEmpty }) {
    const head = await get(`${plain}/?case=waiting&id=head`, {}, 'HEAD');
    assert.deepEqual([head.status, head.text, head.header('content-type')], [200, '', 'text/html; charset=utf-8']);
    assert.deepEqual(head.vary, (await get(plain)).vary);
    if (!countsHeadAsEmpty) assert.notEqual(head.header('content-length'), '0');
    assert.equal((await get(`${plain}/nowhere`, {}, 'HEAD')).status, 404);
  },

  async 'the status and headers that the app set are kept'({ plain }) {
    for (const name of ['plain', 'soon']) {
      const page = await get(`${plain}/?case=${name}&status=403`);
      assert.deepEqual([page.status, page.header('set-cookie')], [403, 'a=1']);
      assert.match(page.header('content-type'), /own=1/);
      assert.deepEqual(page.vary.slice(0, 2), ['cookie', 'accept']);
    }
    const partial = await get(`${plain}/?status=403`, JSON_ONLY);
    assert.deepEqual([partial.status, partial.header('content-type')], [403, 'application/json; charset=utf-8']);
  },

  async 'the shell arrives while data is pending'(host) {
    const page = await openPage(`${host.plain}/?case=waiting&id=shell`);
    assert.match(await page.readUntil('</footer>'), /Loading/);
    await ask(host, 'release', 'shell');
    assert.match(await page.readToEnd(), /late.*<\/html>/s);
  },

  async 'a crawler gets document order'({ plain }) {
    const page = await get(`${plain}/?case=soon`, { 'user-agent': 'Mozilla/5.0 (compatible; Googlebot/2.1)' });
    assert.match(page.text, /soon.*End/s);
    assert.doesNotMatch(page.text.split('</footer>')[0], /Loading/);
  },

  async 'a failure before the first chunk goes to the error handler'({ plain }) {
    const page = await get(`${plain}/?case=early`);
    assert.deepEqual([page.status, page.text], [500, 'Sorry: the database is down']);
    const partial = await get(`${plain}/users/7?case=unread`, JSON_ONLY);
    assert.deepEqual([partial.status, partial.text], [500, 'Sorry: the database is down']);
    assert.doesNotMatch(partial.header('content-type'), /json/);
  },

  'a failure after the first chunk cuts the connection': (host) => assertCutsOnFailure(host, host.plain, 'cut'),

  'a disconnect in mid-page stops the render and its iterators': (host) =>
    assertStopsOnLeaving(host, host.plain, 'left'),

  async 'a disconnect stops a partial response that is waiting'(host) {
    if (host.hasNoSignal) return;
    const request = httpGet(`${host.plain}/rows?case=stalled&id=gone`, { agent: false, headers: JSON_ONLY });
    request.on('error', () => {});
    await eventually(
      () => ask(host, 'read', 'gone'),
      ({ pulled }) => pulled > 3,
    );
    request.destroy();
    await eventually(
      () => ask(host, 'read', 'gone'),
      ({ closed }) => closed,
    );
  },

  async 'a slow reader holds the render back, and still gets every byte'(host) {
    const response = await openUnread(`${host.watched}/rows?case=many&id=slow`);
    const counts = [];
    const isStill = ({ pulled }) => counts.push(pulled) > 3 && counts.at(-4) === pulled;
    const { pulled } = await eventually(() => ask(host, 'read', 'slow'), isStill);
    assert.ok(pulled < MANY_ROWS / 2, `${pulled} rows were pulled`);
    let bytes = 0;
    for await (const chunk of response) bytes += chunk.length;
    assert.equal(Math.floor(bytes / (ROW_BYTES + '<p></p>'.length)), MANY_ROWS);
  },

  async 'the shell is flushed through compression'(host) {
    for (const [id, encodings] of Object.entries({ gzip: 'gzip', any: 'gzip, deflate, br' })) {
      const headers = { 'accept-encoding': encodings };
      const page = await openPage(`${host.compressed}/?case=waiting&id=${id}`, { headers });
      if (host.compresses) {
        assert.match(page.response.headers.get('content-encoding'), /^(gzip|br)$/);
        assert.match(page.response.headers.get('vary'), /hx-target.*accept-encoding/i);
      }
      await page.readUntil('</footer>');
      await ask(host, 'release', id);
      assert.match(await page.readToEnd(), /late.*<\/html>/s);
    }
    assert.equal((await get(`${host.compressed}/?case=soon`)).header('content-encoding'), null);
  },

  async 'under compression too, a disconnect stops the render and a failure cuts the page'(host) {
    await assertStopsOnLeaving(host, host.compressed, 'left-gzip', { 'accept-encoding': 'gzip' });
    await assertCutsOnFailure(host, host.compressed, 'cut-gzip');
  },

  async 'CSS files are served with ETags'({ plain }) {
    const css = await get(`${plain}/app-shell.css?v=1`);
    assert.deepEqual([css.text, css.header('content-type')], ['header { color: teal }', 'text/css; charset=utf-8']);
    const again = await get(`${plain}/app-shell.css`, { 'if-none-match': `"other", W/${css.header('etag')}` });
    assert.deepEqual([again.status, again.text, again.header('etag')], [304, '', css.header('etag')]);
    const head = await get(`${plain}/app-shell.css`, {}, 'HEAD');
    assert.deepEqual([head.status, head.header('content-length')], [200, `${css.text.length}`]);
  },

  async 'the browser runtime is served with an ETag, also under a mount prefix'({ plain, mounted }) {
    const code = readFileSync(new URL('../../../dist/client.js', import.meta.url), 'utf8');
    for (const site of [plain, `${mounted}/shop`]) {
      const first = await get(`${site}/_webui/client.js`);
      assert.deepEqual([first.text, first.header('content-type')], [code, 'text/javascript; charset=utf-8']);
      const again = await get(`${site}/_webui/client.js`, { 'if-none-match': first.header('etag') });
      assert.deepEqual([again.status, again.text], [304, '']);
    }
  },

  async 'client templates are served, less those that the browser has'({ plain, mounted }) {
    for (const site of [plain, `${mounted}/shop`]) {
      const url = `${site}/_webui/templates?tags=user-page,home-page,no-such`;
      const first = await get(url);
      const { templates, inventory } = JSON.parse(first.text);
      assert.deepEqual([templates.length, first.vary], [2, ['x-webui-inventory']]);
      assert.deepEqual(JSON.parse((await get(url, { 'x-webui-inventory': inventory })).text).templates, []);
    }
  },

  async 'under a mount prefix, routes match below it and links to CSS files lead to them'({ mounted }) {
    assert.match((await get(`${mounted}/shop/users/7`)).text, /User .*7/);
    assert.equal((await get(`${mounted}/shopping`)).status, 404);
    for (const name of ['plain', 'soon']) {
      const { status, text } = await get(`${mounted}/shop?case=${name}`);
      assert.equal(status, 200);
      assert.deepEqual([...new Set(text.match(/[\w/]*app-shell\.css/g))], ['/shop/app-shell.css']);
    }
    assert.equal((await get(`${mounted}/shop/app-shell.css`)).text, 'header { color: teal }');
    const from = { ...JSON_ONLY, 'x-webui-from': '/shop/users/7?tab=a' };
    const partial = await get(`${mounted}/shop/users/7?tab=a`, from);
    assert.equal(JSON.parse(partial.text).level, 2);
    assert.deepEqual(partial.text.match(/[\w/]*app-shell\.css/g), ['/shop/app-shell.css']);
  },

  async 'a watched folder is rebuilt on a change, and recovers from a failed build'({ watched, watchedDir }) {
    const save = (name, text) => {
      writeFileSync(join(watchedDir, '.saving'), text);
      renameSync(join(watchedDir, '.saving'), join(watchedDir, name));
    };
    save('user-page.html', '<if condition="a">');
    await eventually(
      () => get(`${watched}/users/7?case=unread`),
      ({ text }) => /^Sorry: .*never closed/.test(text),
    );
    save('user-page.css', 'p { margin: 0 }');
    save('user-page.html', '<p>Mended</p>');
    await eventually(
      () => get(`${watched}/users/7`),
      ({ text }) => text.includes('Mended'),
    );
    assert.equal((await get(`${watched}/user-page.css`)).text, 'p { margin: 0 }');
  },

  async 'no rejection goes unhandled, whatever the request gets'(host) {
    const paths = ['/', '/nowhere', '/app-shell.css', '/_webui/templates'];
    for (const url of [...paths.map((path) => host.plain + path), `${host.mounted}/outside`]) {
      for (const headers of [{}, JSON_ONLY, { 'hx-request': 'true', 'hx-target': 'news' }]) {
        for (const method of ['GET', 'HEAD']) await get(`${url}?case=unread`, headers, method);
      }
    }
    assert.deepEqual((await ask(host, 'read', 'none')).unhandled, []);
  },
};
