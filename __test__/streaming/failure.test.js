// How a render ends when its data or its sink fails, and what it leaves behind.
import assert from 'node:assert/strict';
import { getEventListeners } from 'node:events';
import { describe, test } from 'node:test';
import { compile, render, renderToStream } from '@webui/node';
import { same } from '../support/errors.js';
import { list, numberedRows, syncSource, withThrowingGetter } from '../support/pages.js';
import { allSinks, callbackSink, nodeSink, streamSinks } from '../support/sinks.js';
import { never, rejectionOf, turns, until, untilStill } from '../support/waiting.js';

const error = new Error('failed');
const rows = numberedRows(20_000);
const listThenValue = compile('<for each="row in rows">{{row}}</for>{{value}}');
const shellThenValue = compile('shell {{value}}');

const failingEarly = () => withThrowingGetter({ rows: ['not a whole chunk'] }, 'value', error);
const failingLate = () => withThrowingGetter({ rows }, 'value', error);

describe('a failure before the first chunk', () => {
  for (const [name, makeSink] of Object.entries(allSinks)) {
    test(`rejects, and leaves ${name} untouched and usable`, async () => {
      const record = makeSink();
      await assert.rejects(render(listThenValue, failingEarly(), record.sink), same(error));
      await turns(3);
      assert.deepEqual([record.chunks, record.ended, record.destroyed], [[], false, false]);

      await render(compile('Sorry'), {}, record.sink);
      await until(() => record.text === 'Sorry');
    });
  }
});

describe('a failure after the first chunk', () => {
  for (const [name, makeSink] of Object.entries(streamSinks)) {
    test(`rejects, and destroys ${name} instead of ending it`, async () => {
      const record = makeSink();
      await assert.rejects(render(listThenValue, failingLate(), record.sink), same(error));
      await until(() => record.destroyed);
      assert.ok(record.chunks.length > 0);
      assert.equal(record.ended, false);
    });
  }

  test('errors the stream of renderToStream', async () => {
    const stream = renderToStream(listThenValue, failingLate());
    await assert.rejects(stream.pipeTo(new WritableStream()), same(error));
  });
});

describe('a callback that fails stops the render at once, with its error', () => {
  const failures = {
    throwing() {
      throw error;
    },
    rejecting: () => Promise.reject(error),
  };
  for (const [name, fail] of Object.entries(failures)) {
    for (const failingChunk of [1, 30]) {
      test(`by ${name} on chunk ${failingChunk}`, async () => {
        const source = syncSource(1_000_000);
        const record = callbackSink(() => (record.chunks.length === failingChunk ? fail() : undefined));
        await assert.rejects(render(list, { rows: source.rows }, record.sink, { offload: 'always' }), same(error));

        assert.equal(source.returned, 1);
        assert.equal(await untilStill(() => record.chunks.length), failingChunk);
      });
    }
  }

  test('on the last chunk', async () => {
    await assert.rejects(render(list, {}, failures.rejecting), same(error));
  });

  test('while the render waits for data', async () => {
    assert.equal(await rejectionOf(render(shellThenValue, { value: never() }, failures.rejecting)), error);
  });

  test('even inside a boundary with a catch', async () => {
    const protocol = compile('shell <boundary>{{value}}<catch>caught</catch></boundary>');
    assert.equal(await rejectionOf(render(protocol, { value: never() }, failures.throwing)), error);
  });
});

describe('listeners on the signal and the sink are removed', () => {
  const listenersOf = (stream) => ['close', 'drain', 'error', 'finish'].map((name) => stream.listenerCount(name));
  const endings = {
    finishes: [() => ({ rows })],
    'fails early': [failingEarly],
    'fails late': [failingLate],
    'is aborted': [() => ({ rows }), (controller) => controller.abort()],
    'loses its reader': [() => ({ rows }), (_, sink) => sink.destroy()],
  };
  for (const [name, [makeState, interrupt]] of Object.entries(endings)) {
    test(`when the render ${name}`, async () => {
      const controller = new AbortController();
      const { sink } = nodeSink(() => interrupt?.(controller, sink));
      const before = listenersOf(sink);
      await Promise.allSettled([render(listThenValue, makeState(), sink, { signal: controller.signal })]);
      await turns(3);

      assert.deepEqual(listenersOf(sink), before);
      assert.deepEqual(getEventListeners(controller.signal, 'abort'), []);
    });
  }
});
