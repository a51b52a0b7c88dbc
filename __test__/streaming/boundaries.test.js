// Boundaries as they leave the server: fallbacks, catches and the order of their content.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { compile, render, renderSync } from '@webui/node';
import { coded, same } from '../support/errors.js';
import { asyncSource, lazyQuery, rowOfBytes, syncSource, withThrowingGetter } from '../support/pages.js';
import { startRender, streamed } from '../support/sinks.js';
import { deferred, failLater, later, never, rejectionOf, until, untilStill } from '../support/waiting.js';

const error = new Error('failed');
const deferring = (name) => `<boundary><p>{{${name}}}</p><fallback>Loading ${name}</fallback></boundary>`;

describe('a boundary with a fallback', () => {
  const protocol = compile(`<h1>Top</h1>${deferring('a')}<h2>End</h2>`);
  const inPlace = '<h1>Top</h1><p>Ready</p><h2>End</h2>';

  test('writes content that needs no waiting in place, with no element or script of its own', async () => {
    assert.equal(renderSync(protocol, { a: 'Ready' }), inPlace);
    assert.equal((await streamed(protocol, { a: 'Ready' })).text, inPlace);
    assert.equal((await streamed(protocol, { a: Promise.resolve('Ready') })).text, inPlace);
  });

  test('sends the fallback and the rest of the page, then the content with a script', async () => {
    const a = deferred();
    const record = startRender(protocol, { a: a.promise });
    await until(() => record.text.includes('End'));
    assert.match(record.text, /Top.*Loading a.*End/s);
    assert.doesNotMatch(record.text, /<p>/);

    a.resolve('<Ready>');
    await record.done;
    assert.match(record.text, /End.*<p>&lt;Ready&gt;<\/p>.*<script/s);
  });

  test('sends contents in order of readiness', async () => {
    const values = { a: deferred(), b: deferred(), c: deferred() };
    const state = { a: values.a.promise, b: values.b.promise, c: values.c.promise };
    const record = startRender(compile(Object.keys(values).map(deferring).join('')), state);
    await until(() => record.text.includes('Loading c'));

    for (const name of ['c', 'a', 'b']) {
      values[name].resolve(`Ready ${name}`);
      await until(() => record.text.includes(`Ready ${name}`));
    }
    await record.done;
    assert.deepEqual(record.text.match(/Ready \w/g), ['Ready c', 'Ready a', 'Ready b']);
  });

  test('loads its data side by side with the others', async () => {
    const gate = deferred();
    const state = { a: lazyQuery(gate.promise), b: lazyQuery(gate.promise) };
    const record = startRender(compile(deferring('a') + deferring('b')), state);
    await until(() => state.a.started === 1 && state.b.started === 1);

    gate.resolve('Ready');
    await record.done;
    assert.equal(record.text.match(/Ready/g).length, 2);
  });

  test('holds its content back until it is complete', async () => {
    const second = deferred();
    const source = asyncSource(2, (index) => (index === 0 ? later('First') : second.promise));
    const rows = compile('<boundary><for each="x in xs">{{x}}</for><fallback>Loading</fallback></boundary>');
    const record = startRender(rows, { xs: source.rows }, { chunkSize: 4 });
    await until(() => source.pulled === 2);
    assert.doesNotMatch(await untilStill(() => record.text), /First/);

    second.resolve('Second');
    await record.done;
    assert.match(record.text, /FirstSecond/);
  });

  test('keeps the variables of its own row in a loop that has moved on', async () => {
    const content = '[{{$index}} {{row.id}} {{row.slow}} {{row.id}}]';
    const rows = compile(`<for each="row in rows"><boundary>${content}<fallback>…</fallback></boundary></for>`);
    const gate = deferred();
    const source = syncSource(3000, (id) => ({ id, slow: id % 1000 === 0 ? gate.promise.then(() => id) : id }));
    const record = startRender(rows, { rows: source.rows });
    await until(() => record.text.includes('[2999 '));

    gate.resolve();
    await record.done;
    for (const id of [0, 1000, 2000]) assert.ok(record.text.includes(`[${id} ${id} ${id} ${id}]`), `row ${id}`);
  });

  test('puts the nonce, escaped, on every script that it adds', async () => {
    const state = { a: later('A'), b: later('B') };
    const { text } = await streamed(compile(deferring('a') + deferring('b')), state, { nonce: 'n0nce"' });
    const scripts = text.match(/<script[^>]*>/g);
    assert.ok(scripts.length > 0);
    for (const script of scripts) assert.match(script, / nonce="n0nce&quot;"/);
  });

  test('has no fallback and no script in document order, or without a sink', async () => {
    assert.equal((await streamed(protocol, { a: later('Ready') }, { order: 'document' })).text, inPlace);
    assert.equal(await render(protocol, { a: later('Ready') }, { order: 'ready' }), inPlace);
  });

  test('fails the render if its content fails and no catch is around it', async () => {
    await assert.rejects(streamed(protocol, { a: failLater(error) }), same(error));
  });

  test('is needs-async in a synchronous render', () => {
    assert.throws(() => renderSync(protocol, { a: never() }), coded('needs-async'));
  });
});

describe('a boundary with a catch', () => {
  const protocol = compile('[<boundary>Before {{a}} after<catch>Sorry, {{name}}</catch></boundary>]');

  for (const order of ['ready', 'document']) {
    test(`shows the catch and none of the failed content, and tells onError (order: ${order})`, async () => {
      for (const makeState of [() => ({ a: failLater(error) }), () => withThrowingGetter({}, 'a', error)]) {
        const errors = [];
        const options = { order, chunkSize: 2, onError: (failure) => errors.push(failure) };
        const { text } = await streamed(protocol, Object.assign(makeState(), { name: 'Ada' }), options);

        assert.equal(text, '[Sorry, Ada]');
        assert.equal(errors.length, 1);
        assert.equal(errors[0], error);
      }
    });
  }

  test('shows the content, and not the catch, when nothing fails', async () => {
    assert.equal((await streamed(protocol, { a: later('A') }, { onError: assert.fail })).text, '[Before A after]');
  });

  test('lets what comes before it leave while it waits', async () => {
    const a = deferred();
    const record = startRender(protocol, { a: a.promise });
    await until(() => record.text !== '');
    assert.equal(await untilStill(() => record.text), '[');
    a.resolve('A');
    await record.done;
  });

  test("absorbs the renderer's own errors too, also in a synchronous render", () => {
    const errors = [];
    const options = { strict: true, onError: (failure) => errors.push(failure) };
    assert.equal(renderSync(protocol, { name: 'Ada' }, options), '[Sorry, Ada]');
    coded('missing-value')(errors[0]);
  });

  test('sends the catch in place of a fallback that has left already', async () => {
    const both = compile('<boundary>Before {{a}}<fallback>Loading</fallback><catch>Sorry</catch></boundary>End');
    const a = deferred();
    const record = startRender(both, { a: a.promise }, { onError() {} });
    await until(() => record.text.includes('End'));

    a.reject(error);
    await record.done;
    assert.match(record.text, /Loading.*End.*Sorry/s);
    assert.doesNotMatch(record.text, /\bBefore|failed/);
  });

  test('closes a cursor in the failed content, and the page goes on', async () => {
    const source = asyncSource(1_000_000, (index) => (index < 5000 ? {} : withThrowingGetter({}, 'name', error)));
    const rows = compile('<boundary><for each="x in xs">row {{x.name}}</for><catch>Sorry</catch></boundary> End');
    assert.equal((await streamed(rows, { xs: source.rows }, { onError() {} })).text, 'Sorry End');
    assert.equal(source.returned, 1);
  });

  test('is the nearest one that absorbs a failure, and a failing catch goes to the next', async () => {
    const inner = '<boundary>{{a}}<catch>inner {{b}}</catch></boundary>';
    const nested = compile(`<boundary>(${inner})<catch>outer</catch></boundary>`);
    const options = { onError() {} };
    assert.equal(await render(nested, { a: failLater(error), b: 'B' }, options), '(inner B)');
    assert.equal(await render(nested, { a: failLater(error), b: failLater(error) }, options), 'outer');
  });

  test('absorbs the failure of a nested boundary that has only a fallback', async () => {
    const nested = compile(`<boundary>Before ${deferring('a')}<catch>Sorry</catch></boundary>`);
    assert.equal((await streamed(nested, { a: failLater(error) }, { onError() {} })).text, 'Sorry');
  });

  test('does not absorb an abort', async () => {
    const controller = new AbortController();
    const record = startRender(protocol, { a: never() }, { signal: controller.signal, onError: assert.fail });
    await until(() => record.text === '[');

    controller.abort(error);
    assert.equal(await rejectionOf(record.done), error);
    assert.equal(record.text, '[');
  });
});

describe('content held back', () => {
  const row = rowOfBytes(2 ** 20);
  const loop = '<for each="x in xs">{{x}}</for>';

  test('is limit-exceeded past 64 MiB', async () => {
    const source = asyncSource(200, (index) => (index === 0 ? later(row) : row));
    const protocol = compile(`<boundary>${loop}<fallback>Loading</fallback></boundary>`);
    const done = render(protocol, { xs: source.rows }, () => {});
    await assert.rejects(done, coded('limit-exceeded', { message: /64 MiB/ }));
    assert.equal(source.returned, 1);
  });

  test('does not include a boundary that has only a name', async () => {
    const protocol = compile(`<boundary name="rows">${loop}</boundary>`);
    const { bytes } = await render(protocol, { xs: Array(70).fill(row) }, () => {});
    assert.equal(bytes, 70 * row.length);
  });
});

test('a fallback or a catch outside a boundary is invalid-directive', () => {
  for (const template of ['<fallback>x</fallback>', '<catch>x</catch>']) {
    assert.throws(() => compile(template), coded('invalid-directive'));
  }
});
