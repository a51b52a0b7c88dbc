// A promise in the state that rejects never becomes an unhandled rejection, which would end the process.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { compile, render, renderSync, renderToStream } from '@webui/node';
import { coded, same } from '../support/errors.js';
import { sinkServers } from '../support/servers.js';
import { deferred, later, never, turns, unhandledRejectionsOf, until } from '../support/waiting.js';

const error = new Error('query failed');
const rejected = () => Promise.reject(error);
const page = (template, state, options) => render(compile(template), state, options);

const scenarios = {
  async 'at a top-level key that the template never reads'() {
    assert.equal(await page('page', { unused: rejected() }), 'page');
  },
  async 'at a top-level key, rejecting after the render has ended'() {
    const unused = deferred();
    await page('page', { unused: unused.promise });
    unused.reject(error);
  },
  async 'at a top-level key of a state that is itself a promise'() {
    const state = later().then(() => ({ unused: rejected(), slow: later('page') }));
    assert.equal(await page('{{slow}}', state), 'page');
  },
  async 'on a path in a branch that is not taken'() {
    assert.equal(await page('<if condition="no">{{a.b.c}}</if>', { a: { b: rejected() } }), '');
  },
  async 'while an earlier promise is pending'() {
    await assert.rejects(page('{{slow}}{{a.b}}', { slow: later(), a: { b: rejected() } }), same(error));
  },
  async 'in an object whose loop is not reached yet'() {
    const state = { slow: turns(20), parts: { a: 'a', b: rejected() } };
    await assert.rejects(page('{{slow}}<for each="part in parts">{{part}}</for>', state), same(error));
  },
  async 'inside the value of a promise that resolves while an earlier one is pending'() {
    const state = { slow: turns(20), a: later().then(() => ({ b: rejected() })) };
    await assert.rejects(page('{{slow}}{{a.b}}', state), same(error));
  },
  async 'after another has failed the render'() {
    const second = deferred();
    await assert.rejects(page('{{a}}{{b.c}}', { a: rejected(), b: { c: second.promise } }), same(error));
    second.reject(new Error('second'));
  },
  async 'on a path that only a component reads'() {
    const protocol = compile({ 'index.html': '{{slow}}<x-a :user="{{a}}"></x-a>', 'x-a.html': '{{user.orders}}' });
    await assert.rejects(render(protocol, { slow: later(), a: { orders: rejected() } }), same(error));
  },
  async 'in a row that has been read, while an earlier field is pending'() {
    const rows = [{ a: later(), b: rejected() }];
    await assert.rejects(page('<for each="r in rows">{{r.a}}{{r.b}}</for>', { rows }), same(error));
  },
  async 'outside the fragment that is rendered'() {
    const template = '{{a}}{{b.c}}<boundary name="part">part</boundary>';
    assert.equal(await page(template, { a: rejected(), b: { c: rejected() } }, { fragment: 'part' }), 'part');
  },
  async 'when the render is aborted before it starts'() {
    const signal = AbortSignal.abort('stop');
    await assert.rejects(page('{{a}}{{b.c}}', { a: rejected(), b: { c: rejected() } }, { signal }), same('stop'));
  },
  async 'when the entry or an option is wrong'() {
    await assert.rejects(page('{{a}}', { a: rejected() }, { entry: 'other.html' }), coded('unknown-entry'));
    await assert.rejects(page('{{a}}', { a: rejected() }, { fragment: 'other' }), coded('unknown-fragment'));
    await assert.rejects(page('{{a}}', { a: rejected() }, { chunkSize: 0 }), coded('invalid-option'));
  },
  async 'when nobody has read from renderToStream yet'() {
    const stream = renderToStream(compile('{{slow}}{{a}}{{b.c}}'), {
      slow: never(),
      a: rejected(),
      b: { c: rejected() },
    });
    await turns(3);
    await stream.cancel();
  },
  'in a synchronous render'() {
    assert.equal(renderSync(compile('page'), { unused: rejected() }), 'page');
    assert.throws(() => renderSync(compile('{{a.b}}'), { a: { b: rejected() } }), coded('needs-async'));
  },
  async 'when the request is HEAD'(t) {
    const protocol = compile('<if condition="no">{{b.c}}</if>');
    const server = await sinkServers.Express(t, () => ({ protocol, state: { a: rejected(), b: { c: rejected() } } }));
    assert.equal((await fetch(server.url, { method: 'HEAD' })).status, 200);
    await until(() => server.outcomes.length > 0);
  },
};

describe('no rejection goes unhandled', () => {
  for (const [name, scenario] of Object.entries(scenarios)) {
    test(name, async (t) => {
      assert.deepEqual(await unhandledRejectionsOf(() => scenario(t)), []);
    });
  }
});

test('a promise inside a value that is written as JSON is guarded while an earlier one is pending', async () => {
  const error = new Error('query failed');
  const state = { first: turns(5), user: { orders: [Promise.reject(error)] } };
  await assert.rejects(render(compile('{{first}}<script>user = {{json user}}</script>'), state), same(error));
});
