// Stopping a render from outside: by a signal, or by a reader that goes away.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { compile, render, renderSync, renderToStream } from '@webui/node';
import { same } from '../support/errors.js';
import { asyncSource, list, numberedRows } from '../support/pages.js';
import { allSinks, callbackSink, nodeSink, startRender, streamSinks } from '../support/sinks.js';
import { deferred, never, rejectionOf, turns, until, untilStill, withoutHanging } from '../support/waiting.js';

const rows = numberedRows(20_000);
const shellThenValue = compile('shell {{value}}');

describe('an abort stops the render at once, with its reason', () => {
  const reason = { why: 'any value' };

  test('before it starts, leaving the sink untouched', async () => {
    const record = nodeSink();
    const signal = AbortSignal.abort(reason);
    assert.equal(await rejectionOf(render(list, { rows }, record.sink, { signal })), reason);
    assert.deepEqual([record.chunks, record.ended, record.destroyed], [[], false, false]);

    assert.equal(await rejectionOf(render(list, { rows }, { signal })), reason);
    assert.throws(() => renderSync(list, { rows }, { signal }), same(reason));
  });

  for (const offload of ['always', 'never']) {
    test(`between two chunks (offload: ${offload})`, async () => {
      const controller = new AbortController();
      const record = callbackSink(() => record.chunks.length === 3 && controller.abort(reason));
      const done = render(list, { rows }, record.sink, { signal: controller.signal, offload });

      assert.equal(await rejectionOf(done), reason);
      assert.equal(await untilStill(() => record.chunks.length), 3);
    });
  }

  for (const [name, makeSink] of Object.entries(allSinks)) {
    test(`while ${name} is stalled`, async () => {
      const controller = new AbortController();
      const record = makeSink(never);
      const done = render(list, { rows }, record.sink, { signal: controller.signal });
      await until(() => record.chunks.length > 0);

      controller.abort(reason);
      assert.equal(await rejectionOf(done), reason);
    });
  }

  for (const [name, makeSink] of Object.entries(streamSinks)) {
    test(`while it waits for data, and destroys ${name}`, async () => {
      const controller = new AbortController();
      const record = makeSink();
      const done = render(shellThenValue, { value: never() }, record.sink, { signal: controller.signal });
      await until(() => record.text === 'shell ');

      controller.abort(reason);
      assert.equal(await rejectionOf(done), reason);
      await until(() => record.destroyed);
      assert.equal(record.ended, false);
    });
  }

  test('while the state itself is pending, with or without a stream', async () => {
    const controller = new AbortController();
    const options = { signal: controller.signal };
    const outcomes = [render(list, never(), options), new Response(renderToStream(list, never(), options)).text()];
    await turns(3);

    controller.abort(reason);
    assert.deepEqual(await Promise.all(outcomes.map(rejectionOf)), [reason, reason]);
  });

  test('even when a cursor that never waits feeds a sink that never waits', async () => {
    const source = asyncSource(5_000_000);
    const controller = new AbortController();
    turns(2).then(() => controller.abort(reason));

    const done = render(list, { rows: source.rows }, () => {}, { signal: controller.signal, offload: 'never' });
    assert.equal(await rejectionOf(done), reason);
  });

  test('and nothing is written when the data comes after all', async () => {
    const controller = new AbortController();
    const value = deferred();
    const record = startRender(shellThenValue, { value: value.promise }, { signal: controller.signal });
    await until(() => record.text === 'shell ');

    controller.abort(reason);
    value.resolve('too late');
    assert.equal(await rejectionOf(record.done), reason);
    assert.equal(await untilStill(() => record.text), 'shell ');
  });
});

describe('a reader that goes away stops the render at once', () => {
  test('when a Node stream closes, and the summary says aborted', async () => {
    const record = nodeSink();
    const done = render(shellThenValue, { value: never() }, record.sink);
    await until(() => record.text === 'shell ');

    record.sink.destroy();
    assert.deepEqual(await withoutHanging(done), { bytes: 6, chunks: 1, aborted: true });
  });

  test('when a Node stream was closed from the start', async () => {
    const record = nodeSink();
    record.sink.destroy();
    await turns();
    assert.deepEqual(await withoutHanging(render(list, { rows }, record.sink)), { bytes: 0, chunks: 0, aborted: true });
  });

  test('when the far end of a web stream cancels, and the summary says aborted', async () => {
    const { readable, writable } = new TransformStream();
    const done = render(shellThenValue, { value: never() }, writable);
    const reader = readable.getReader();
    await reader.read();

    await reader.cancel();
    assert.equal((await withoutHanging(done)).aborted, true);
  });

  test('when the reader of renderToStream cancels in the middle of a read', async () => {
    const source = asyncSource(10, (index) => (index === 0 ? 'first' : never()));
    const reader = renderToStream(list, { rows: source.rows }).getReader();
    await reader.read();
    const pending = reader.read();
    await until(() => source.pulled === 2);

    await withoutHanging(reader.cancel());
    await pending;
    await until(() => source.returned === 1);
  });
});
