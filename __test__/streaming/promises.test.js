// Promises in the state: where they may stand, and when a render waits for one.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { compile, render, renderSync, renderToBuffer } from '@webui/node';
import { coded, same } from '../support/errors.js';
import { asyncSource, lazyQuery, list, listOf, numberedRows } from '../support/pages.js';
import { startRender, streamed } from '../support/sinks.js';
import { deferred, failLater, later, never, until, untilStill, withoutHanging } from '../support/waiting.js';

describe('a promise may stand', () => {
  // Each state is built twice: with promises, and with `wrap` leaving values as they are.
  const places = {
    'for the state itself': ['{{a}}', (wrap) => wrap({ a: 'x' })],
    'for the state as JSON text': ['{{a}}', (wrap) => wrap('{"a":"x"}')],
    'at every step of a path': ['{{a.b.0.c}}', (wrap) => ({ a: wrap({ b: wrap([wrap({ c: wrap('<x>') })]) }) })],
    'in an attribute': ['<a title="a {{a}}" ?hidden="{{b}}">', (wrap) => ({ a: wrap('"'), b: wrap(false) })],
    'in a URL, which is still checked whole': [
      '<a href="{{a}}{{b}}">',
      (wrap) => ({ a: wrap('java'), b: wrap('script:go()') }),
    ],
    'in a condition': ['<if condition="a">yes</if><else>no</else>', (wrap) => ({ a: wrap([]) })],
    'in an expression': ['{{a + b * 2}} {{c.length}}', (wrap) => ({ a: wrap(1), b: wrap(2), c: wrap('abc') })],
    'for a list, its rows and their fields': [
      '<for each="r in rows">{{r.id}}{{unit}};</for>',
      (wrap) => ({ unit: wrap('%'), rows: wrap([{ id: 1 }, wrap({ id: 2 }), { id: wrap(3) }]) }),
    ],
    'for a value of an object in a loop': ['<for each="v in o">{{$key}}{{v}}</for>', (wrap) => ({ o: { a: wrap(1) } })],
    'for null or undefined': ['[{{a}}{{b.c}}]', (wrap) => ({ a: wrap(null), b: wrap(undefined) })],
    'inside a value written as JSON': ['{{a}}', (wrap) => ({ a: { b: [wrap({ c: wrap(1) })] } })],
    'for the argument of a helper': ['{{upper a}} {{twice b}}', (wrap) => ({ a: wrap('x'), b: wrap(2) })],
    'for the attribute of a component': [
      '<x-user user="{{a}}"></x-user>',
      (wrap) => ({ a: wrap({ name: wrap('x') }) }),
    ],
  };
  for (const [name, [template, makeState]] of Object.entries(places)) {
    test(name, async () => {
      const files = { 'index.html': template, 'x-user.html': '{{user.name}}' };
      const protocol = compile(files, { helpers: { twice: (n) => n * 2 } });
      const plainState = makeState((value) => value);
      const expected = renderSync(protocol, plainState);

      for (const wrap of [later, (value) => Promise.resolve(value), lazyQuery]) {
        assert.equal(await render(protocol, makeState(wrap)), expected);
        assert.equal((await streamed(protocol, makeState(wrap), { chunkSize: 4, offload: 'always' })).text, expected);
      }
    });
  }

  test('behind a getter that makes a new one each time', async () => {
    const state = {
      get user() {
        return later({ first: 'Ada', last: 'Lovelace' });
      },
    };
    assert.equal(await withoutHanging(render(compile('{{user.first}} {{user.last}}'), state)), 'Ada Lovelace');
  });

  test('for each of thousands of rows', async () => {
    const rows = numberedRows(5000);
    assert.ok((await render(list, { rows: rows.map((row) => Promise.resolve(row)) })) === listOf(rows));
  });
});

describe('a render', () => {
  test('sends everything before the first use of a promise, and waits there', async () => {
    const [a, b] = [deferred(), deferred()];
    const record = startRender(compile('<h1>{{title}}</h1>{{a}}<hr>{{b}}.'), {
      title: 'T',
      a: a.promise,
      b: b.promise,
    });

    await until(() => record.text === '<h1>T</h1>');
    a.resolve('A');
    await until(() => record.text === '<h1>T</h1>A<hr>');
    b.resolve('B');
    await record.done;
    assert.equal(record.text, '<h1>T</h1>A<hr>B.');
  });

  test('keeps document order when promises resolve in another', async () => {
    const a = deferred();
    const record = startRender(compile('[{{a}}{{b}}]'), { a: a.promise, b: Promise.resolve('B') });
    await until(() => record.text !== '');
    assert.equal(await untilStill(() => record.text), '[');

    a.resolve('A');
    await record.done;
    assert.equal(record.text, '[AB]');
  });

  test('does not cut a chunk for promises that are already resolved', async () => {
    const state = { a: Promise.resolve('A'), b: Promise.resolve({ c: Promise.resolve('C') }) };
    const { chunks } = await streamed(compile('<p>{{a}}</p><p>{{b.c}}</p>'), state);
    assert.deepEqual(chunks.map(String), ['<p>A</p><p>C</p>']);
  });

  test('does not wait for a promise that the output never reaches', async () => {
    const protocol = compile('<if condition="no">{{slow}}</if>{{yes || slow}} {{user.name}}');
    const state = { yes: 'yes', slow: never(), unused: never(), user: { name: 'Ada', orders: never() } };
    assert.equal(await withoutHanging(render(protocol, state)), 'yes Ada');
  });

  test('rejects with the reason of a promise that it reaches', async () => {
    const error = new Error('query failed');
    await assert.rejects(render(compile('{{a.b}}'), { a: failLater(error) }), same(error));
    await assert.rejects(render(list, failLater(error)), same(error));
  });

  test('leaves the state as it was given', async () => {
    const promise = later('x');
    const state = { user: { name: promise } };
    await render(compile('{{user.name}}'), state);
    assert.equal(state.user.name, promise);
  });
});

describe('a lazy thenable', () => {
  test('is started only when the output reaches it', async () => {
    const gate = deferred();
    const [reached, skipped, unused] = ['reached', 'skipped', 'unused'].map(lazyQuery);
    const protocol = compile('shell {{gate}}<if condition="no">{{skipped}}</if>{{reached}}');
    const record = startRender(protocol, { gate: gate.promise, reached, skipped, unused });

    await until(() => record.text === 'shell ');
    assert.equal(reached.started, 0);
    gate.resolve('');
    await record.done;
    assert.equal(record.text, 'shell reached');
    assert.deepEqual([reached.started, skipped.started, unused.started], [1, 0, 0]);
  });

  test('is started once, however often and by whichever path it is used', async () => {
    const query = lazyQuery([1, 2]);
    const protocol = compile('{{a.length}} <for each="x in a">{{x}}{{a.0}}</for> {{b.c.1}}');
    assert.equal(await render(protocol, { a: query, b: { c: query } }), '2 1121 2');
    assert.equal(query.started, 1);
  });

  test('is not confused with data that has a key called then', () => {
    assert.equal(renderSync(compile('{{step.then}}'), JSON.parse('{"step":{"then":"rest"}}')), 'rest');
  });
});

for (const [name, renderNow] of Object.entries({ renderSync, renderToBuffer })) {
  describe(name, () => {
    test('throws needs-async, naming the path, at a promise or an async iterable', () => {
      const needsAsync = (path) => coded('needs-async', { message: path });
      const protocol = compile('{{user.orders.length}}');
      assert.throws(() => renderNow(protocol, { user: { orders: never() } }), needsAsync(/user\.orders/));
      assert.throws(() => renderNow(list, { rows: asyncSource(1).rows }), needsAsync(/rows/));
      assert.throws(() => renderNow(list, never()), coded('needs-async'));
    });

    test('passes by those that the output does not reach', () => {
      const protocol = compile('<if condition="no">{{a}}<for each="x in b"></for></if>page');
      assert.equal(String(renderNow(protocol, { a: never(), b: asyncSource(1).rows })), 'page');
    });
  });
}
