// Node streams that behave unlike an HTTP/1 response: files, and HTTP/2.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createWriteStream, readFileSync } from 'node:fs';
import http2 from 'node:http2';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { test } from 'node:test';
import { compile, render } from '@webui/node';
import { coded } from '../support/errors.js';
import { temporaryFolder } from '../support/folder.js';
import { deferred, never, turns } from '../support/waiting.js';

const waiting = compile('shell {{value}}');

/** Sends one HTTP/2 request to a page that waits for ever, and gives it with the render's summary. */
async function requestOverHttp2(t, headers) {
  const summary = deferred();
  const server = http2.createServer((_, response) => summary.resolve(render(waiting, { value: never() }, response)));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const session = http2.connect(`http://127.0.0.1:${server.address().port}`);
  t.after(() => {
    session.destroy();
    server.close();
  });
  return { request: session.request(headers), summary: summary.promise };
}

test('a file holds the whole page once the render resolves, also after a wait', async (t) => {
  const file = join(temporaryFolder(t), 'page.html');
  await render(waiting, { value: turns(5).then(() => 'end') }, createWriteStream(file));
  assert.equal(readFileSync(file, 'utf8'), 'shell end');
});

test('a file that cannot be written rejects with its own error', async (t) => {
  const sink = createWriteStream(join(temporaryFolder(t), 'no-folder', 'page.html'));
  await assert.rejects(render(waiting, { value: never() }, sink), { code: 'ENOENT' });
});

test('an HTTP/2 client that cancels stops the render', async (t) => {
  const { request, summary } = await requestOverHttp2(t, {});
  await once(request, 'data');
  request.close(http2.constants.NGHTTP2_CANCEL);
  assert.equal((await summary).aborted, true);
});

test('an HTTP/2 HEAD request ends the render with its headers', async (t) => {
  const { request, summary } = await requestOverHttp2(t, { ':method': 'HEAD' });
  const [headers] = await once(request.resume(), 'response');
  assert.equal(headers['content-type'], 'text/html; charset=utf-8');
  assert.equal((await summary).aborted, true);
});

test('a stream in the place of the state is refused', async () => {
  await assert.rejects(render(waiting, new PassThrough()), coded('invalid-state', { help: /third/ }));
});
