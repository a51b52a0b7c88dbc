// Pages served by real servers to real clients, on loopback.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { compile, render } from '@webui/node';
import { openPage, openSocket, readSocket } from '../support/clients.js';
import { asyncSource, list, listOf, numberedRows, rowOfBytes, withThrowingGetter } from '../support/pages.js';
import { allServers, listen, serveCompressed, sinkServers } from '../support/servers.js';
import { deferred, never, until, untilStill } from '../support/waiting.js';

const error = new Error('failed');
const shellThenValue = compile('<h1>Shell</h1><p>{{value}}</p>');

/** 48 MiB, which is more than the kernel buffers for a connection. */
const largeRowCount = 3072;
const largeRow = rowOfBytes(16_384);

for (const [name, serve] of Object.entries(allServers)) {
  describe(name, () => {
    test('sends each of several clients its own page, as HTML', async (t) => {
      const pages = [1, 20_000, 30_000].map(numberedRows);
      const waiting = [...pages];
      const { url } = await serve(t, () => ({ protocol: list, state: { rows: waiting.pop() } }));
      const responses = await Promise.all(pages.map(() => fetch(url)));
      const bodies = await Promise.all(responses.map((response) => response.text()));

      for (const response of responses) assert.equal(response.headers.get('content-type'), 'text/html; charset=utf-8');
      for (const rows of pages) assert.ok(bodies.includes(listOf(rows)), `the page of ${rows.length} rows`);
    });

    test('sends the shell before the data resolves', async (t) => {
      const value = deferred();
      const { url } = await serve(t, () => ({ protocol: shellThenValue, state: { value: value.promise } }));
      const page = await openPage(url);

      assert.equal(await page.readUntil('<p>'), '<h1>Shell</h1><p>');
      value.resolve('data');
      assert.equal(await page.readToEnd(), '<h1>Shell</h1><p>data</p>');
    });

    test('waits for a slow client, which then gets the whole page', async (t) => {
      const source = asyncSource(largeRowCount, () => largeRow);
      const { url } = await serve(t, () => ({ protocol: list, state: { rows: source.rows } }));
      const socket = await openSocket(t, url);

      await until(() => source.pulled > 0);
      const pulled = await untilStill(() => source.pulled);
      assert.ok(pulled < largeRowCount / 2, `${pulled} rows were pulled for a client that reads nothing`);

      const received = await readSocket(socket);
      assert.equal(received.length - received.replace(/~+/g, '').length, largeRowCount * largeRow.length);
      assert.ok(received.endsWith('\r\n0\r\n\r\n'), 'the response is not complete');
    });

    test('closes the cursor when a slow client disconnects', async (t) => {
      const source = asyncSource(largeRowCount, () => largeRow);
      const { url } = await serve(t, () => ({ protocol: list, state: { rows: source.rows } }));
      const socket = await openSocket(t, url);
      await until(() => source.pulled > 0);
      await untilStill(() => source.pulled);

      socket.destroy();
      await until(() => source.returned === 1);
      assert.ok(source.pulled < largeRowCount);
    });

    test('closes the cursor when the client disconnects during a wait for a row', async (t) => {
      const source = asyncSource(10, (index) => (index === 0 ? 'first' : never()));
      const { url } = await serve(t, () => ({ protocol: list, state: { rows: source.rows } }));
      const leave = new AbortController();
      const page = await openPage(url, { signal: leave.signal });
      await page.readUntil('first');

      leave.abort();
      await until(() => source.returned === 1);
    });

    test('cuts the connection when the page fails halfway, so that it does not look complete', async (t) => {
      const value = deferred();
      const { url } = await serve(t, () => ({ protocol: shellThenValue, state: { value: value.promise } }));
      const socket = await openSocket(t, url);
      const received = readSocket(socket);
      await until(() => socket.bytesRead > 0);

      value.reject(error);
      assert.match(await received, /^HTTP\/1\.1 200 .*transfer-encoding: chunked/is);
      assert.doesNotMatch(await received, /\r\n0\r\n\r\n$/);
    });
  });
}

for (const [name, serve] of Object.entries(sinkServers)) {
  describe(`the response of ${name}, as a sink,`, () => {
    test('gets a Content-Length in bytes when the page is one chunk', async (t) => {
      const { url } = await serve(t, () => ({ protocol: shellThenValue, state: { value: 'é😀' } }));
      const response = await fetch(url);
      assert.equal(response.headers.get('content-length'), '27');
      assert.equal(await response.text(), '<h1>Shell</h1><p>é😀</p>');
    });

    test('gets none when the page is several chunks', async (t) => {
      const { url } = await serve(t, () => ({ protocol: list, state: { rows: numberedRows(5000) } }));
      const response = await fetch(url);
      await response.arrayBuffer();
      assert.equal(response.headers.get('content-length'), null);
    });

    test('gets a page of a few chunks whole, wherever a chunk would cut a character', async (t) => {
      let rows;
      const { url } = await serve(t, () => ({ protocol: list, state: { rows } }));
      for (let length = 16_364; length < 16_378; length++) {
        rows = [`${'~'.repeat(length)}😀😀`, ...(length % 2 ? numberedRows(1000) : [])];
        assert.equal(await (await fetch(url)).text(), listOf(rows));
      }
    });

    test('can still be a 500 after a failure before the first chunk', async (t) => {
      const state = withThrowingGetter({}, 'value', error);
      const { url, outcomes } = await serve(t, () => ({ protocol: shellThenValue, state }));
      const response = await fetch(url);
      assert.deepEqual([response.status, await response.text()], [500, 'Sorry']);
      assert.equal(outcomes[0].error, error);
    });

    test('makes render resolve with aborted: true when the client disconnects', async (t) => {
      const { url, outcomes } = await serve(t, () => ({ protocol: shellThenValue, state: { value: never() } }));
      const leave = new AbortController();
      await (await openPage(url, { signal: leave.signal })).readUntil('<p>');

      leave.abort();
      await until(() => outcomes.length > 0);
      assert.deepEqual(outcomes, [{ summary: { bytes: 17, chunks: 1, aborted: true } }]);
    });
  });
}

describe('an HTTP response', () => {
  test('keeps the status and type that the handler gave it', async (t) => {
    const url = await listen(t, (_request, response) => {
      response.statusCode = 404;
      response.setHeader('Content-Type', 'image/svg+xml');
      render(compile('<svg></svg>'), {}, response);
    });
    const response = await fetch(url);
    assert.deepEqual([response.status, response.headers.get('content-type')], [404, 'image/svg+xml']);
    assert.equal(await response.text(), '<svg></svg>');
  });

  test('may have sent its headers and some of its body already', async (t) => {
    const url = await listen(t, (_request, response) => {
      response.writeHead(200, { 'content-type': 'text/html' }).write('<!doctype html>');
      render(list, {}, response);
    });
    assert.equal(await (await fetch(url)).text(), '<!doctype html><ul></ul>');
  });

  test('is given no headers by a render that fails before its first chunk', async (t) => {
    const url = await listen(t, (_request, response) => {
      render(list, { rows: 5 }, response).catch(() => response.end(JSON.stringify(response.getHeaderNames())));
    });
    assert.deepEqual(await (await fetch(url)).json(), []);
  });

  test('to HEAD has no body, and its render finishes', async (t) => {
    const { url, outcomes } = await sinkServers.Express(t, () => ({
      protocol: list,
      state: { rows: numberedRows(20_000) },
    }));
    const response = await fetch(url, { method: 'HEAD' });
    assert.deepEqual([response.status, await response.text()], [200, '']);
    await until(() => outcomes[0]?.summary);
  });
});

describe('behind compression middleware', () => {
  const gzip = { headers: { 'accept-encoding': 'gzip' } };

  test('the shell, and then each part, reaches the client before the next resolves', async (t) => {
    const protocol = compile('<h1>Shell</h1>{{a}}<boundary>{{b}}<fallback>Loading</fallback></boundary>{{c}}');
    const [a, b, c] = [deferred(), deferred(), deferred()];
    const { url } = await serveCompressed(t, () => ({ protocol, state: { a: a.promise, b: b.promise, c: c.promise } }));
    const page = await openPage(url, gzip);
    assert.equal(page.response.headers.get('content-encoding'), 'gzip');

    await page.readUntil('Shell');
    a.resolve('first');
    await page.readUntil('Loading');
    c.resolve('second');
    await page.readUntil('second');
    b.resolve('third');
    assert.match(await page.readToEnd(), /Shell.*first.*Loading.*second.*third/s);
  });

  test('a page larger than every buffer arrives compressed and whole', async (t) => {
    const rows = numberedRows(100_000);
    const { url } = await serveCompressed(t, () => ({ protocol: list, state: { rows } }));

    assert.ok((await (await openPage(url, gzip)).readToEnd()) === listOf(rows));
  });
});
