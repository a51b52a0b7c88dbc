// Whatever a string in the state holds, it stays text: it adds no element, attribute, script or URL scheme.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { compile, renderSync } from '@webui/node';
import { attributeOf, elementsOf, outlineOf, textOf } from './support/parsed.js';
import { forSeeds } from './support/random.js';

const PIECES = [
  ...['<', '>', '"', "'", '`', '&', '=', '/', '\\', ' ', '\t', '\n', ';', '{', '}', '(', ')', '$', '*', '-', '!'],
  ...['<i>', '<img src=x onerror=go()>', ' onfocus=go() ', '<!--', '-->', '<![CDATA[', ']]>', '<script>'],
  ...['</script>', '</style>', '</title>', '</textarea>', '</template>', '</noscript>', '</svg>', '</xmp>'],
  ...['&lt;', '&quot;', '&#39;', '&#x3c', '{{a}}', '/*', '*/', '\u2028', '\u2029', 'é', '😀', 'x'.repeat(29)],
];
const URL_PIECES = [
  ...['java', 'JAVA', 'vb', 'script', 'script:', 'javascript:', 'data', 'data:', ':', 'text/html,', 'go()'],
  ...[' ', '\t', '\n', '\r', '\x01', '\x1f', '&#58;', '&colon;', '/', 'https://example.com/'],
];

const PLACES = [
  '<p>{{a}}{{b}}</p>',
  '<p title="{{a}}" lang=\'{{b}}\' id={{a}} class=x{{b}}y>x</p>',
  '<p title="{{#if yes}}{{a}}{{/if}}" {{#if yes}}lang={{b}}{{/if}} id=x>x</p>',
  '<title>{{a}}</title><textarea>{{b}}</textarea>',
  '<noscript><p title="{{a}}">{{b}}</p></noscript><xmp>{{a}}</xmp><iframe>{{b}}</iframe>',
  '<select><option value={{a}}>{{b}}</select><table><tr><td>{{a}}</table>',
  '<svg><title>{{a}}</title><text x="{{a}}">{{b}}</text><style>a{b:/*{{a}}*/}</style></svg>',
  '<math><mi>{{a}}</mi></math><!-- {{b}} -->',
  '<a href="{{a}}" style="color: {{b}}">x</a><img src={{a}}{{b}} alt="">',
  '<button onclick="go(\'{{a}}\', {{b}})" x-data={{json a}} @click=\'go("{{b}}")\'>x</button>',
  '<script>go({{json a}}, {{json list}})</script>',
  '<style>p{color:/*{{a}}*//*{{b}}*/}</style>',
  '<p title="{{upper a}}">{{titleCase b}}{{json a}}{{list}}{{a || b}}</p>',
  '{{#each keyed}}<p title={{@key}}>{{@key}}</p>{{/each}}',
  '<x-card label="{{a}}" data-note="x {{b}}">{{a}}</x-card>',
  '<include src="row.html" label="x {{a}}">{{b}}</include>',
];
const PARTS = {
  'x-card.html': '<p title={{label}}>{{label}}{{dataset.note}}<slot></slot></p>',
  'row.html': '<p title="{{label}}">{{label}}<slot></slot></p>',
};

/** Markup that a binding could complete into a tag or a comment, and what would complete it. */
const UNFINISHED_MARKUP = [
  ['<p>1 <{{! note }}{{a}}></p>', 'i'],
  ['<p>1 < {{~a}}></p>', 'i'],
  ['<p>1 <{{#if yes}}{{a}}{{/if}}></p>', 'i'],
  ['<p>1 <<if condition="yes">{{a}}</if>></p>', 'i'],
  ['<p>{{#if yes}}1 <{{/if}}{{a}}></p>', 'i'],
  ['<p></{{a}}><b></b></p>', 'p'],
  ['<!{{a}}><b></b>', '--'],
  ['<title>1 <{{a}}><b></b></title>', '/title'],
  ['<textarea></text{{a}}><b></b></textarea>', 'area'],
  ['<style>@media (width </*{{a}}*/) { a > b {} } <b></b></style>', '/style '],
];

const hostile = (random, pieces) => random.list(0, 5, () => random.pick(pieces)).join('');
const stateOf = (a, b) => ({ a, b, yes: true, list: [a, { [b]: a }], keyed: { [a]: b } });
const evaluate = (code) => new Function('go', code)((...values) => values);

test('no string changes the elements or attributes of a page', () =>
  forSeeds(80, (random) => {
    const files = { ...PARTS, 'index.html': random.list(1, 4, () => random.pick(PLACES)).join('') };
    const protocol = compile(files, { dom: random.pick(['shadow', 'light']) });
    const expected = outlineOf(renderSync(protocol, stateOf('a', 'b')));
    for (let round = 0; round < 10; round++) {
      const html = renderSync(protocol, stateOf(hostile(random, PIECES), hostile(random, PIECES)));
      assert.equal(outlineOf(html), expected, html);
    }
  }));

test('a binding that could finish a tag is refused, or escaped so that it cannot', () => {
  const isSafe = ([source, completion]) => {
    try {
      const protocol = compile(source);
      const [harmless, completed] = ['1', completion].map((a) => outlineOf(renderSync(protocol, stateOf(a, ''))));
      return completed === harmless;
    } catch (error) {
      return ['unsafe-binding', 'invalid-directive', 'unclosed-directive'].includes(error.code);
    }
  };
  assert.deepEqual(
    UNFINISHED_MARKUP.filter((entry) => !isSafe(entry)),
    [],
  );
});

test('a browser reads back the very string that was written to text or an attribute', () => {
  const protocol = compile('<p title="{{a}}" lang=\'{{a}}\' id={{a}}>{{a}}</p>');
  return forSeeds(300, (random) => {
    const a = hostile(random, PIECES);
    const html = renderSync(protocol, { a });
    const attributes = ['title', 'lang', 'id'].map((name) => attributeOf(html, name));
    assert.deepEqual([textOf(html), ...attributes], [a, a, a, a]);
  });
});

test('code in a handler or a script receives the very string, and runs none of it', () => {
  const handler = compile('<p onclick="return go(\'{{a}}\', &quot;{{a}}&quot;, `{{a}}`, {{a}})"></p>');
  const script = compile('<script>return go({{json a}})</script>');
  return forSeeds(300, (random) => {
    const a = hostile(random, PIECES);
    assert.deepEqual(evaluate(attributeOf(renderSync(handler, { a }), 'onclick')), [a, a, a, a]);
    assert.deepEqual(evaluate(elementsOf(renderSync(script, { a }))[0].childNodes[0].value), [a]);
  });
});

test('a link is replaced exactly when a browser would read a script or data scheme in it', () => {
  const protocol = compile('<a href="{{a}}{{b}}"></a>');
  const base = 'https://example.com/';
  return forSeeds(1000, (random) => {
    const [a, b] = [hostile(random, URL_PIECES), hostile(random, URL_PIECES)];
    if (!URL.canParse(a + b, base)) return;
    const unsafe = ['javascript:', 'vbscript:', 'data:'].includes(new URL(a + b, base).protocol);
    const href = attributeOf(renderSync(protocol, { a, b }), 'href');
    assert.equal(href === 'about:invalid', unsafe, JSON.stringify({ a, b, href }));
  });
});
