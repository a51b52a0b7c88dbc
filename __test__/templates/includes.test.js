// Includes, layouts, partials and several entries.

import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { buildSync, compile, renderSync } from '@webui/node';
import { assertSamePage } from './support/parsed.js';
import { errorFrom, inFolder, page } from './support/rendering.js';

test("an include sees its attributes, then the caller's scope", () => {
  const files = {
    'index.html': '<for each="x in xs"><include src="row.html" name="own" user="{{x}}" /></for>{{name}}',
    'row.html': '{{name}} {{user.id}} {{x.id}} {{$index}} {{site}};',
  };
  assert.equal(page(files, { name: 'state', site: 'S', xs: [{ id: 7 }] }), 'own 7 7 0 S;state');
});

test("a layout's slots are filled from the caller's children, or keep their own content", () => {
  const files = {
    'index.html': '<include src="base.html">a<h1 slot="top">T</h1>b</include>',
    'base.html': '<header><slot name="top">none</slot></header><slot>none</slot><slot name="end">end</slot>',
  };
  assert.match(page(files), /^<header><h1( slot="top")?>T<\/h1><\/header>abend$/);
});

test("slot content is read in the caller's scope", () => {
  const files = {
    'index.html': '<include src="base.html" title="layout">{{title}} {{x}}</include>',
    'base.html': '{{title}}: <for each="x in xs"><slot></slot>;</for>',
  };
  assert.equal(page(files, { title: 'page', x: 'outer', xs: [1, 2] }), 'layout: page outer;page outer;');
});

test('a layout may use another layout', () => {
  const files = {
    'index.html': '<include src="post.html">text</include>',
    'post.html': '<include src="base.html"><article><slot></slot></article></include>',
    'base.html': '<main><slot></slot></main>',
  };
  assert.equal(page(files), '<main><article>text</article></main>');
});

test('src is relative to the including file, or with a leading / to the app folder', () => {
  const files = {
    'index.html': '<include src="./parts/a.html" />',
    'parts/a.html': '<include src="b.html" /><include src="/b.html" /><include src="../b.html" />',
    'parts/b.html': 'near ',
    'b.html': 'top ',
  };
  assert.equal(page(files), 'near top top ');
});

test('an include cannot leave the app folder', () => {
  for (const src of ['../outside.html', '/../outside.html', 'a/../../outside.html', '..\\outside.html']) {
    const files = { 'outside.html': 'private', 'app/index.html': `<include src="${src}" />` };
    const error = inFolder(files, (folder) => errorFrom(() => buildSync({ appDir: join(folder, 'app') })));
    assert.match(error.code, /^(unknown-include|invalid-directive)$/, src);
  }
});

test('a partial takes expressions as arguments, and may be in a folder', () => {
  const files = {
    'index.html': '{{> parts/row user=author total=(n + 1) mark="!"}}',
    'parts/row.html': '{{user.name}} {{total}}{{mark}}',
  };
  assert.equal(page(files, { author: { name: 'Ada' }, n: 1 }), 'Ada 2!');
});

test('a file with a dash in its name is no component once it is included', () => {
  const files = { 'index.html': '<include src="site-nav.html" /><site-nav></site-nav>', 'site-nav.html': 'links' };
  assert.equal(page(files), 'links<site-nav></site-nav>');
  assert.deepEqual(compile(files).components, []);
});

test('a component may use an include, which then sees its attributes', () => {
  const files = {
    'index.html': '<x-card name="Ada"></x-card>',
    'x-card.html': '<include src="line.html" />',
    'line.html': '<p>{{name}}</p>',
  };
  assertSamePage(page(files, {}, { dom: 'light' }), '<x-card name="Ada"><p>Ada</p></x-card>');
});

test('one protocol holds several entries, named by file or by glob', () => {
  const files = { 'home.html': 'home', 'pages/about-us.html': 'about', 'pages/shop.html': 'shop', 'other.html': '' };
  const protocol = compile(files, { entry: ['home.html', 'pages/*.html'] });
  assert.deepEqual(protocol.entries.toSorted(), ['home.html', 'pages/about-us.html', 'pages/shop.html']);
  assert.equal(renderSync(protocol, {}, { entry: 'pages/about-us.html' }), 'about');
  assert.deepEqual(protocol.components, [], 'an entry with a dash in its name is no component');
});

test('a child inside a boundary still goes to its named slot', () => {
  const files = {
    'index.html':
      '<include src="page.html"><boundary><b slot="top">{{a}}</b><catch>failed</catch></boundary></include>',
    'page.html': '<h1><slot name="top"></slot></h1><slot></slot>',
  };
  assert.equal(page(files, { a: 'A' }), '<h1><b slot="top">A</b></h1>');
});

test('a partial between attributes is parsed as attributes of that tag', () => {
  const files = {
    'index.html':
      '<img {{> shared-attributes}}/><a {{#if on}}{{> shared-attributes}}{{/if}}b=1><x-y {{> shared-attributes}}></x-y>',
    'shared-attributes.html': 'src="{{url}}" ?hidden="{{on}}" {{#if on}}onclick="a<b && go({{on}})"{{/if}}\n',
    'x-y.html': '{{hidden}}',
  };
  const rest = 'hidden onclick="a<b && go(true)"';
  assertSamePage(
    page(files, { url: 'data:image/png,', on: true }),
    `<img src="data:image/png," ${rest}><a src="about:invalid" ${rest} b="1">` +
      `<x-y src="about:invalid" ${rest}><template shadowrootmode="open">true</template></x-y>`,
  );
});

test('a partial between attributes is refused if it is more than attributes, or is unsafe there', () => {
  const cases = [
    ['<a {{> a}}>', 'b="1">{{c}}<i', 'invalid-directive', 'index.html'],
    ['<a {{> a}}>', 'b="1', 'invalid-directive', 'index.html'],
    ['<a {{> a b=1}}>', '', 'invalid-directive', 'index.html'],
    ['<a b="{{> a}}">', '', 'invalid-directive', 'index.html'],
    ['<set attributeName="href" {{> a}}>', 'to="{{b}}"', 'invalid-directive', 'index.html'],
    ['<a {{> b}}>', '', 'unknown-include', 'index.html'],
    ['<a {{> a}}>', '{{> a}}', 'invalid-directive', 'a.html'],
    ['<a {{> a}}{{/if}}>', '{{#if b}}', 'unclosed-directive', 'a.html'],
    ['<iframe {{> a}}>', 'srcdoc="{{b}}"', 'unsafe-binding', 'a.html'],
    ['<a {{> a}}>', '{{b}}', 'unsafe-binding', 'a.html'],
  ];
  for (const [index, partial, code, file] of cases) {
    assert.throws(() => compile({ 'index.html': index, 'a.html': partial }), { code, file }, `${index} ${partial}`);
  }
});

test('an attribute that is first read inside a loop leaves the item as it was', () => {
  const protocol = compile({
    'index.html': '<include src="p.html" label="No. {{n + 1}}{{#if n}}{{n * 2 + 1}}{{/if}}" />',
    'p.html': '<for each="r in rows">{{label}}:{{r.name}};</for>',
  });
  const state = { n: 1, rows: [{ name: 'a' }, { name: 'b' }] };
  for (const form of [state, JSON.stringify(state)]) assert.equal(renderSync(protocol, form), 'No. 23:a;No. 23:b;');
});
