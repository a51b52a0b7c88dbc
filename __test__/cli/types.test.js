// `webui types`: what TypeScript makes of a state, given the types for its templates.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { root } from '../adapters/support/processes.js';
import { project } from './support/command.js';

/** For each entry: its template, the states that must compile, and those that must not. */
const cases = {
  written: [
    '{{title}} {{user.name}} {{user.first-name}}',
    ["{ title: new Date(), user: Promise.resolve({ name: Promise.resolve('a'), 'first-name': null }) }"],
    ["{ user: { name: 1, 'first-name': 1 } }", "{ title: 1, user: { nmae: 1, 'first-name': 1 } }", '{ title: 1 }'],
  ],
  lists: [
    '<for each="row in rows">{{row.id}}{{$index}}</for>',
    ['{ rows: [{ id: 1 }] }', '{ rows: new Set([{ id: 1 }]) }', '{ rows: cursor() }', '{ rows: { a: { id: 1 } } }'],
    ['{}', '{ rows: [{}] }', '{ rows: [{ di: 1 }] }', "{ rows: 'text' }"],
  ],
  indexed: [
    '{{tags.0}} {{tags.length}} {{name.length}}',
    ["{ tags: ['a'], name: 'b' }"],
    ["{ tags: cursor(), name: 'b' }", "{ name: 'b' }"],
  ],
  pairs: [
    '<for each="pair in map">{{pair.0}}{{pair.1.name}}</for>{{teas.0.name}}<for each="tea in teas">{{tea.id}}</for>',
    ["{ map: new Map([['a', { name: 1 }]]), teas: [{ id: 1, name: 1 }] }"],
    ['{ map: [], teas: [{ id: 1 }] }'],
  ],
  tested: [
    '<if condition="admin && level > 2">x</if><p ?hidden="{{shy}}">{{!flag}}<if condition="user">{{user.name}}</if>',
    ['{}', '{ admin: true, user: null }', '{ user: { name: 1 } }'],
    ['{ amdin: true }', '{ user: {} }'],
  ],
  defaults: [
    "{{nick || 'you'}} {{a.b ? a.b : 'none'}} {{c && c.d}} {{e || f}}",
    ['{ f: 1 }', '{ nick: 1, a: {}, c: { d: 1 }, f: 1 }'],
    ['{}', '{ nik: 1, f: 1 }'],
  ],
  conditional: ['<if condition="on">{{pay.sum}}</if>', ['{ pay: undefined }', '{ pay: { sum: 1 } }'], ['{ on: 1 }']],
  outward: [
    '{{#each teas}}{{name}}{{unit}}{{this.id}}{{../shop}}{{/each}}{{#with box}}{{size}}{{/with}}',
    ['{ teas: [{ id: 1, name: 1 }], unit: 1, shop: 1 }', '{ teas: [{ id: 1, unit: 1 }], shop: 1, box: { size: 1 } }'],
    ['{ teas: [{ name: 1 }], shop: 1 }', '{ teas: [{ id: 1, nmae: 1 }], shop: 1 }', '{ teas: [] }'],
  ],
  passed: [
    '<for each="t in teas"><tea-card :the-tea="{{t}}" note="{{t.note}}" id="{{t.id}}" data-n="1"></tea-card></for>',
    ['{ teas: [{ id: 1, name: 1 }], shop: 1 }'],
    ['{ teas: [{ id: 1 }], shop: 1 }', '{ teas: [{ name: 1 }], shop: 1 }', '{ teas: [] }'],
  ],
  included: [
    '<for each="row in rows"><include src="parts/row.html" size="L">{{row.b}}</include></for>',
    ['{ rows: [{ a: 1, b: 1 }] }'],
    ['{ rows: [{ a: 1 }] }', '{ rows: [{ b: 1 }] }'],
  ],
  recursive: [
    '{{tree.title}}<tree-node :node="{{tree}}"></tree-node>',
    ['{ tree: { title: 1, name: 1, kids: [{ name: 2, kids: [{ name: 3, kids: [{ name: 4 }] }] }] } }'],
    ['{ tree: { title: 1, name: 1, kids: [{ name: 2, kids: [{ nmae: 3 }] }] } }'],
  ],
  nested: ['<x-grid :cells="{{grid}}"></x-grid>', ['{ grid: [[[[]]]] }'], ['{ grid: [[1]] }']],
  partial: [
    '{{#each menu}}{{> parts/item}}{{/each}}',
    ['{ menu: [{ label: 1, items: [{ label: 2, items: [{ label: 3 }] }] }] }'],
    ['{}'],
  ],
  routed: [
    `{{site}}<route path="/" component="x-shell"><route path="" component="x-home" exact />
     <route path="users/:id" component="x-user" query="tab" /></route>`,
    ['{ site: 1, news: 1 }', '{ site: 1, user: { name: 1 } }', "({ site: 1, news: 1 } satisfies T.RoutedRoutes['/'])"],
    ['{ site: 1 }', '{ news: 1 }', "({ site: 1, news: 1 } satisfies T.RoutedRoutes['/users/:id'])"],
  ],
  still: ['nothing', ['{}'], []],
};

const parts = {
  'tea-card.html': '{{theTea.name}}{{shop}}{{dataset.n}}<if condition="note">{{note}}</if>',
  'parts/row.html': '{{row.a}}{{size}}<slot></slot>',
  'parts/item.html': '{{label}}{{#each items}}{{> item}}{{/each}}',
  'tree-node.html': '{{node.name}}<for each="kid in node.kids"><tree-node :node="{{kid}}"></tree-node></for>',
  'x-grid.html': '<for each="cell in cells"><x-grid :cells="{{cell}}"></x-grid></for>',
  'x-shell.html': '<outlet />',
  'x-home.html': '{{news}}',
  'x-user.html': '{{id}}{{tab}}{{user.name}}',
};

test('a missing or misspelt key is a compile error, and what a page can do without is not', (t) => {
  const entries = Object.entries(cases);
  const { webui, at } = project(t, {
    ...parts,
    ...Object.fromEntries(entries.map(([n, [html]]) => [`${n}.html`, html])),
  });
  const written = webui([
    'types',
    '--out',
    'src/state.ts',
    ...entries.flatMap(([name]) => ['--entry', `${name}.html`]),
  ]);
  assert.deepEqual(written, { status: 0, stdout: '', stderr: '' });

  const lines = entries.flatMap(([name, [, good, bad]]) => [
    `const ${name} = await Protocol.load<T.${name[0].toUpperCase()}${name.slice(1)}State>('protocol.bin');`,
    ...good.map((state) => `renderSync(${name}, ${state});`),
    ...bad.map((state) => `// @ts-expect-error\nrenderSync(${name}, ${state});`),
  ]);
  const head = `import { Protocol, renderSync } from '@webui/node';
    import type * as T from './state.js';
    async function* cursor() { yield { id: 1, more: 2 }; }`;
  const source = [head, ...lines].join('\n');
  writeFileSync(at('src/use.mts'), source);
  mkdirSync(at('node_modules/@webui'), { recursive: true });
  symlinkSync(root, at('node_modules/@webui/node'), 'junction');
  const flags = '--strict --noEmit --noUnusedLocals --exactOptionalPropertyTypes --module nodenext --target es2023';
  const args = [join(root, 'node_modules/typescript/bin/tsc'), ...flags.split(' '), 'src/use.mts'];
  const { stdout } = spawnSync(process.execPath, args, { cwd: at('.'), encoding: 'utf8' });
  const withSource = (place, line) => `${place} ${source.split('\n').slice(line - 1, +line + 1)}\n`;
  assert.equal(stdout.replace(/use\.mts\((\d+)/g, withSource), '');
});

test('a protocol gives the types that its folder does, under names that differ', (t) => {
  const { webui } = project(t, { 'a-b.html': '{{a}}', 'a/b.html': '{{b}}', '404.html': '' });
  webui('build --out dist --entry **/*.html');
  const { stdout } = webui('types dist/protocol.bin');
  assert.equal(stdout, webui('types --entry **/*.html').stdout);
  assert.deepEqual(stdout.match(/\w+State/g), ['Page404State', 'ABState', 'AB2State']);
});

test('--out replaces its own file, and no other', (t) => {
  const { webui, at } = project(t, { 'index.html': '{{a}}', 'mine.ts': 'export {};' });
  webui('types --out state.ts');
  writeFileSync(at('index.html'), '{{b}}');
  webui('types --out state.ts');
  assert.match(readFileSync(at('state.ts'), 'utf8'), /b: Value/);
  assert.equal(webui('types --out mine.ts').status, 1);
  assert.equal(readFileSync(at('mine.ts'), 'utf8'), 'export {};');
});

test('thirty components that each use the next one twice take bounded work', (t) => {
  const use = (level, side) => `<x-n${level + 1} :a="{{a.${side}}}"></x-n${level + 1}>`;
  const levels = Array.from({ length: 30 }, (_, level) => [`x-n${level}.html`, use(level, 'l') + use(level, 'r')]);
  const { webui } = project(t, { 'index.html': '<x-n0></x-n0>', ...Object.fromEntries(levels), 'x-n30.html': '{{a}}' });
  assert.equal(webui('types --out state.ts').status, 0);
});
