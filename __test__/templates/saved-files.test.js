// Files as people and their editors save them give the same page as clean ones, or an error that names the cause.

import assert from 'node:assert/strict';
import { Buffer } from 'node:buffer';
import { test } from 'node:test';
import { assertSamePage, textOf } from './support/parsed.js';
import { builtPage, errorFrom, page, shadowRoot } from './support/rendering.js';

const STATE = { name: 'Ada', xs: [1, 2] };
const APP = {
  'index.html': `<include src="parts/head.html" />
{{#each xs}}
<x-card
  label="café {{this}}"></x-card>
{{/each}}
<if condition="name &&
  xs">東京 😀</if>
<else>none</else>`,
  'parts/head.html': '<h1>Größe {{name}}</h1>',
  'x-card.html': '<template shadowrootmode="open">\n<p>{{label}} é</p>\n</template>\n',
  'x-card.css': 'p::after {\n  content: "→";\n}\n',
};

const BOM = '\ufeff';
const utf16 = (text) => Buffer.from(text, 'utf16le');
const bytes = (text) => Buffer.from(text, 'latin1');
const resaved = (save) => Object.fromEntries(Object.entries(APP).map(([name, text]) => [name, save(text)]));

for (const [form, save] of Object.entries({
  'UTF-8 with a byte-order mark': (text) => BOM + text,
  'little-endian UTF-16 with a byte-order mark': (text) => utf16(BOM + text),
  'big-endian UTF-16 with a byte-order mark': (text) => utf16(BOM + text).swap16(),
})) {
  test(`pages, includes, components and styles may be ${form}`, () => {
    assert.equal(builtPage(resaved(save), STATE), page(APP, STATE));
  });
}

test('a byte-order mark is dropped from text given to compile too', () => {
  const files = resaved((text) => BOM + text);
  assert.equal(page(files, STATE), page(APP, STATE));
});

test('files with CRLF line ends give the same page', () => {
  const files = resaved((text) => text.replaceAll('\n', '\r\n'));
  assertSamePage(builtPage(files, STATE), page(APP, STATE));
});

test('a file may be in the encoding that it declares, and the declaration is rewritten', () => {
  for (const [charset, encoded, text] of [
    ['windows-1252', 'caf\xe9 \x80', 'café €'],
    ['ISO-8859-1', 'caf\xe9', 'café'],
    ['windows-1251', '\xe4\xe0', 'да'],
    // The second byte of this character is that of "{".
    ['Shift_JIS', '\x96\x7b', '本'],
  ]) {
    const html = builtPage({ 'index.html': bytes(`<meta charset="${charset}"><p>${encoded}{{name}}</p>`) }, STATE);
    assert.equal(html.replace('UTF-8', 'utf-8'), `<meta charset="utf-8"><p>${text}Ada</p>`);
  }
});

test('an encoding may be declared with http-equiv', () => {
  const source = '<META HTTP-EQUIV="Content-Type" CONTENT="text/html; charset=windows-1252">caf\xe9';
  assert.match(builtPage({ 'index.html': bytes(source) }), /charset=utf-8">café$/i);
});

test('a byte-order mark outranks the declaration, which is rewritten all the same', () => {
  for (const content of [utf16(`${BOM}<meta charset="utf-16">é`), `${BOM}<meta charset="windows-1252">é`]) {
    assert.match(builtPage({ 'index.html': content }), /^<meta charset="utf-8">é$/i);
  }
});

test('a declaration inside a comment declares nothing', () => {
  const source = '<!-- <meta charset="windows-1252"> -->é';
  assert.equal(builtPage({ 'index.html': source }), source);
});

test('bytes that fit no encoding are invalid-encoding, with the file and the position', () => {
  const error = errorFrom(() => builtPage({ ...APP, 'x-card.html': bytes('<p>\n<b>caf\xe9</b>') }));
  assert.deepEqual([error.code, error.file, error.line, error.column], ['invalid-encoding', 'x-card.html', 2, 7]);
  assert.match(error.help, /UTF-8/i);
});

test('a style in an undeclared code page is invalid-encoding', () => {
  const files = { ...APP, 'x-card.css': bytes('p::after { content: "\xe9" }') };
  assert.throws(() => builtPage(files), { code: 'invalid-encoding', file: 'x-card.css' });
});

test('UTF-16 without a byte-order mark, or cut short, is invalid-encoding', () => {
  for (const content of [utf16('<p>{{name}}</p>'), utf16(`${BOM}<p>a</p>`).subarray(0, -1)]) {
    assert.throws(() => builtPage({ 'index.html': content }), { code: 'invalid-encoding', file: 'index.html' });
  }
});

test('file names and extensions of components may be in upper case', () => {
  const html = builtPage({ 'index.html': '<x-card></x-card>', 'X-Card.HTML': 'a', 'X-CARD.CSS': 'p{top:0}' });
  assert.equal(html, `<x-card>${shadowRoot('<style>p{top:0}</style>a')}</x-card>`);
});

test('folders and files may have spaces and accents in their names', () => {
  const files = {
    'index.html': '<include src="mes pièces/en tête.html" /><x-card></x-card>',
    'mes pièces/en tête.html': 'a',
    'mes pièces/x-card.html': 'b',
  };
  assert.equal(textOf(builtPage(files)), 'ab');
});

test('what file managers and editors leave behind is ignored', () => {
  const binary = bytes('\x00\x05\x16\x07\xff\xfe\x80');
  const litter = {
    '._x-card.html': binary,
    '._x-card.css': binary,
    '__MACOSX/._x-card.html': binary,
    '.DS_Store': binary,
    'Thumbs.db': binary,
    '.x-card.html.swp': binary,
    '.#x-card.html': '<if>',
    'x-card.html~': '<if>',
    'x-card.html.bak': '<if>',
    'x-card - Copy.html': '<if>',
    'x-card (1).html': '<if>',
  };
  assert.equal(builtPage({ ...APP, ...litter }, STATE), page(APP, STATE));
});

test('JSON state read from a file may start with a byte-order mark', () => {
  const json = BOM + JSON.stringify(STATE);
  assert.equal(page('{{name}}', Buffer.from(json)), 'Ada');
  assert.equal(page('{{name}}', json), 'Ada');
});

test('JSON state in a legacy code page is refused', () => {
  assert.throws(() => page('{{name}}', bytes('{"name":"caf\xe9"}')), { code: 'invalid-state' });
});
