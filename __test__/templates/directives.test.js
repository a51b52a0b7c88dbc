// Conditions, loops and Handlebars-style blocks.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { renderTemplate } from '@webui/node';
import { assertSamePage } from './support/parsed.js';
import { assertRefused, page } from './support/rendering.js';

test('directives work in <head>', () => {
  const source = '<head><for each="n in names"><meta name="{{n}}"></for><if condition="x"><base></if></head>';
  assert.equal(page(source, { names: ['a', 'b'] }), '<head><meta name="a"><meta name="b"></head>');
});

test('only directives must be balanced, so one may hold half an element', () => {
  assert.equal(page('<if condition="a"><b></if>x<if condition="a"></b></if>', { a: true }), '<b>x</b>');
});

test('directives that overlap are refused', () => {
  assert.throws(() => page('<if condition="a"><for each="x in xs"></if></for>'), {
    code: /^(unclosed-directive|unexpected-close)$/,
  });
  assert.throws(() => page('{{#if a}}x{{/each}}'), { code: /^(unclosed-directive|unexpected-close)$/ });
});

test('a malformed directive is refused', () => {
  assertRefused('invalid-directive', [
    '<if>x</if>',
    '<for each="xs">x</for>',
    '<f-when>x</f-when>',
    '<include />',
    '<if condition="a">x</if>text<else>y</else>',
    '<if condition="a">x</if><else>y</else><else>z</else>',
    '{{else}}',
    '{{#if a}}x{{else}}y{{else}}z{{/if}}',
  ]);
});

test('whitespace before an <else> is dropped, and kept when none follows', () => {
  assert.equal(page('<if condition="a">1</if>\n  <else>2</else>\n', { a: true }), '1\n');
  assert.equal(page('<for each="x in a">1</for>\n  <else>2</else>'), '2');
  assert.equal(page('<if condition="a">1</if>\n  <p>', { a: true }), '1\n  <p>');
});

test('a loop may be followed by <else if>', () => {
  const source = '<for each="x in xs">{{x}}</for><else if="query">no match</else><else>search</else>';
  assert.deepEqual(
    [{ xs: [1], query: 'a' }, { query: 'a' }, {}].map((state) => page(source, state)),
    ['1', 'no match', 'search'],
  );
});

test('{{#unless}} takes an {{else}}', () => {
  assert.equal(page('{{#unless a}}1{{else}}2{{/unless}}', { a: true }), '2');
});

test('a loop takes any iterable', () => {
  function* count() {
    yield* [1, 2];
  }
  const source = '<for each="x in xs">{{x}}<if condition="!$last">,</if></for><else>none</else>';
  const lists = [new Set([1, 2]), count(), new Uint8Array([1, 2]), new Map([[1, 2]]), new Set()];
  assert.deepEqual(
    lists.map((xs) => page(source, { xs })),
    ['1,2', '1,2', '1,2', '[1,2]', 'none'],
  );
});

test('a loop over an object takes its own entries only, with every loop fact', () => {
  const xs = Object.assign(Object.create({ inherited: 0 }), { a: 1, b: 2 });
  const source = '<for each="x in xs">{{$index}} {{$key}} {{x}} {{$first}} {{$last}};</for>';
  assert.equal(page(source, { xs }), '0 a 1 true false;1 b 2 false true;');
});

test('null and an object with no entries are empty, and run the else', () => {
  for (const xs of [null, {}]) assert.equal(page('<for each="x in xs">x</for><else>none</else>', { xs }), 'none');
});

test('a loop over a string, a number or a boolean is not-iterable', () => {
  for (const xs of ['abc', '', 0, true, false]) {
    assert.throws(() => page('{{#each xs}}x{{/each}}', { xs }), { code: 'not-iterable', message: /xs/ }, `${xs}`);
  }
});

test('loop facts belong to the innermost loop', () => {
  const source = '<for each="row in rows"><for each="x in row">{{$index}}</for>:{{$index}} </for>';
  assert.equal(page(source, { rows: [['a', 'b'], ['c']] }), '01:0 0:1 ');
});

test("key on a loop's first element is not written", () => {
  const html = page('<for each="x in xs">\n<li key="{{x}}" id="a"><b key="{{x}}"></b></li></for>', { xs: [1] });
  assertSamePage(html, '\n<li id="a"><b key="1"></b></li>');
});

test('inside {{#with}}, a name is looked up on the item and then outward', () => {
  const state = { name: 'root', site: 'S', user: { name: 'Ada', team: { size: 3 } } };
  const source = '{{#with user}}{{#with team}}{{size}} {{name}} {{site}} {{../../name}}{{/with}}{{/with}}';
  assert.equal(page(source, state), '3 Ada S root');
});

test('this.name is looked up on the item alone', () => {
  assert.equal(page('{{#each xs}}[{{this.name}}]{{/each}}', { name: 'root', xs: [{ name: 'a' }, {}] }), '[a][]');
});

test('inside {{#each}} with as, a bare name is not looked up on the item', () => {
  assert.equal(page('{{#each xs as |x|}}{{name}}{{/each}}', { name: 'root', xs: [{ name: 'a' }] }), 'root');
});

test('a loop works inside an attribute, between attributes and in <textarea>', () => {
  const state = { xs: ['a', '<'] };
  assert.equal(page('<p class="{{#each xs}}{{this}} {{/each}}">', state), '<p class="a &lt; ">');
  assertSamePage(page('<p {{#each none}}hidden{{else}}id="a"{{/each}}>', state), '<p id="a">');
  assert.equal(page('<textarea>{{#each xs}}{{this}}{{/each}}</textarea>', state), '<textarea>a&lt;</textarea>');
});

test('a block must end in the HTML context that it began in', () => {
  for (const source of [
    '<p title="{{#if a}}x">{{/if}}',
    '{{#if a}}<p title="{{/if}}">',
    '<p {{#if a}}hidden>{{/if}}',
    '<p title="{{#if a}}x" lang="{{/if}}">',
    '{{#if a}}<textarea>{{/if}}</textarea>',
    '<title>{{#if a}}</title>{{/if}}',
  ]) {
    assert.throws(() => page(source), { code: /^(invalid-directive|unclosed-directive|unexpected-close)$/ }, source);
  }
});

test('~ trims beside a block tag, across lines', () => {
  assert.equal(page('a \n {{~#if x~}} \n b \n {{~else~}} c {{~/if~}} \n d', { x: true }), 'abd');
});

test('a block tag that shares its line leaves the line in place', () => {
  assert.equal(page('a {{#if x}}\nb\n{{/if}} c\n', { x: true }), 'a \nb\n c\n');
});

test('minify keeps whitespace in pre, textarea, script and style', () => {
  const kept = ['pre', 'textarea', 'script', 'style'].map((tag) => `<${tag}>\n \n</${tag}>`);
  assert.equal(page(kept.join('\n  '), {}, { minify: true }), kept.join(''));
});

test('renderTemplate renders a source in one call, with the state of that call', () => {
  const source = '{{#each xs}}<i>{{upper this}}</i>{{/each}}';
  assert.equal(renderTemplate(source, { xs: ['a', '<'] }), '<i>A</i><i>&lt;</i>');
  assert.equal(renderTemplate(source, { xs: ['b'] }), '<i>B</i>');
});
