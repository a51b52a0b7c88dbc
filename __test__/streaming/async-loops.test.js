// Loops over cursors, generators and streams.
import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import { describe, test } from 'node:test';
import { compile, render, renderToStream } from '@webui/node';
import { coded, same } from '../support/errors.js';
import { asyncSource, list, listOf, withThrowingGetter } from '../support/pages.js';
import { startRender } from '../support/sinks.js';
import { deferred, later, never, rejectionOf, unhandledRejectionsOf, until } from '../support/waiting.js';

const error = new Error('failed');
const page = (template, state) => render(compile(template), state);

async function* slowly(rows) {
  for (const row of rows) yield await later(row);
}

describe('a loop takes', () => {
  const sources = {
    'an async generator': slowly,
    'a Node stream': (rows) => Readable.from(rows),
    'a web stream': (rows) => Readable.toWeb(Readable.from(rows)),
    'a promise of a cursor': (rows) => later(slowly(rows)),
  };
  for (const [name, makeSource] of Object.entries(sources)) {
    test(name, async () => {
      assert.equal(await render(list, { rows: makeSource(['a', 'b', 'c']) }), listOf(['a', 'b', 'c']));
    });
  }

  test('cursors inside the rows of a cursor', async () => {
    const groups = slowly([
      { name: 'a', items: slowly([1, 2]) },
      { name: later('b'), items: slowly([3]) },
    ]);
    const template = '<for each="g in groups"><for each="i in g.items">{{g.name}}{{i}} </for></for>';
    assert.equal(await page(template, { groups }), 'a1 a2 b3 ');
  });
});

describe('an async iterable', () => {
  test('has each row sent while the next is still loading', async () => {
    const rows = [deferred(), deferred()];
    const record = startRender(list, { rows: asyncSource(2, (index) => rows[index].promise).rows });

    await until(() => record.text === '<ul>');
    rows[0].resolve('a');
    await until(() => record.text === '<ul><li>a</li>');
    rows[1].resolve('b');
    await record.done;
    assert.equal(record.text, listOf(['a', 'b']));
  });

  test('has loop facts, and $last reads one row ahead', async () => {
    const protocol = compile('<for each="x in xs">{{$index}}{{x}}{{$first ? "^" : ""}}{{$last ? "." : ","}}</for>');
    const last = deferred();
    const record = startRender(protocol, { xs: asyncSource(3, (index) => ['a', 'b', last.promise][index]).rows });

    await until(() => record.text.startsWith('0a^,'));
    last.resolve('c');
    await record.done;
    assert.equal(record.text, '0a^,1b,2c.');
  });

  test('runs the else when it is empty', async () => {
    assert.equal(await page('<for each="x in xs">{{x}}</for><else>none</else>', { xs: slowly([]) }), 'none');
  });

  test('is truthy and has no length, and neither question reads it', async () => {
    const source = asyncSource(3);
    assert.equal(await page('<if condition="xs">yes</if>[{{xs.length}}]', { xs: source.rows }), 'yes[]');
    assert.equal(source.pulled, 0);
    assert.equal(await page('<if condition="xs">yes</if>', { xs: slowly([]) }), 'yes');
  });

  test('is not read in a branch that is not taken', async () => {
    const source = asyncSource(3);
    assert.equal(await page('<if condition="no"><for each="x in xs">{{x}}</for></if>', { xs: source.rows }), '');
    assert.equal(source.pulled, 0);
  });

  test('can be passed over twice only if it makes a new iterator each time', async () => {
    const twice = '<for each="x in xs">{{x}}</for>|<for each="x in xs">{{x}}</for>';
    assert.equal(await page(twice, { xs: { [Symbol.asyncIterator]: () => slowly([1, 2]) } }), '12|12');
    await assert.rejects(page(twice, { xs: slowly([1, 2]) }), coded('invalid-state', { message: /xs/ }));
    await assert.rejects(page(twice, { xs: Readable.from([1, 2]) }), coded('invalid-state', { message: /xs/ }));
  });

  test('is never asked for a row while it is still answering for another', async () => {
    let answering = false;
    const source = asyncSource(20, async (index) => {
      assert.equal(answering, false);
      answering = true;
      await later();
      answering = false;
      return index;
    });
    assert.equal(await render(list, { rows: source.rows }), listOf([...Array(20).keys()]));
  });

  test('that fails rejects the render with its error, after the rows before it', async () => {
    const second = deferred();
    const record = startRender(list, { rows: asyncSource(2, (index) => (index === 0 ? 'a' : second.promise)).rows });
    await until(() => record.text === '<ul><li>a</li>');

    second.reject(error);
    await assert.rejects(record.done, same(error));
  });
});

describe('return() is called', () => {
  test('not at all when the rows run out', async () => {
    const source = asyncSource(3);
    await render(list, { rows: source.rows });
    assert.deepEqual([source.pulled, source.returned], [3, 0]);
  });

  test('on every open cursor when the body of a loop fails', async () => {
    const inner = asyncSource(1_000_000, () => withThrowingGetter({}, 'name', error));
    const outer = asyncSource(1_000_000, () => inner.rows);
    const template = '<for each="row in rows"><for each="x in row">{{x.name}}</for></for>';

    await assert.rejects(page(template, { rows: outer.rows }), same(error));
    assert.deepEqual([outer.returned, inner.returned], [1, 1]);
  });

  test('on an abort, which does not wait for a generator that is stuck', async () => {
    const controller = new AbortController();
    const gate = deferred();
    let closed = false;
    async function* stuck() {
      try {
        yield 'first';
        yield await gate.promise;
      } finally {
        closed = true;
      }
    }
    const record = startRender(list, { rows: stuck() }, { signal: controller.signal });
    await until(() => record.text.includes('first'));

    controller.abort(error);
    assert.equal(await rejectionOf(record.done), error);
    gate.resolve();
    await until(() => closed);
  });

  test('so that a Node stream is destroyed, even one that has gone quiet', async () => {
    const rows = new Readable({ objectMode: true, read() {} });
    rows.push('first');
    const controller = new AbortController();
    const record = startRender(list, { rows }, { signal: controller.signal });
    await until(() => record.text.includes('first'));

    controller.abort(error);
    assert.equal(await rejectionOf(record.done), error);
    await until(() => rows.destroyed);
  });

  test('when the reader of renderToStream cancels', async () => {
    const source = asyncSource(1_000_000);
    const reader = renderToStream(list, { rows: source.rows }).getReader();
    await reader.read();
    await reader.cancel();
    await until(() => source.returned === 1);
  });

  test('and if it fails or hangs, the render still ends with its own error', async () => {
    for (const close of [() => Promise.reject(new Error('close failed')), assert.fail, never]) {
      const rows = Object.assign(asyncSource(1_000_000).rows, { return: close });
      const unhandled = await unhandledRejectionsOf(async () => {
        assert.equal(await rejectionOf(render(list, { rows }, () => Promise.reject(error))), error);
      });
      assert.deepEqual(unhandled, []);
    }
  });
});
