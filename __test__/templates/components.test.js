// Finding components, passing values to them, and writing them in shadow or light DOM.

import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { buildSync, compile, renderSync } from '@webui/node';
import { assertSamePage, attributeOf, elementsOf, textOf } from './support/parsed.js';
import { builtPage, inFolder, page, shadowRoot } from './support/rendering.js';

const LIGHT = { dom: 'light' };
const withCard = (use, card) => ({ 'index.html': use, 'x-card.html': card });

test('a component is found anywhere under the app folder, with the style beside it', () => {
  const files = { 'index.html': '<x-card></x-card>', 'a/b/x-card.html': 'x', 'a/b/x-card.css': 'p{top:0}' };
  assert.equal(builtPage(files), `<x-card>${shadowRoot('<style>p{top:0}</style>x')}</x-card>`);
});

test('dot folders and node_modules are not scanned', () => {
  const source = '<x-a></x-a><x-b></x-b>';
  assert.equal(builtPage({ 'index.html': source, '.old/x-a.html': 'a', 'ui/node_modules/x-b.html': 'b' }), source);
});

test('symbolic links are followed, without looping', { skip: process.platform === 'win32' }, () => {
  const files = { 'app/index.html': '<x-a></x-a><x-b></x-b>', 'app/x-a.html': 'a', 'kit/x-b.html': 'b' };
  const html = inFolder(files, (folder) => {
    const appDir = join(folder, 'app');
    symlinkSync(join(folder, 'kit'), join(appDir, 'kit'));
    symlinkSync(appDir, join(appDir, 'again'));
    return renderSync(buildSync({ appDir }).protocol);
  });
  assert.equal(textOf(html), 'ab');
});

test('the components option adds folders outside the app', () => {
  const html = inFolder({ 'app/index.html': '<x-b></x-b>', 'kit/x-b.html': 'b' }, (folder) => {
    return renderSync(buildSync({ appDir: join(folder, 'app'), components: [join(folder, 'kit')] }).protocol);
  });
  assert.equal(html, `<x-b>${shadowRoot('b')}</x-b>`);
});

test('a component tag matches in any letter case', () => {
  assert.equal(textOf(page(withCard('<X-Card NAME="Ada"></x-CARD>', '{{name}}'))), 'Ada');
});

test('a component must be closed', () => {
  assert.throws(() => compile(withCard('<p>\n<x-card>', 'a')), { code: 'unclosed-directive', line: 2 });
});

test('a file that is one <template> is the shadow root, with whitespace around it or not', () => {
  const html = page(withCard('<x-card></x-card>', '\n<template shadowrootmode="closed">a</template>\n'));
  assertSamePage(html, '<x-card><template shadowrootmode="closed">a</template></x-card>');
});

test('a file with two <template> elements is ordinary content', () => {
  const content = '<template>a</template><template>b</template>';
  assert.equal(page(withCard('<x-card></x-card>', content)), `<x-card>${shadowRoot(content)}</x-card>`);
});

test('<f-template> names the tag, and its <template> becomes an open shadow root', () => {
  const files = {
    'index.html': '<my-note></my-note><note-file></note-file>',
    'note-file.html': '<f-template name="my-note">\n  <template @click="{go()}">a</template>\n</f-template>\n',
  };
  assertSamePage(page(files), `<my-note>${shadowRoot('a')}</my-note><note-file></note-file>`);
});

test('an attribute whose value is missing still hides the state', () => {
  const files = withCard('<x-card title="{{gone}}"></x-card><x-card :title="{{gone}}"></x-card>', '[{{title}}]');
  assert.equal(textOf(page(files, { title: 'state' })), '[][]');
});

test("a component's children see the caller's loop variables", () => {
  const files = withCard('<for each="x in xs"><x-card x="own">{{x}}</x-card></for>', '<slot></slot>');
  for (const options of [{}, LIGHT]) assert.equal(textOf(page(files, { xs: [1, 2] }, options)), '12');
});

test("a component sees neither its caller's {{#with}} nor its loop facts", () => {
  const use = '{{#each xs}}{{#with user}}<x-card></x-card>{{/with}}{{/each}}';
  assert.equal(textOf(page(withCard(use, '[{{name}}{{$index}}]'), { xs: [1], user: { name: 'Ada' } })), '[]');
});

test('a whole binding keeps its type, and is written unless it is an array or an object', () => {
  const files = withCard('<x-card value="{{v}}"></x-card>', '{{json value}}');
  const results = [5, '5', false, '[1]', [1], { a: 1 }].map((v) => {
    const html = page(files, { v });
    return [textOf(html), attributeOf(html, 'value')];
  });
  assert.deepEqual(results, [
    ['5', '5'],
    ['"5"', '5'],
    ['false', 'false'],
    ['"[1]"', '[1]'],
    ['[1]', undefined],
    ['{"a":1}', undefined],
  ]);
});

test('an attribute may hold any expression', () => {
  const files = withCard('<x-card :user="{{guest || owner}}" :next="{{n + 1}}"></x-card>', '{{user.name}} {{next}}');
  assert.equal(textOf(page(files, { owner: { name: 'Ada' }, n: 1 })), 'Ada 2');
});

test('text passed to a component is escaped once, for the place where the component writes it', () => {
  const files = withCard('<x-card to="{{a}}:go()" label="&lt;{{b}}"></x-card>', '<a href="{{to}}">{{label}}</a>');
  const html = page(files, { a: 'javascript', b: '&' });
  assert.ok(html.includes('<a href="about:invalid">&lt;&amp;</a>'), html);
});

test('a JSON attribute can be looped over', () => {
  const use = '<x-card items="[{&quot;n&quot;:1},{&quot;n&quot;:2}]"></x-card>';
  assert.equal(textOf(page(withCard(use, '<for each="item in items">{{item.n}}</for>'))), '12');
});

test('a bound data attribute is in dataset, and is written', () => {
  const html = page(withCard('<x-card data-user-id="{{id}}"></x-card>', '{{dataset.userId}}'), { id: 7 });
  assert.equal(html, `<x-card data-user-id="7">${shadowRoot('7')}</x-card>`);
});

test('components may use each other in turn, as deep as the data goes', () => {
  const files = {
    'index.html': '<x-odd :node="{{list}}"></x-odd>',
    'x-odd.html': 'o<if condition="node.next"><x-even :node="{{node.next}}"></x-even></if>',
    'x-even.html': 'e<if condition="node.next"><x-odd :node="{{node.next}}"></x-odd></if>',
  };
  let list = {};
  for (let length = 1; length < 100; length++) list = { next: list };
  for (const state of [{ list }, JSON.stringify({ list })]) assert.equal(textOf(page(files, state)), 'oe'.repeat(50));
});

test("in light DOM a component's own <template> is not written", () => {
  const files = withCard('<x-card></x-card>', '<template shadowrootmode="open"><p>a</p></template>');
  assert.equal(page(files, {}, LIGHT), '<x-card><p>a</p></x-card>');
});

test('in light DOM a slot can be handed on to another component', () => {
  const files = { ...withCard('<x-card>a</x-card>', '<x-box><slot></slot></x-box>'), 'x-box.html': '[<slot></slot>]' };
  assert.equal(page(files, {}, LIGHT), '<x-card><x-box>[a]</x-box></x-card>');
});

test('in light DOM the style is scoped to the tag and sent once', () => {
  const files = {
    ...withCard('<for each="x in xs"><x-card></x-card></for><x-card></x-card>', '<p>a</p>'),
    'x-card.css': ':host { display: block } p { color: red }',
  };
  const styles = elementsOf(page(files, { xs: [1, 2] }, LIGHT)).filter(({ tagName }) => tagName === 'style');
  assert.equal(styles.length, 1);
  const css = styles[0].childNodes[0].value;
  assert.match(css, /x-card[^}]*display: ?block/);
  assert.match(css, /x-card.*\bp ?\{ ?color: ?red/s);
  assert.doesNotMatch(css, /:host/);
});

test("a component's CSS cannot end its <style>", () => {
  const files = { ...withCard('<x-card></x-card>', ''), 'x-card.css': 'p::after { content: "</style><b>" }' };
  assert.deepEqual(
    elementsOf(page(files)).map(({ tagName }) => tagName),
    ['x-card', 'template', 'style'],
  );
});

test('a style or a script beside the root template goes into the shadow root', () => {
  const [style, script] = ['<style>p { color: red }</style>', '<script type="module" src="/card.js"></script>'];
  for (const start of ['<template>', '<template @close="{closed()}">', '<template shadowrootmode="open">']) {
    const html = page(withCard('<x-card />', `${style}\n${start}<p>{{a}}</p></template>\n${script}\n`), { a: 1 });
    assert.equal(html, `<x-card>${shadowRoot(`${style}<p>1</p>${script}`)}</x-card>`);
  }
});

test('a template with an id stays an inert element for the script beside it', () => {
  const card = '<template id="row"><p></p></template><script>use()</script>';
  assert.equal(page(withCard('<x-card />', card)), `<x-card>${shadowRoot(card)}</x-card>`);
});
