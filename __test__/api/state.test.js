// The JavaScript values that a state may hold.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { compile, renderSync } from '@webui/node';
import { coded } from '../support/errors.js';
import { list, listOf, numberedRows, syncSource, withThrowingGetter } from '../support/pages.js';

const page = (template, state) => renderSync(compile(template), state);

describe('objects in the state', () => {
  test('are read through getters and class instances, inherited ones too', () => {
    class Person {
      #first = 'Ada';
      last = 'Lovelace';
      get name() {
        return `${this.#first} ${this.last}`;
      }
    }
    class Author extends Person {}
    assert.equal(page('{{user.name}}', { user: new Author() }), 'Ada Lovelace');
    assert.equal(page('{{name}}', new Author()), 'Ada Lovelace');
  });

  test('may be frozen, proxied or without a prototype', () => {
    const state = Object.freeze({
      bare: Object.assign(Object.create(null), { name: 'bare' }),
      proxied: new Proxy({}, { get: (_, key) => (key === 'name' ? 'proxied' : undefined) }),
    });
    assert.equal(page('{{bare.name}} {{proxied.name}}', state), 'bare proxied');
  });

  test('hide functions, which are never called', () => {
    const state = { save: assert.fail, user: { remove: assert.fail } };
    assert.equal(page('[{{save}}{{save.name}}{{user.remove}}]<if condition="save">!</if>', state), '[]');
  });

  test('hide constructor and __proto__, unless those are their own data', () => {
    const template = '[{{a.constructor}}|{{a.__proto__}}|{{a.valueOf}}]';
    assert.equal(page(template, { a: new (class Secret {})() }), '[||]');
    assert.equal(page(template, { a: JSON.parse('{"constructor":1,"__proto__":2,"valueOf":3}') }), '[1|2|3]');
  });

  test('are written as the result of toJSON', () => {
    const state = { when: new Date(0), url: new URL('https://example.com/?a&b'), price: { toJSON: () => 9.5 } };
    assert.equal(
      page('{{when}} {{url}} {{price}}', state),
      '1970-01-01T00:00:00.000Z https://example.com/?a&amp;b 9.5',
    );
  });

  test('are otherwise written as JSON.stringify writes them', () => {
    const value = { when: new Date(0), gone: undefined, list: [undefined, Number.NaN, 'a"\n'], 2: 'first' };
    assert.equal(page('{{{value}}}', { value }), JSON.stringify(value));
  });

  test('may refer to themselves, unless they are written whole', () => {
    const node = { name: 'loop' };
    node.next = node;
    assert.equal(page('{{node.next.next.name}}', { node }), 'loop');
    assert.throws(() => page('{{node}}', { node }), { name: 'WebUIError', code: /^(invalid-state|limit-exceeded)$/ });
  });
});

describe('numbers in the state', () => {
  test('are written as JavaScript writes them', () => {
    const integers = [0, -0, -1, 2 ** 28, -(2 ** 28), 2 ** 31, -(2 ** 31) - 1, 2 ** 32, 2 ** 53, 1e21];
    const others = [0.1 + 0.2, 1e-7, 5e-324, Number.MAX_VALUE, Number.NaN, Infinity, -Infinity];
    const rows = [...integers, ...others];
    assert.equal(renderSync(list, { rows }), listOf(rows));
  });

  test('may be big integers, which are written and compared exactly', () => {
    const rows = [0n, -5n, 2n ** 53n + 1n, 2n ** 64n, -(10n ** 50n)];
    assert.equal(renderSync(list, { rows }), listOf(rows));

    const state = { big: 2n ** 53n + 1n, near: 2 ** 53, one: 1n, zero: 0n };
    assert.equal(page('{{big == near}} {{big > near}} {{one == 1}} {{(!zero)}}', state), 'false true true true');
  });

  test('may be big integers inside a value written as JSON', () => {
    assert.equal(page('{{{order}}}', { order: { id: 2n ** 64n } }), '{"id":18446744073709551616}');
  });
});

describe('a loop', () => {
  test('takes any iterable', () => {
    function* generate() {
      yield* [1, 2];
    }
    for (const rows of [new Set([1, 2]), new Uint8Array([1, 2]), generate(), [1, 2].values()]) {
      assert.equal(renderSync(list, { rows }), listOf([1, 2]));
    }
  });

  test('takes the holes of an array as missing', () => {
    assert.equal(renderSync(list, { rows: Array(3).fill('x', 1, 2) }), listOf(['', 'x', '']));
  });

  test('keeps its facts right across a long array or iterator', () => {
    const protocol = compile('<for each="row in rows">{{$index}}:{{row}}<if condition="!$last">,</if></for>');
    const rows = numberedRows(20_000);
    const expected = rows.map((row, index) => `${index}:${row}`).join();
    assert.ok(renderSync(protocol, { rows }) === expected);
    assert.ok(renderSync(protocol, { rows: rows.values() }) === expected);
  });

  test('passes twice over a Set, but not over a one-shot iterator', () => {
    const twice = '<for each="x in xs">{{x}}</for>|<for each="x in xs">{{x}}</for>';
    assert.equal(page(twice, { xs: new Set([1, 2]) }), '12|12');
    assert.throws(() => page(twice, { xs: [1, 2].values() }), coded('invalid-state', { message: /xs/ }));
  });

  test('closes an iterator when the render fails inside it', () => {
    const source = syncSource(1_000_000, () => 5);
    const nested = '<for each="row in rows"><for each="x in row"></for></for>';
    assert.throws(() => page(nested, { rows: source.rows }), coded('not-iterable'));
    assert.equal(source.returned, 1);
  });

  test('refuses a string, a number and a boolean', () => {
    for (const rows of ['abc', 5, true]) assert.throws(() => renderSync(list, { rows }), coded('not-iterable'));
  });
});

describe('what the output does not reach', () => {
  test('is not read at all if the template never names it', () => {
    const read = [];
    const spy = (target) =>
      Object.defineProperty(target, 'secret', { enumerable: true, get: () => read.push('secret') });

    assert.equal(page('{{user.name}}', spy({ user: spy({ name: 'Ada' }) })), 'Ada');
    assert.deepEqual(read, []);
  });

  test('may throw from a getter without harm', () => {
    const state = withThrowingGetter({ admin: false, name: 'Ada', none: [] }, 'audit', new Error('forbidden'));
    assert.equal(page('<if condition="admin">{{audit.log}}</if><else>guest</else>', state), 'guest');
    assert.equal(page('{{admin && audit}} {{name || audit}} {{admin ? audit : 1}}', state), 'false Ada 1');
    assert.equal(page('<for each="x in none">{{audit}}</for>', state), '');
  });

  test('may throw in one row without harm to its neighbours', () => {
    const rows = [withThrowingGetter({ id: 1 }, 'text', new Error('hidden')), { id: 2, shown: true, text: 'b' }];
    assert.equal(page('<for each="r in rows">{{r.id}}<if condition="r.shown">{{r.text}}</if></for>', { rows }), '12b');
  });

  test('is not drained if it is an iterator', () => {
    const source = syncSource(10);
    assert.equal(page('<if condition="shown"><for each="x in rows">{{x}}</for></if>', { rows: source.rows }), '');
    assert.equal(source.pulled, 0);
  });
});

describe('the state itself', () => {
  test('cannot be a number, a boolean or a function', () => {
    for (const state of [42, true, () => ({})]) assert.throws(() => renderSync(list, state), coded('invalid-state'));
  });

  test('may have a getter that renders the same protocol', () => {
    const protocol = compile('{{before}}({{{inner}}}){{after}}');
    const state = {
      before: 'a',
      get inner() {
        return renderSync(protocol, { before: 'b', inner: 'c', after: 'd' });
      },
      after: 'e',
    };
    assert.equal(renderSync(protocol, state), 'a(b(c)d)e');
  });
});
