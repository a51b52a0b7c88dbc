// Input past each limit, and small input that could expand without bound. Each case builds its
// input, and returns the action to measure.

import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync, compile, Protocol, render, renderSync, renderToBuffer } from '@webui/node';
import { inFolder, page } from '../../templates/support/rendering.js';

const MIB = 2 ** 20;
const DEEP = 100_000;

const nest = (open, inside, close, depth) => open.repeat(depth) + inside + close.repeat(depth);
const discard = () => {};

function rendering(files, state, options) {
  return () => page(files, state, options);
}

function nestedObject(depth) {
  let value = {};
  for (let level = 1; level < depth; level++) value = { next: value };
  return value;
}

/** Renders `mebibytes` of output with `run`, from a small state. */
function largeOutput(mebibytes, run, wrap = (loop) => loop) {
  const protocol = compile(wrap(`<for each="row in rows">${'x'.repeat(MIB)}</for>`));
  return () => run(protocol, { rows: Array(mebibytes).fill(0) });
}

/** Files `x-0.html` to `x-30.html`, where `link` writes what each has to do with the next. */
function chain(link, last = 'end') {
  const files = { 'x-30.html': last };
  for (let index = 0; index < 30; index++) files[`x-${index}.html`] = link(`x-${index + 1}`);
  return files;
}

/** The whole chain is built and linked, but rendered only if `shown`. */
function expanding(link, { last, state = {}, options } = {}) {
  const files = { ...chain(link, last), 'index.html': `ok<if condition="shown">${link('x-0')}</if>` };
  return rendering(files, state, options);
}

const twice = (tag) => `<${tag}></${tag}><${tag}></${tag}>`;
const doublingText = (tag) => `<include src="${tag}.html" text="{{text}}{{text}}" />`;

/** Each must be `limit-exceeded`, with a message that holds the figure beside it. */
export const pastALimit = {
  'a template over 16 MiB': [16, () => rendering('x'.repeat(16 * MIB + 1))],
  'a template file of 3 GiB': [
    16,
    () => () =>
      inFolder({ 'index.html': '' }, (appDir) => {
        truncateSync(join(appDir, 'index.html'), 3072 * MIB);
        return buildSync({ appDir });
      }),
  ],
  'a nest of 257 directives': [256, () => rendering(nest('<if condition="a">', '', '</if>', 257))],
  'a nest of 100,000 loops': [256, () => rendering(nest('<for each="a in a">', '', '</for>', DEEP))],
  'a nest of 100,000 blocks': [256, () => rendering(nest('{{#with a}}', '', '{{/with}}', DEEP))],
  'a nest of 100,000 blocks in an attribute': [
    256,
    () => rendering(`<p title="${nest('{{#if a}}', '', '{{/if}}', DEEP)}">`),
  ],
  'a nest of 100,000 components': [
    256,
    () => rendering({ 'index.html': nest('<x-a>', '', '</x-a>', DEEP), 'x-a.html': '' }),
  ],
  'an expression in 257 parentheses': [256, () => rendering(`{{${nest('(', 'a', ')', 257)}}}`)],
  'an expression of 100,000 negations': [256, () => rendering(`{{ ${'!'.repeat(DEEP)}a}}`)],
  'an expression of 100,000 nested calls': [256, () => rendering(`{{${nest('(upper ', 'a', ')', DEEP)}}}`)],
  'a component that follows circular data': [
    256,
    () => {
      const node = {};
      node.kids = [node, node];
      const tree = '<for each="kid in node.kids"><x-tree :node="{{kid}}"></x-tree></for>';
      return rendering({ 'index.html': tree, 'x-tree.html': tree }, { node });
    },
  ],
  'an include that includes itself': [256, () => rendering({ 'index.html': '{{> a}}', 'a.html': 'x{{> a}}' })],
  'JSON state 257 levels deep': [256, () => rendering('{{next}}', JSON.stringify(nestedObject(257)))],
  'JSON state 100,000 levels deep': [256, () => rendering('{{a}}', `{"a":${nest('[', '', ']', DEEP)}}`)],
  'an object 100,000 levels deep, written as JSON': [256, () => rendering('{{next}}', nestedObject(DEEP))],
  'a protocol over 256 MiB': [256, () => () => Protocol.from(new Uint8Array(256 * MIB + 1))],
  'JSON text over 256 MiB': [256, () => rendering('{{a}}', '{}'.padEnd(256 * MIB + 1))],
  'JSON bytes over 256 MiB': [256, () => rendering('{{a}}', Buffer.alloc(256 * MIB + 1, ' '))],
  'a boundary that holds back over 64 MiB': [
    64,
    () => {
      const stream = (protocol, state) => render(protocol, { ...state, late: Promise.resolve() }, discard);
      return largeOutput(4096, stream, (loop) => `<boundary>{{late}}${loop}<fallback>…</fallback></boundary>`);
    },
  ],
  'a string of over 512 MiB from renderSync': [512, () => largeOutput(4096, renderSync)],
  'a string of over 512 MiB from render': [512, () => largeOutput(4096, render)],
  'a buffer of over 512 MiB': [512, () => largeOutput(4096, renderToBuffer)],
};

/** Each must give `ok`. */
export const withinTheLimits = {
  'a template of 16 MiB': () => rendering(`ok{{!${' '.repeat(16 * MIB - 7)}}}`),
  'a nest of 256 directives': () => rendering(nest('<if condition="a">', 'ok', '</if>', 256), { a: true }),
  'a nest of 250 loops': () => rendering(nest('{{#each @root.a}}', '{{b}}', '{{/each}}', 250), { a: [{}], b: 'ok' }),
  'an expression in 250 parentheses': () => rendering(`{{${nest('(', 'a', ')', 250)}}}`, { a: 'ok' }),
  'JSON state 256 levels deep': () => rendering("{{(json next) && 'ok'}}", JSON.stringify(nestedObject(256))),
  'a nest of 100,000 plain elements': () => rendering(`ok<if condition="a">${nest('<b>', '', '</b>', DEEP)}</if>`),
  'a streamed page of 2 GiB': () =>
    largeOutput(2048, async (protocol, state) => {
      const { bytes } = await render(protocol, state, discard, { chunkSize: MIB / 4, offload: 'never' });
      return bytes === 2048 * MIB ? 'ok' : `${bytes} bytes`;
    }),
  'a chain of components that each use the next twice': () => expanding(twice),
  'a chain of components that each use the next twice, in light DOM': () =>
    expanding(twice, { options: { dom: 'light' } }),
  'a chain of includes that each use the next twice': () => expanding((tag) => `{{> ${tag}}}{{> ${tag}}}`),
  'a chain of components that each pass on two different paths': () =>
    expanding((tag) => `<${tag} :node="{{node.left}}" /><${tag} :node="{{node.right}}" />`, { last: '{{node.name}}' }),
  'a chain of layouts that each write their slot twice': () =>
    expanding((tag) => `<include src="${tag}.html"><slot></slot><slot></slot></include>`, { last: '<slot></slot>' }),
  'a chain of includes that each double an attribute': () => expanding(doublingText, { last: '{{text}}' }),
  'a chain of components that each use an attribute twice in an expression': () =>
    expanding((tag) => `<${tag} :n="{{n + n}}" />`, { last: '{{n}}' }),
};

/** Each may be rendered or refused as `limit-exceeded`, but must not crash or take long. */
export const extreme = {
  'a sum of 100,000 terms': () => rendering(`{{a${' + a'.repeat(DEEP)}}}`, { a: 1 }),
  'a choice of 100,000 alternatives': () => rendering(`{{${'a ? 1 : '.repeat(DEEP)}2}}`),
  'a path of 100,000 names': () => rendering(`{{a${'.a'.repeat(DEEP)}}}`),
  'a condition with 10,000 else branches': () =>
    rendering(`<if condition="a"></if>${'<else if="a"></else>'.repeat(10_000)}`),
  'a tag with 50,000 attributes': () => {
    const attributes = Array.from({ length: 50_000 }, (_, index) => `a${index}="1"`).join(' ');
    return rendering({ 'index.html': `<x-a ${attributes} />`, 'x-a.html': '{{a7}}' });
  },
  'a JSON attribute 100,000 levels deep': () =>
    rendering({ 'index.html': `<x-a list="${nest('[', '', ']', DEEP)}" />`, 'x-a.html': '{{list.length}}' }),
  'a style 100,000 levels deep, scoped to its tag': () => {
    const files = { 'index.html': '<x-a />', 'x-a.html': '', 'x-a.css': nest('@media all{', '', '}', DEEP) };
    return rendering(files, {}, { dom: 'light' });
  },
  'an attribute that doubles thirty times while rendering': () =>
    expanding(doublingText, { last: '{{text.length}}', state: { shown: true, text: 'sixteen letters!' } }),
};

/** Each must be reported as the mistake that it is, however often it is repeated. */
export const repeatedMistakes = {
  'unexpected-close': () => rendering('</if>'.repeat(DEEP)),
  'unclosed-binding': () => rendering('{{a '.repeat(DEEP)),
  'unknown-helper': () => rendering('{{shout a}}\n'.repeat(DEEP)),
};
