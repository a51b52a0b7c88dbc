// The browser's state, when the data is still loading or fails.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { compile, render } from '@webui/node';
import { coded, same } from '../support/errors.js';
import { asyncSource, lazyQuery, withThrowingGetter } from '../support/pages.js';
import { streamed } from '../support/sinks.js';
import { failLater, later, never, turns, unhandledRejectionsOf, withoutHanging } from '../support/waiting.js';
import { inventoryIn, partialOf, stateIn, textOf } from './support/responses.js';

const plugin = 'webui';
const appOf = (component, files) =>
  compile({ 'index.html': '<body><route path="" component="x-app" /></body>', 'x-app.html': component, ...files });
const loop = appOf('<for each="row in rows">{{row.id}}</for>');
const cursor = (count) => asyncSource(count, (id) => ({ id, secret: 1 })).rows;
const rowsOf = (count) => Array.from({ length: count }, (_, id) => ({ id }));
async function* generator(count) {
  yield* rowsOf(count);
}

async function pageState(protocol, state, options) {
  const { text } = await withoutHanging(streamed(protocol, state, { plugin, onError() {}, ...options }));
  return stateIn(text);
}

describe('the state in a page', () => {
  test('has what the output waited for', async () => {
    const state = later({ user: later({ name: later('Ada'), secret: 1 }) });
    assert.deepEqual(await pageState(appOf('{{user.name}}'), state), { user: { name: 'Ada' } });
  });

  test('leaves out promises and cursors that the output never reached, and starts none', async () => {
    const [query, source] = [lazyQuery(1), asyncSource(3)];
    const protocol = appOf('<if condition="off">{{a}}{{b.c}}{{query}}<for each="x in rows">{{x}}</for></if>');
    const state = { off: false, a: never(), b: { c: never() }, query, rows: source.rows };
    assert.deepEqual(await pageState(protocol, state), { off: false, b: {} });
    assert.deepEqual(await pageState(protocol, state, { expose: 'all' }), { off: false, b: {} });
    assert.deepEqual([query.started, source.pulled], [0, 0]);
  });

  test('leaves out failures that a catch absorbed', async () => {
    const protocol = appOf(
      '<boundary>{{a}}{{b}}<catch>Sorry</catch></boundary><boundary>{{c}}<catch></catch></boundary>',
    );
    for (const expose of [undefined, 'all']) {
      const state = withThrowingGetter({ a: later(1), b: failLater(new Error('failed')) }, 'c', new Error('failed'));
      assert.deepEqual(await pageState(protocol, state, { expose }), { a: 1 });
    }
  });

  test('comes once the last boundary has settled, with its data and its components', async () => {
    const late = '<boundary><x-late></x-late><fallback>Wait</fallback></boundary>';
    const { text } = await streamed(appOf(late, { 'x-late.html': '<p>{{a}}</p>' }), { a: later('late') }, { plugin });
    assert.match(text, /Wait.*<p>.*late.*webui-inventory.*<\/body>$/s);
    assert.deepEqual([stateIn(text), inventoryIn(text)], [{ a: 'late' }, '03']);
  });

  for (const count of [0, 3, 2000]) {
    test(`keeps the ${count} rows of a cursor that a component loops over`, async () => {
      assert.deepEqual(await pageState(loop, { rows: cursor(count) }), { rows: rowsOf(count) });
      assert.deepEqual(await pageState(loop, { rows: generator(count) }, { expose: 'all' }), { rows: rowsOf(count) });
    });
  }

  test('keeps the rows of a generator, a set and a promised cursor', async () => {
    for (const rows of [rowsOf(3).values(), new Set(rowsOf(3)), later(cursor(3))]) {
      assert.deepEqual(await pageState(loop, { rows }), { rows: rowsOf(3) });
    }
  });

  test('keeps the rows that came before a cursor failed', async () => {
    async function* rows() {
      yield { id: 0 };
      await failLater(new Error('failed'));
    }
    const protocol = appOf('<boundary><for each="row in rows">{{row.id}}</for><catch>Sorry</catch></boundary>');
    assert.deepEqual(await pageState(protocol, { rows: rows() }), { rows: [{ id: 0 }] });
  });

  test('fails once the rows that are kept pass the limit on held content', async () => {
    const { rows } = asyncSource(100, () => ({ id: 'x'.repeat(1 << 20) }));
    await assert.rejects(
      render(loop, { rows }, () => {}, { plugin }),
      coded('limit-exceeded', { message: /kept/ }),
    );
  });

  test('has an exposed promise if the output waited for it', async () => {
    const state = { a: later({ b: 1, c: 2 }), d: never() };
    const html = await withoutHanging(render(appOf('{{a.b}}'), state, { expose: ['a', 'd'] }));
    assert.deepEqual(stateIn(html), { a: { b: 1, c: 2 } });
  });
});

describe('a partial response', () => {
  test('awaits all that it sends, and starts a query once', async () => {
    const query = lazyQuery({ b: later(2), secret: 1 });
    const protocol = appOf('<if condition="off">{{a}}</if>{{query.b}}');
    const state = later({ a: later(1), query, more: { deep: later([later(3)]) }, unread: never() });
    const response = await partialOf(protocol, state, { plugin, expose: ['more'] });
    assert.deepEqual([response.state, query.started], [{ a: 1, query: { b: 2 }, more: { deep: [3] } }, 1]);
  });

  test('collects a cursor, whether it is read, exposed or both', async () => {
    for (const options of [{ plugin }, { expose: ['rows'] }, { plugin, expose: 'all' }]) {
      assert.deepEqual((await partialOf(loop, { rows: generator(600) }, options)).state, { rows: rowsOf(600) });
    }
  });

  test('reads a cursor once, for its HTML and for its state', async () => {
    const protocol = appOf('<for each="row in rows">{{row.id}}</for>', {
      'index.html': '<route path="a" component="x-app" /><route path="b" component="x-app" />',
    });
    for (const options of [{ plugin }, { plugin, expose: ['rows'] }]) {
      const { html, state } = await partialOf(
        protocol,
        { rows: generator(3) },
        { ...options, requestPath: '/a', from: '/b' },
      );
      assert.deepEqual([textOf(html), state], ['012', { rows: rowsOf(3) }]);
    }
  });

  test('rejects with the failure of anything that it sends, and leaves no other unhandled', async () => {
    const error = new Error('failed');
    const reasons = await unhandledRejectionsOf(async () => {
      for (const options of [{ plugin }, { expose: 'all' }]) {
        const state = { a: failLater(error), b: { c: failLater(error) } };
        await assert.rejects(partialOf(appOf('{{a}}{{b.c}}'), state, options), same(error));
      }
      await turns(8);
    });
    assert.deepEqual(reasons, []);
  });
});
