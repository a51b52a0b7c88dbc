// How bindings are written, and how paths read the state.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { attributeOf, textOf } from './support/parsed.js';
import { page } from './support/rendering.js';

test('markup that is no binding, directive or component reaches the output as it was written', () => {
  const sources = [
    "<P CLASS = a  Title='b'\n\thidden>x</P >",
    '<?xml version="1.0"?><!doctype HTML><![CDATA[ a ]]><!---->',
    '</div></span><b><i>x</b></i>',
    '&copy; &#x41; &nosuch; & a<3 { a } }} \\ \\{',
    '<form><iframe></iframe><format></format><iffy a=1 a=2>',
    '<template><slot name="a"></slot></template>',
  ];
  for (const source of sources) assert.equal(page(source), source);
});

test('an attribute with a binding is always quoted', () => {
  assert.equal(page('<p id={{a}} class=x-{{a}}>', { a: '' }), '<p id="" class="x-">');
});

test('a quote, a space or a > inside braces ends neither the attribute nor the tag', () => {
  const html = page('<p title="{{n > 1 ? "a b" : \'c\'}}" id={{n > 1 ? "d" : "e"}}>x</p>', { n: 2 });
  assert.equal(html, '<p title="a b" id="d">x</p>');
});

test('template comments are dropped from text, from attributes and from between them', () => {
  const html = page('<p title="a{{! b }}c" {{!-- id="{{d}}" --}}>e{{! <if> }}f</p>');
  assert.match(html, /^<p title="ac" ?>ef<\/p>$/);
});

test('a backslash makes braces literal in an attribute too', () => {
  assert.equal(page('<p title="\\{{a}}">', { a: 1 }), '<p title="{{a}}">');
});

test('<verbatim> leaves the braces in attributes and blocks alone', () => {
  const inside = '<p title="{{a}}">{{#if}}{{{b}}}{{! c }}</p>';
  assert.equal(page(`<verbatim>${inside}</verbatim>{{a}}`, { a: 1 }), `${inside}1`);
});

test('undefined writes nothing', () => {
  assert.equal(page('[{{a}}][{{{a}}}]', { a: undefined }), '[][]');
});

test('numbers that JSON cannot hold are written as JavaScript writes them', () => {
  const values = [Number.NaN, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, -0, 5e-324, -(2 ** 31), 2 ** 53];
  assert.equal(page('<for each="n in values">{{n}} </for>', { values }), `${values.join(' ')} `);
});

test('a big integer is written exactly', () => {
  assert.equal(page('{{n}}', { n: -(10n ** 30n) - 1n }), '-1000000000000000000000000000001');
  assert.equal(page('{{n}}', '{"n":-1000000000000000000000000000001}'), '-1000000000000000000000000000001');
});

test('an object with toJSON is written as its result', () => {
  const state = { date: new Date(0), money: { toJSON: () => '5 <EUR>' }, pair: { toJSON: () => [1, 2] } };
  assert.equal(textOf(page('{{date}} {{money}} {{pair}}', state)), '1970-01-01T00:00:00.000Z 5 <EUR> [1,2]');
});

test('triple braces write an object as JSON, unescaped', () => {
  assert.equal(page('{{{o}}}', { o: { a: '<b>' } }), '{"a":"<b>"}');
});

test('a name may hold letters of any script, digits, _, $ and -', () => {
  const state = { 名前: 1, $a_1: 2, a: { '2nd': 3, '-b': 4 }, 'x-y': 5 };
  assert.equal(page('{{名前}}{{$a_1}}{{a.2nd}}{{a.-b}}{{x-y}}', state), '12345');
});

test('the first name of a path cannot start with a digit', () => {
  assert.throws(() => page('{{2nd}}'), { code: 'invalid-expression' });
});

test('JSON text means what JSON.parse makes of it', () => {
  const source = '{{a}} {{o}} <for each="v in o">{{$key}}={{v}};</for> {{n}} {{p.x}}{{p.y}} {{é}}';
  const json = `{"a":1, "a":2, "o":{"b":1,"10":2,"2":3,"b":4,"01":1.50}, "n":1E3,
    "p":{"x":1}, "p":{"y":2}, "\\u00e9":"\\ud83d\\ude00\\ud83d"}`;
  assert.equal(page(source, json), page(source, JSON.parse(json)));
});

test('getters and class instances are read', () => {
  class Order {
    #cents = 250;
    id = 7;
    get total() {
      return this.#cents / 100;
    }
  }
  assert.equal(page('{{order.id}} {{order.total}}', { order: new Order() }), '7 2.5');
  assert.equal(page('{{id}} {{total}}', new Order()), '7 2.5');
});

test('functions count as missing, and are not called', () => {
  const state = { go: () => assert.fail('called'), list: [1], text: 'a' };
  const source = '[{{go}}{{go.name}}{{list.map}}{{text.trim}}]{{go == null}}';
  assert.equal(page(source, state), '[]true');
});

test('constructor, __proto__ and toString are read when they are plain own data', () => {
  const json = '{"car":{"constructor":"a","__proto__":"b","toString":"c"}}';
  const source = '{{car.constructor}}{{car.__proto__}}{{car.toString}}';
  assert.equal(page(source, json), 'abc');
  assert.equal(page(source, JSON.parse(json)), 'abc');
});

test('an object with no prototype is read like any other', () => {
  assert.equal(page('{{o.a}}{{o.valueOf}}', { o: Object.assign(Object.create(null), { a: 1 }) }), '1');
});

test('a boolean attribute follows the truth of its value', () => {
  const checked = (value) => attributeOf(page('<input ?checked="{{value}}">', { value }), 'checked');
  assert.deepEqual(['false', {}, [], 0, undefined].map(checked), ['', '', undefined, undefined, undefined]);
});

test('Vue markup passes through', () => {
  const source = '<li v-for="a in b" v-bind:id="a.id" :key="a.id" @click.stop="go(a)" #item="{ a }"></li>';
  assert.equal(page(source), source);
});
