// How component styles reach a page, and design tokens.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { build, compile, Protocol, renderSync } from '@webui/node';
import { coded } from '../support/errors.js';
import { temporaryFolder } from '../support/folder.js';
import { countOf } from './support/responses.js';

const files = {
  'index.html': `<head></head><body><x-card></x-card><x-card></x-card><if condition="open"><x-menu></x-menu></if>
    <route path="other" component="x-other" /></body>`,
  'x-card.html': '<p>Card</p>',
  'x-card.css': 'p{color:teal}',
  'x-menu.html': '<p>Menu</p>',
  'x-menu.css': 'p{color:navy}',
  'x-other.html': '<p>Other</p>',
  'x-other.css': 'p{color:red}',
};
const built = (t, options, changes) => build({ appDir: temporaryFolder(t, { ...files, ...changes }), ...options });
const root = '<template shadowrootmode="open"';

describe("css: 'link'", () => {
  test('puts a link first in each shadow root, and gives the files', async (t) => {
    const { protocol, cssFiles } = await built(t);
    assert.equal(countOf(renderSync(protocol), `${root}><link rel="stylesheet" href="/x-card.css"><p>`), 2);
    assert.deepEqual(cssFiles, {
      'x-card.css': 'p{color:teal}',
      'x-menu.css': 'p{color:navy}',
      'x-other.css': 'p{color:red}',
    });
  });

  test('preloads in the head the styles that the page can reach', async (t) => {
    const [head] = renderSync((await built(t)).protocol).split('</head>');
    const preloads = [...head.matchAll(/<link rel="preload" href="(.*?)" as="style">/g)].map(([, href]) => href);
    assert.deepEqual(preloads, ['/x-card.css', '/x-menu.css']);
  });

  test('names a file by the hash of its content, under a public base', async (t) => {
    const options = { cssFileName: 'css/[name]-[hash].[ext]', cssPublicBase: 'https://cdn.example/v1/' };
    const { protocol, cssFiles } = await built(t, options);
    const [card, menu] = Object.keys(cssFiles);
    assert.match(card, /^css\/x-card-[0-9a-f]{8}\.css$/);
    assert.ok(renderSync(protocol).includes(`<link rel="stylesheet" href="https://cdn.example/v1/${card}">`));

    const changed = Object.keys((await built(t, options, { 'x-card.css': 'p{}' })).cssFiles);
    assert.deepEqual([changed[0] === card, changed[1] === menu], [false, true]);
  });

  test('refuses a file name that is shared, or leads out of the folder', async (t) => {
    for (const cssFileName of ['all.css', '../[name].css', '[nmae].[hash]']) {
      await assert.rejects(built(t, { cssFileName }), coded('invalid-option'));
    }
  });
});

describe("css: 'style'", () => {
  test('puts a style first in each shadow root', () => {
    assert.equal(countOf(renderSync(compile(files)), `${root}><style>p{color:teal}</style><p>`), 2);
  });

  test('lets no stylesheet end its element', () => {
    const html = renderSync(compile({ ...files, 'x-card.css': 'p::after{content:"</STYLE><b>"}' }));
    assert.equal(countOf(html.toLowerCase(), '</style'), 2);
  });
});

describe("css: 'module'", () => {
  const protocol = compile(files, { css: 'module' });

  test('sends a style once, in the first instance, and names it on each root', () => {
    const html = renderSync(protocol);
    assert.ok(html.includes(`<body><x-card><style type="module" specifier="x-card">p{color:teal}</style>${root}`));
    assert.deepEqual([countOf(html, 'teal'), countOf(html, `${root} shadowrootadoptedstylesheets="x-card">`)], [1, 2]);
    assert.deepEqual([countOf(html, '<script'), countOf(html, 'navy')], [1, 0]);
  });

  test('under a plugin, sends those of reachable components before the end of the body', () => {
    const html = renderSync(protocol, {}, { plugin: 'webui' });
    assert.match(html, /<\/webui-route>.*<style type="module" specifier="x-menu">.*<\/body>$/s);
    assert.deepEqual(
      ['teal', 'navy', 'color:red'].map((text) => countOf(html, text)),
      [1, 1, 0],
    );
  });
});

for (const css of ['link', 'style', 'module']) {
  test(`with css: '${css}', every script, style and link that is added has the nonce`, async (t) => {
    const { protocol } = await built(t, { css });
    for (const plugin of [undefined, 'webui', 'fast-v3']) {
      const tags = renderSync(protocol, {}, { plugin, nonce: 'a"b' }).match(/<(script|style|link)\b[^>]*>/g);
      assert.deepEqual(
        tags.filter((tag) => !tag.includes(' nonce="a&quot;b"')),
        [],
      );
    }
  });
}

describe('tokens', () => {
  const tokensOf = (css, changes) => compile({ ...files, 'x-card.css': css, ...changes }).tokens;
  const cases = {
    'are what var() reads, sorted and once each': ['p{a:var(--z) var(--b);c:VAR( --z )}', ['b', 'z']],
    'may stand in fallbacks, functions and nested rules': [
      '@media print{p{&>b{a:calc(var(--a,var(--b))*2)}}}',
      ['a', 'b'],
    ],
    'may stand in plain parentheses': ['p{a:calc((var(--a) + 1px) * (2 * (var(--b))))}', ['a', 'b']],
    'are not in comments, strings or URLs': ['/* var(--a) */p{content:"var(--b)";c:url("var(--c)")}', []],
    'are not those that a style defines': [':host{--a:var(--b)}@property --c{}p{x:var(--a) var(--c)}', ['b']],
    'are not defined by a query': ['@supports (--a:1){@container style(--b:1){p{x:var(--a) var(--b)}}}', ['a', 'b']],
  };
  for (const [rule, [css, tokens]] of Object.entries(cases)) test(rule, () => assert.deepEqual(tokensOf(css), tokens));

  test('come from style elements too, and are saved with the protocol', () => {
    const protocol = compile('<style>:root{--own:1}p{a:var(--own) var(--text)}</style>');
    assert.deepEqual(Protocol.from(protocol.toBytes()).tokens, ['text']);
  });
});

describe('a theme', () => {
  const themed = {
    'index.html': '<style>:root{/*{{{tokens.light}}}*/}.dark{/*{{{tokens.dark}}}*/}</style>',
    'x-card.css': 'p {\n  color: var(--text);\n  margin: var(--gap, 0);\n}',
  };
  const theme = { light: { text: 'var(--ink)', ink: 'black', unused: 'red' }, dark: { text: 'white', gap: 4 } };
  const expected = '<style>:root{--ink: black; --text: var(--ink);}.dark{--gap: 4; --text: white;}</style>';

  test('gives just the tokens that are used, and those that their values use', async (t) => {
    const { protocol, warnings } = await built(t, { theme }, themed);
    assert.deepEqual([renderSync(protocol), warnings], [expected, []]);
  });

  test('may be a JSON file', async (t) => {
    const file = join(temporaryFolder(t, { 'theme.json': JSON.stringify(theme) }), 'theme.json');
    assert.equal(renderSync((await built(t, { theme: file }, themed)).protocol), expected);
  });

  test('warns of a token that has neither a value nor a fallback', async (t) => {
    const { warnings } = await built(t, { theme: { light: { txet: 'black' } } }, themed);
    const found = warnings.map(({ code, file, line, column }) => ({ code, file, line, column }));
    assert.deepEqual(found, [{ code: 'missing-token', file: 'x-card.css', line: 2, column: 10 }]);
  });

  test('cannot end the style element', async (t) => {
    const { protocol } = await built(t, { theme: { light: { text: '</style><b>' } } }, themed);
    assert.equal(countOf(renderSync(protocol), '</style'), 1);
  });

  test('may come from the state instead', async (t) => {
    const html = renderSync((await built(t, {}, themed)).protocol, { tokens: { light: '--text: black;' } });
    assert.equal(html, '<style>:root{--text: black;}.dark{}</style>');
  });
});
