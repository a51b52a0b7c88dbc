// The ways to render a page, and what they have in common.
import assert from 'node:assert/strict';
import { Buffer } from 'node:buffer';
import { describe, test } from 'node:test';
import { compile, render, renderSync, renderToBuffer, renderToStream } from '@webui/node';
import { coded } from '../support/errors.js';
import { list, listOf, numberedRows } from '../support/pages.js';
import { streamed } from '../support/sinks.js';

async function readAll(stream) {
  const chunks = [];
  for await (const chunk of stream) chunks.push(chunk);
  return Buffer.concat(chunks).toString();
}

const ways = {
  renderSync: async (...args) => renderSync(...args),
  renderToBuffer: async (...args) => renderToBuffer(...args).toString(),
  renderToStream: async (...args) => readAll(renderToStream(...args)),
  'render without a sink': render,
  'render with a sink': async (...args) => (await streamed(...args)).text,
};

for (const [name, renderPage] of Object.entries(ways)) {
  describe(name, () => {
    test('takes the state as an object, as JSON text and as UTF-8 bytes', async () => {
      const json = '{"rows":["é<😀"]}';
      for (const state of [JSON.parse(json), json, Buffer.from(json), new TextEncoder().encode(json)]) {
        assert.equal(await renderPage(list, state), '<ul><li>é&lt;😀</li></ul>');
      }
    });

    test('needs no state', async () => {
      assert.equal(await renderPage(compile('<p>[{{name}}]</p>')), '<p>[]</p>');
    });

    test('writes an empty page as nothing', async () => {
      assert.equal(await renderPage(compile('')), '');
    });

    test('keeps a byte-order mark and a NUL that the state begins with', async () => {
      assert.equal(await renderPage(compile('{{{text}}}'), { text: '\ufeff\0end' }), '\ufeff\0end');
    });

    test('writes a large page the same, whichever steps run on the thread pool', async () => {
      const rows = numberedRows(40_000);
      for (const offload of ['auto', 'always', 'never']) {
        assert.ok((await renderPage(list, { rows }, { offload })) === listOf(rows), offload);
      }
    });

    test('reads the state afresh each time', async () => {
      const state = { rows: ['old'] };
      assert.equal(await renderPage(list, state), listOf(['old']));
      state.rows[0] = 'new';
      assert.equal(await renderPage(list, state), listOf(['new']));
    });

    test('renders index.html, or the only entry, unless told another', async () => {
      const site = compile({ 'about.html': 'about', 'index.html': 'home' }, { entry: '*.html' });
      assert.equal(await renderPage(site), 'home');
      assert.equal(await renderPage(site, {}, { entry: 'about.html' }), 'about');
      assert.equal(await renderPage(compile({ 'mail.html': 'mail' }, { entry: 'mail.html' })), 'mail');
    });

    test('fails with unknown-entry when the entry is misspelt, or cannot be guessed', async () => {
      const site = compile({ 'about.html': '', 'shop.html': '' }, { entry: '*.html' });
      await assert.rejects(renderPage(site, {}, { entry: 'abuot.html' }), coded('unknown-entry', { help: /about/ }));
      await assert.rejects(renderPage(site), coded('unknown-entry'));
    });

    test('under strict, fails on writing a missing value but not on testing one', async () => {
      const protocol = compile('<if condition="absent">!</if>{{user.name}}');
      assert.equal(await renderPage(protocol, { user: { name: 'Ada' } }, { strict: true }), 'Ada');
      await assert.rejects(
        renderPage(protocol, { user: {} }, { strict: true }),
        coded('missing-value', { message: /user\.name/ }),
      );
    });
  });
}

describe('results', () => {
  test('are a string, a Buffer or a ReadableStream of bytes', async () => {
    assert.equal(typeof renderSync(list), 'string');
    assert.ok(Buffer.isBuffer(renderToBuffer(list)));

    const stream = renderToStream(list);
    assert.ok(stream instanceof ReadableStream);
    assert.ok((await stream.getReader().read()).value instanceof Uint8Array);
  });

  test('of renderToBuffer are not touched by later renders', () => {
    const states = [1, 10, 5000, 1, 10, 5000].map((count, index) => ({ rows: Array(count).fill(`page ${index}`) }));
    const buffers = states.map((state) => renderToBuffer(list, state));
    assert.deepEqual(
      buffers.map(String),
      states.map(({ rows }) => listOf(rows)),
    );
  });

  test('of renders that run at once do not mix', async () => {
    const states = Array.from({ length: 16 }, (_, index) => ({ rows: Array(10_000).fill(`page ${index}`) }));
    const pages = await Promise.all(states.map((state) => streamed(list, state, { offload: 'always' })));
    for (const [index, page] of pages.entries()) assert.ok(page.text === listOf(states[index].rows), `page ${index}`);
  });

  test('escape a special character wherever it falls in a text', () => {
    const protocol = compile('{{text}}');
    const written = { '<': '&lt;', '&': '&amp;', '"': '&quot;', é: 'é', 東: '東', '😀': '😀', '\ud83d': '\ufffd' };
    for (const [character, expected] of Object.entries(written)) {
      for (let position = 0; position <= 70; position++) {
        const around = (middle) => 'a'.repeat(position) + middle + 'b'.repeat(70 - position);
        assert.equal(renderSync(protocol, { text: around(character) }), around(expected));
      }
    }
  });
});
