// Operators, truth and helpers.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { renderTemplate } from '@webui/node';
import { textOf } from './support/parsed.js';
import { assertRefused, page } from './support/rendering.js';

/** Checks a map of expressions to the text that each writes. */
function assertWrites(expected, state, options) {
  const written = Object.keys(expected).map((source) => [source, textOf(page(`{{ ${source} }}`, state, options))]);
  assert.deepEqual(Object.fromEntries(written), expected);
}

test('literals are strings in either quote, numbers, true, false and null', () => {
  assertWrites({ "'a'": 'a', '"it\'s"': "it's", '1.50': '1.5', '-2': '-2', true: 'true', false: 'false', null: '' });
});

test('operators bind as they do in JavaScript', () => {
  assertWrites({
    '1 + 2 * 3': '7',
    '10 - 3 - 2': '5',
    '12 / 3 / 2': '2',
    '7 % 4 * 2': '6',
    '1 + 1 < 3': 'true',
    '1 < 2 == 3 < 4': 'true',
    '!0 == true': 'true',
    '1 == 1 && 5': '5',
    '1 || 0 && 0': '1',
    '0 || 1 ? 2 : 3': '2',
    '1 ? 2 : 0 ? 3 : 4': '2',
  });
});

test('a dash without spaces is part of a name', () => {
  assertWrites({ 'a-b': 'name', 'a - b': '3' }, { a: 5, b: 2, 'a-b': 'name' });
});

test('NaN and a zero big integer are falsy', () => {
  assertWrites({ '!nan': 'true', '!zero': 'true', '!one': 'false' }, { nan: Number.NaN, zero: 0n, one: 1n });
});

test('&& and || yield an operand', () => {
  const state = { zero: 0, name: 'Ada', none: [], list: [1] };
  assertWrites({ 'zero && name': '0', 'name && list': '[1]', 'none || name': 'Ada', 'gone || zero': '0' }, state);
});

test('a string that spells a decimal number compares with a number as one', () => {
  assertWrites({ "'1.50' == 1.5": 'true', "'-3' < 2": 'true', "10 >= '9'": 'true', "'7' != 7": 'false' });
  assertWrites({ "'7' !== 7": 'true', "'0x10' == 16": 'false', "'7px' == 7": 'false', "' ' == 0": 'false' });
});

test('two strings compare by UTF-16 unit', () => {
  assertWrites({ "'10' < '9'": 'true', "'1.0' == '1'": 'false', "'Z' < 'a'": 'true', "'😀' < '～'": 'true' });
});

test('integers compare exactly', () => {
  const expected = { 'odd == even': 'false', 'odd > even': 'true', 'odd == 9007199254740993': 'true' };
  assertWrites(expected, { odd: 2n ** 53n + 1n, even: 2 ** 53 });
  assertWrites(expected, '{"odd":9007199254740993,"even":9007199254740992}');
});

test('any other mix of types is unequal and unordered', () => {
  const state = { list: [1], word: 'a' };
  for (const pair of ['true ~ 1', 'null ~ 0', 'gone ~ 0', 'list ~ 1', 'word ~ 1', "false ~ ''"]) {
    const results = ['==', '!=', '<', '<=', '>', '>='].map((sign) => page(`{{${pair.replace('~', sign)}}}`, state));
    assert.deepEqual(results, ['false', 'true', 'false', 'false', 'false', 'false'], pair);
  }
});

test('arithmetic takes numbers and numeric strings, and anything else gives missing', () => {
  const state = { two: '2', word: 'a', list: [1] };
  assertWrites({ 'two + two': '4', 'two * 1.5': '3', '1 / 0': 'Infinity', '(0 - 7) % 4': '-3' }, state);
  assertWrites({ 'word + 1': '', 'true + 1': '', 'list * 2': '', 'gone - 1': '', 'null + 1 == null': 'true' }, state);
});

test('entities in an attribute are decoded before the expression is read', () => {
  assert.equal(page('<p title="{{n &lt; 2 &amp;&amp; &quot;few&quot;}}">', { n: 1 }), '<p title="few">');
});

test('what is not an expression is refused', () => {
  const sources = ['', 'a.', 'a..b', '(a', 'a)', 'a = 1', 'a ? b', 'a & b', 'a[0]', 'a.b()', '1 2'];
  assertRefused(
    'invalid-expression',
    sources.map((source) => `{{${source}}}`),
  );
});

test('the built-in helpers change case, write JSON and encode for a URL', () => {
  const state = { field: 'date_of_birth', word: 'Straße', data: { a: ['<', null] }, query: 'a&b=c?#+😀' };
  const expected = {
    'titleCase field': 'Date Of Birth',
    'upper word': 'STRASSE',
    'json data': '{"a":["<",null]}',
    'json word': '"Straße"',
    'urlEncode query': encodeURIComponent(state.query),
    'upper gone': '',
  };
  assertWrites(expected, state);
});

test('a helper call stands in parentheses inside an expression', () => {
  assert.equal(page('<if condition="(lower name) == \'ada\'">yes</if>', { name: 'ADA' }), 'yes');
});

test('a user helper receives its arguments as JavaScript values', () => {
  const calls = [];
  const helpers = { record: (...values) => void calls.push(values) };
  const state = { user: { name: 'Ada', tags: ['a'] }, n: 2 };
  for (const given of [state, JSON.stringify(state)]) {
    page("{{record user 'text' 1.5 true null gone (n + 1)}}", given, { helpers });
    assert.deepEqual(calls.pop(), [state.user, 'text', 1.5, true, null, undefined, 3]);
  }
});

test("a user helper's result is escaped like any value", () => {
  const helpers = { echo: (value) => value };
  const state = { tag: '<b>', url: 'javascript:go()' };
  const html = page('<a href="{{echo url}}">{{echo tag}}{{{echo tag}}}</a>', state, { helpers });
  assert.equal(html, '<a href="about:invalid">&lt;b&gt;<b></a>');
});

test('user helpers nest, take loop values, and feed conditions and loops', () => {
  const helpers = { double: (n) => n * 2, rows: (count) => Array.from({ length: count }, (_, id) => ({ id })) };
  const source = '{{#each (rows n) as |row|}}{{#if (double row.id)}}{{double (double @index)}},{{/if}}{{/each}}';
  assert.equal(page(source, { n: 3 }, { helpers }), '4,8,');
});

test('what a helper throws comes back as the same object, and only if the output reaches it', () => {
  const failure = new RangeError('no such currency');
  const helpers = {
    money() {
      throw failure;
    },
  };
  const source = '<if condition="shown">{{money price}}</if>';
  assert.equal(page(source, { shown: false }, { helpers }), '');
  assert.throws(
    () => page(source, { shown: true }, { helpers }),
    (error) => error === failure,
  );
});

test('a bare name calls a helper only if that declares no arguments', () => {
  const helpers = { year: () => 2026, date: (value) => `[${value}]` };
  const html = renderTemplate('{{year}} {{(year) + 1}} {{date}} {{date date}}', { date: 'today' }, { helpers });
  assert.equal(html, '2026 2027 today [today]');
});

test('a default or a rest parameter is an argument too, so such a helper hides no value', () => {
  const helpers = { url: (path = home()) => path, list: (...parts) => parts.join(), now: Date.now };
  const home = () => '/';
  const html = renderTemplate('{{url}} {{list}} {{(now) > 0}}', { url: 'a', list: 'b' }, { helpers });
  assert.equal(html, 'a b true');
});
