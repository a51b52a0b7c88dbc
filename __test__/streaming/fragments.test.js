// Rendering one named boundary alone, as HTMX and Turbo ask for.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { compile, render, renderSync } from '@webui/node';
import { coded } from '../support/errors.js';
import { asyncSource, lazyQuery } from '../support/pages.js';
import { streamed } from '../support/sinks.js';
import { failLater, later, never, withoutHanging } from '../support/waiting.js';

const part = (content) => `<boundary name="part">${content}</boundary>`;
const fragment = (files, state) => withoutHanging(render(compile(files), state, { fragment: 'part' }));

describe('a fragment', () => {
  test('is the content of its boundary and nothing else', () => {
    const protocol = compile(`<h1>Top</h1><main>${part('<p>{{a}}</p>')}</main>`);
    assert.equal(renderSync(protocol, { a: 'A' }, { fragment: 'part' }), '<p>A</p>');
    assert.equal(renderSync(protocol, '{"a":"A"}', { fragment: 'part' }), '<p>A</p>');
    assert.equal(renderSync(protocol, { a: 'A' }), '<h1>Top</h1><main><p>A</p></main>');
  });

  test('is streamed in document order, with no fallback or script', async () => {
    const inner = '<boundary>{{b}}<fallback>Loading b</fallback></boundary>';
    const protocol = compile(part(`{{a}} ${inner}<fallback>Loading</fallback>`));
    assert.equal((await streamed(protocol, { a: later('A'), b: later('B') }, { fragment: 'part' })).text, 'A B');
  });

  test('shows its catch when it fails', async () => {
    const protocol = compile(`Top ${part('{{a}}<catch>Sorry</catch>')}`);
    assert.equal(await render(protocol, { a: failLater(new Error()) }, { fragment: 'part', onError() {} }), 'Sorry');
  });

  test('reads only the state it needs', async () => {
    const query = lazyQuery('other');
    const source = asyncSource(3);
    let reads = 0;
    const state = {
      a: 'A',
      query,
      rows: source.rows,
      slow: never(),
      get costly() {
        return ++reads;
      },
    };
    const others = '{{query}}{{costly}}<if condition="slow">x</if><for each="row in rows">{{row}}</for>';

    assert.equal(await fragment(others + part('{{a}}') + others, state), 'A');
    assert.deepEqual([query.started, source.pulled, reads], [0, 0, 0]);
  });

  test('may stand inside another boundary', async () => {
    assert.equal(
      await fragment(`<boundary name="outer">{{slow}}${part('inner')}</boundary>`, { slow: never() }),
      'inner',
    );
  });
});

describe('what is around a fragment still applies', () => {
  test('so it is empty under a condition that is false', async () => {
    const template = `<if condition="user.admin">${part('secret')}</if>`;
    assert.equal(await fragment(template, { user: later({ admin: true }) }), 'secret');
    assert.equal(await fragment(template, { user: later({ admin: false }) }), '');
  });

  test('so it is empty in an else that is not taken', async () => {
    const afterIf = `<if condition="banned">no</if><else>${part('welcome')}</else>`;
    assert.equal(await fragment(afterIf, { banned: false }), 'welcome');
    assert.equal(await fragment(afterIf, { banned: true }), '');

    const afterLoop = `<for each="x in xs">{{x}}</for><else>${part('none')}</else>`;
    assert.equal(await fragment(afterLoop, { xs: [] }), 'none');
    assert.equal(await fragment(afterLoop, { xs: [1] }), '');
  });

  test('so it sees the scope of a with, an include and a component', async () => {
    const state = { user: { name: 'Ada' } };
    const content = `<div>${part('{{name}}')}</div>`;
    const included = { 'index.html': '<include src="card.html" name="{{user.name}}"></include>', 'card.html': content };
    const component = { 'index.html': '<x-card name="{{user.name}}"></x-card>', 'x-card.html': content };

    for (const files of [`{{#with user}}${content}{{/with}}`, included, component]) {
      assert.equal(await fragment(files, state), 'Ada');
    }
  });
});

describe('the name of a fragment', () => {
  test('is unknown-fragment if no boundary has it, with the nearest as help', () => {
    const protocol = compile('<boundary name="reviews">x</boundary>');
    assert.throws(
      () => renderSync(protocol, {}, { fragment: 'reveiws' }),
      coded('unknown-fragment', { help: /reviews/ }),
    );
    for (const name of ['__proto__', 'constructor', '']) {
      assert.throws(() => renderSync(protocol, {}, { fragment: name }), coded('unknown-fragment'));
    }
  });

  test('cannot pick a boundary inside a loop', async () => {
    const attempt = async () => fragment(`<for each="x in xs">${part('{{x}}')}</for>`, { xs: [1] });
    await assert.rejects(attempt, { name: 'WebUIError', code: /^(invalid-directive|unknown-fragment)$/ });
  });

  test('is invalid-directive if a page reaches it twice', async () => {
    const twiceByComponent = { 'index.html': '<x-a></x-a><x-a></x-a>', 'x-a.html': part('x') };
    for (const files of [part('a') + part('b'), twiceByComponent]) {
      await assert.rejects(async () => fragment(files, {}), coded('invalid-directive', { message: /part/ }));
    }
  });

  test('may be used once in each entry', () => {
    const protocol = compile({ 'a.html': part('A'), 'b.html': part('B') }, { entry: '*.html' });
    assert.equal(renderSync(protocol, {}, { entry: 'b.html', fragment: 'part' }), 'B');
  });
});
