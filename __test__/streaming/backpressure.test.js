// A render goes at the pace of its sink, and costs nothing while it waits.
import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { describe, test } from 'node:test';
import { render, renderToStream } from '@webui/node';
import { asyncSource, list, listOf, numberedRows, rowOfBytes, syncSource } from '../support/pages.js';
import { allSinks, callbackSink, nodeSink, streamSinks } from '../support/sinks.js';
import { deferred, turns, until, untilStill, withoutHanging } from '../support/waiting.js';

const mebibyte = 2 ** 20;

describe('a sink', () => {
  for (const [name, makeSink] of Object.entries(streamSinks)) {
    test(`that is ${name} gets the page and is ended`, async () => {
      for (const rows of [[], numberedRows(10_000)]) {
        const record = makeSink();
        await render(list, { rows }, record.sink);
        await until(() => record.ended);
        assert.ok(record.text === listOf(rows));
        assert.equal(record.destroyed, false);
      }
    });
  }

  test('that returns a promise is not called again, nor the render finished, until it resolves', async () => {
    let busy = false;
    const record = callbackSink(async () => {
      assert.equal(busy, false);
      busy = true;
      await turns(2);
      busy = false;
    });
    await render(list, { rows: numberedRows(100) }, record.sink, { chunkSize: 64 });

    assert.equal(busy, false);
    assert.equal(record.text, listOf(numberedRows(100)));
  });

  test('that is a full Node stream is not written to before it drains', async () => {
    const gate = deferred();
    const record = nodeSink(() => gate.promise);
    const done = render(list, { rows: numberedRows(50_000) }, record.sink, { chunkSize: 1024 });
    await until(() => record.sink.writableNeedDrain);

    const queued = await untilStill(() => record.sink.writableLength);
    assert.ok(queued <= record.sink.writableHighWaterMark + 1024 + 3, `${queued} bytes are queued`);
    gate.resolve();
    await done;
  });
});

describe('a render runs at most 1 MiB ahead', () => {
  const sources = { 'an iterator': syncSource, 'an async iterator': asyncSource };

  for (const [sinkName, makeSink] of Object.entries(allSinks)) {
    for (const [sourceName, makeSource] of Object.entries(sources)) {
      test(`of ${sinkName}, pulling rows from ${sourceName} as they are taken`, async () => {
        const row = rowOfBytes(1024);
        const source = makeSource(8192, () => row);
        const gate = deferred();
        const record = makeSink(() => (record.chunks.length === 100 ? gate.promise : undefined));
        const done = render(list, { rows: source.rows }, record.sink);

        await until(() => record.chunks.length === 100);
        const ahead = (await untilStill(() => source.pulled)) * 1024 - record.bytes;
        gate.resolve();
        assert.equal((await done).bytes, 8 * mebibyte + '<ul></ul>'.length);
        assert.ok(ahead <= mebibyte, `${ahead} bytes ahead`);
      });
    }
  }

  for (const [sourceName, makeSource] of Object.entries(sources)) {
    test(`of the reader of renderToStream, even when ${sourceName} has large rows`, async () => {
      const row = rowOfBytes(65_536);
      const source = makeSource(2000, () => row);
      const reader = renderToStream(list, { rows: source.rows }).getReader();
      const { value } = await reader.read();

      const ahead = (await untilStill(() => source.pulled)) * 65_536 - value.length;
      await reader.cancel();
      assert.ok(ahead <= mebibyte + 65_536, `${ahead} bytes ahead`);
    });
  }

  test('in a long array, whose later rows are not read yet', async () => {
    const row = rowOfBytes(1024);
    let furthest = 0;
    const rows = new Proxy(Array(100_000).fill(row), {
      get(target, key) {
        if (typeof key === 'string' && Number(key) > furthest) furthest = Number(key);
        return target[key];
      },
    });
    const reader = renderToStream(list, { rows }).getReader();
    await reader.read();

    const read = await untilStill(() => furthest);
    await reader.cancel();
    assert.ok(read > 0 && read < 10_000, `${read} rows were read`);
  });
});

test('eight stalled renders hold no thread, so a file read and another render go on beside them', async () => {
  const rows = numberedRows(60_000);
  const gate = deferred();
  const stalled = Array.from({ length: 8 }, () => {
    const record = callbackSink(() => (record.chunks.length === 3 ? gate.promise : undefined));
    record.done = render(list, { rows }, record.sink, { offload: 'always' });
    return record;
  });
  await until(() => stalled.every((record) => record.chunks.length === 3));

  assert.match(await withoutHanging(readFile(new URL(import.meta.url), 'utf8')), /eight stalled renders/);
  assert.ok((await withoutHanging(render(list, { rows }, { offload: 'always' }))) === listOf(rows));

  gate.resolve();
  await Promise.all(stalled.map((record) => record.done));
  assert.ok(stalled.every((record) => record.text === listOf(rows)));
});
