// What a chunk is: its size, its encoding, and how long it lasts.
import assert from 'node:assert/strict';
import { Buffer, isUtf8 } from 'node:buffer';
import { describe, test } from 'node:test';
import { compile, render, renderSync, renderToBuffer, renderToStream } from '@webui/node';
import { asyncSource, list, listOf, numberedRows } from '../support/pages.js';
import { callbackSink, startRender, streamed } from '../support/sinks.js';

function assertWellFormed(chunks, chunkSize) {
  for (const chunk of chunks) {
    assert.ok(chunk.length > 0, 'a chunk is empty');
    assert.ok(isUtf8(chunk), 'a chunk is not valid UTF-8 by itself');
    const lastCharacter = [...Buffer.from(chunk.subarray(-4)).toString()].pop();
    assert.ok(chunk.length - Buffer.byteLength(lastCharacter) <= chunkSize, `a chunk has ${chunk.length} bytes`);
  }
}

describe('chunks', () => {
  const wide = 'aé東😀<&'.repeat(60);
  const protocol = compile(`<p title="{{text}}">${'é東😀 '.repeat(60)}{{text}}{{{text}}}{{number}}{{object}}</p>`);
  const state = { text: wide, number: 0.1 + 0.2, object: { wide } };

  for (const offload of ['auto', 'always', 'never']) {
    test(`are valid UTF-8, never empty, within chunkSize, and join to the page (offload: ${offload})`, async () => {
      for (const chunkSize of [1, 2, 3, 4, 5, 7, 16, 63, 64, 1000, 1 << 20]) {
        const { chunks, text } = await streamed(protocol, state, { chunkSize, offload });
        assertWellFormed(chunks, chunkSize);
        assert.equal(text, renderSync(protocol, state));
      }
    });
  }

  test('from renderToStream keep the same rules', async () => {
    const chunks = [];
    for await (const chunk of renderToStream(protocol, state, { chunkSize: 50 })) chunks.push(chunk);
    assertWellFormed(chunks, 50);
    assert.equal(Buffer.concat(chunks).toString(), renderSync(protocol, state));
  });

  test('are Buffers of 16 KiB by default, even out of one huge value', async () => {
    const { chunks } = await streamed(compile('{{text}}'), { text: 'x'.repeat(200 * 16_384) });
    assert.ok(chunks.every((chunk) => Buffer.isBuffer(chunk)));
    assert.deepEqual(new Set(chunks.map((chunk) => chunk.length)), new Set([16_384]));
    assert.equal(chunks.length, 200);
  });

  test('are filled by a fast cursor, not sent row by row', async () => {
    const { chunks } = await streamed(list, { rows: asyncSource(20_000).rows }, { chunkSize: 4096 });
    assert.deepEqual(new Set(chunks.slice(0, -1).map((chunk) => chunk.length)), new Set([4096]));
  });

  test('are counted in the summary', async () => {
    const record = startRender(list, { rows: numberedRows(5000) });
    const summary = await record.done;
    assert.deepEqual(summary, { bytes: record.bytes, chunks: record.chunks.length, aborted: false });
  });

  test('are not sent for an empty page', async () => {
    assert.deepEqual(await render(compile(''), {}, assert.fail), { bytes: 0, chunks: 0, aborted: false });
  });

  test('stay valid for as long as they are kept', async () => {
    const rows = numberedRows(20_000);
    const kept = [await streamed(list, { rows: ['small'] }), await streamed(list, { rows })];
    for (const count of [1, 100, 20_000]) {
      await streamed(list, { rows: Array(count).fill('other') });
      renderToBuffer(list, { rows: Array(count).fill('other') });
    }
    assert.equal(kept[0].text, listOf(['small']));
    assert.ok(kept[1].text === listOf(rows));
  });

  test('belong to the sink, which may overwrite them', async () => {
    const rows = numberedRows(5000);
    let text = '';
    await render(list, { rows }, (chunk) => {
      text += chunk;
      chunk.fill(0);
    });
    assert.ok(text === listOf(rows));
  });

  test('are not disturbed by a sink that starts other renders', async () => {
    const rows = numberedRows(500);
    const inner = [];
    const outer = callbackSink(async () => {
      inner.push(renderSync(list, { rows: ['inner'] }), (await streamed(list, { rows: ['inner'] })).text);
    });
    await render(list, { rows }, outer.sink, { chunkSize: 256 });

    assert.equal(outer.text, listOf(rows));
    assert.deepEqual(new Set(inner), new Set([listOf(['inner'])]));
  });
});
