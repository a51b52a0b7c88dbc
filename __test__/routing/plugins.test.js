// What the built-in plugins write and refuse, and plugins written in JavaScript.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { compile, render, renderComponentTemplates, renderSync } from '@webui/node';
import { coded, same } from '../support/errors.js';
import { countOf, partialOf, stateIn } from './support/responses.js';

const filesOf = (component, files) => ({ 'index.html': '<x-app></x-app>', 'x-app.html': component, ...files });
const appOf = (component, files) => compile(filesOf(component, files));
const rootIn = (html) => /<template shadowrootmode="open">(.*)<\/template><\/x-app>/s.exec(html)[1];
const loop = appOf('<for each="x in xs"><p id="{{x}}" @click="{go(e)}">{{x}}</p></for>');

describe('a built-in plugin', () => {
  for (const plugin of ['webui', 'fast-v3', 'fast-v2']) {
    test(`${plugin} leaves listeners and refs out of the HTML`, () => {
      const attributes = '@click="{save(e)}" w-ref="{a}" f-ref="{b}" f-slotted="{c}" f-children="{d}"';
      assert.doesNotMatch(rootIn(renderSync(appOf(`<p ${attributes}></p>`), {}, { plugin })), /@click|w-ref|f-[rsc]/);
    });

    test(`${plugin} writes the inventory, state and templates before </body>, or else at the end`, () => {
      const inBody = renderSync(
        appOf('{{a}}', { 'index.html': '<body><x-app></x-app></body>!' }),
        { a: 1 },
        { plugin },
      );
      const [, ending] = renderSync(appOf('{{a}}'), { a: 1 }, { plugin }).split('</x-app>');
      assert.ok(ending.startsWith('<meta name="webui-inventory" content="01">'));
      assert.ok(inBody.endsWith(`</x-app>${ending}</body>!`));
      assert.deepEqual(stateIn(ending), { a: 1 });
    });
  }

  test('webui has its templates in one script, which their text cannot end', () => {
    const protocol = appOf('<x-part></x-part>', { 'x-part.html': '<!-- a --><script>go()</script>' });
    const [, ending] = renderSync(protocol, {}, { plugin: 'webui' }).split('</x-app>');
    const window = {};
    new Function('window', /<script>(.*?)<\/script>/s.exec(ending)[1])(window);
    assert.deepEqual(Object.keys(window.__webui_templates), ['x-app', 'x-part']);
  });

  test('fast-v3 marks bindings, items and elements', () => {
    assert.equal(
      rootIn(renderSync(loop, { xs: ['a'] }, { plugin: 'fast-v3' })),
      '<!--fe:b--><!--fe:r--><p id="a" data-fe="2"><!--fe:b-->a<!--fe:/b--></p><!--fe:/r--><!--fe:/b-->',
    );
  });

  test('fast is fast-v2, which numbers them', () => {
    const html = renderSync(loop, { xs: ['a', 'b'] }, { plugin: 'fast' });
    assert.equal(html, renderSync(loop, { xs: ['a', 'b'] }, { plugin: 'fast-v2' }));
    assert.match(html, /<!--fe-repeat\$\$start\$\$1\$\$fe-repeat--><p id="b" data-fe-c-0-2><!--fe-b\$\$start\$\$2\$\$/);
  });

  test('that the build names is the default, and a render may choose another', () => {
    const protocol = compile(filesOf('{{a}}'), { plugin: 'fast-v3' });
    assert.equal(renderSync(protocol), renderSync(appOf('{{a}}'), {}, { plugin: 'fast-v3' }));
    assert.equal(renderSync(protocol, {}, { plugin: 'webui' }), renderSync(appOf('{{a}}'), {}, { plugin: 'webui' }));
  });

  test('that does not exist is refused, with the nearest name', () => {
    assert.throws(() => renderSync(loop, {}, { plugin: 'fast-3' }), coded('invalid-option', { help: /fast-v/ }));
  });
});

describe('FAST cannot express', () => {
  const refused = {
    'a helper': '{{upper name}}',
    arithmetic: '{{a + 1}}',
    'a condition that needs parentheses': '<if condition="(a || b) && c">x</if>',
    'the position of an item': '<for each="x in xs">{{$index}}</for>',
    'a block with a scope': '{{#with a}}{{b}}{{/with}}',
    'a block in an attribute': '<p class="{{#if a}}b{{/if}}"></p>',
    'a binding in a textarea': '<textarea>{{a}}</textarea>',
    'a binding in code': '<p onclick="go({{a}})"></p>',
    'a loop between the rows of a table': '<table><tbody><for each="x in xs"><tr></tr></for></tbody></table>',
    'triple braces in a condition': '<if condition="a">{{{b}}}</if>',
    'a catch': '<boundary>{{a}}<catch></catch></boundary>',
    'a path that starts with parent': '{{parent.name}}',
    'a property whose name has a capital': '<x-part :theUser="{{a}}"></x-part>',
  };
  for (const [what, template] of Object.entries(refused)) {
    test(what, () => {
      const files = filesOf(`<p>{{a}}</p>\n${template}`, { 'x-part.html': '{{theUser.name}}' });
      const refusal = coded('unsupported-by-plugin', { file: 'x-app.html', line: 2 });
      assert.throws(() => compile(files, { plugin: 'fast-v3' }), refusal);
      assert.throws(() => renderSync(compile(files), {}, { plugin: 'fast-v2' }), refusal);
      assert.throws(() => renderComponentTemplates(compile(files), ['x-app'], { plugin: 'fast-v3' }), refusal);
      renderSync(compile({ ...files, 'index.html': template }), {}, { plugin: 'fast-v3' });
    });
  }
});

test('the browser runtime refuses a listener that is more than a call on paths and literals', () => {
  const build = (listener) => compile(filesOf(`<p></p>\n<a @click="{${listener}}"></a>`), { plugin: 'webui' });
  for (const listener of ['go(n + 1)', 'this.go()', 'open = true']) {
    assert.throws(() => build(listener), coded('unsupported-by-plugin', { file: 'x-app.html', line: 2 }));
  }
  build('go(e.target.value, &quot;a + b&quot;, 1, true, false, null)');
});

test('FAST 2 needs an element around a loop inside a loop', () => {
  const inner = '<for each="y in x">{{y}}</for>';
  const build = (body, plugin) => compile(filesOf(`<for each="x in xs">${body}</for>`), { plugin });
  for (const body of [inner, `<p>a</p><br><if condition="x">${inner}</if>`]) {
    assert.throws(() => build(body, 'fast-v2'), coded('unsupported-by-plugin'));
    build(body, 'fast-v3');
  }
  build(`<p>${inner}${inner}</p>`, 'fast-v2');
});

describe('a plugin in JavaScript', () => {
  test('has a hook at each edge of a binding, condition, loop, item, scope and body', () => {
    const plugin = { element: ({ name, count }) => ` ${name}-${count}` };
    for (const kind of ['binding', 'condition', 'loop', 'item', 'scope', 'body']) {
      plugin[`${kind}Start`] = () => `(${kind} `;
      plugin[`${kind}End`] = () => ')';
    }
    const component = '<if condition="a">y</if><else>n</else><for each="x in xs"><b id="{{x}}">{{x}}</b></for>';
    const protocol = compile(filesOf(component, { 'index.html': '<body><x-app></x-app></body>' }), { dom: 'light' });
    assert.equal(
      renderSync(protocol, { xs: [1] }, { plugin }),
      '<body>(body <x-app x-app-0>(scope (condition )(condition n)(loop (item <b id="1" b-1>(binding 1)</b>)))</x-app>)</body>',
    );
  });

  test('is told where a hook stands', () => {
    const spots = [];
    const plugin = { bindingStart: (spot) => void spots.push(spot) };
    renderSync(
      appOf('{{a}}<if condition="a">{{{b.c}}}</if>{{a + 1}}', { 'index.html': '{{z}}<x-app></x-app>' }),
      {},
      { plugin },
    );
    assert.deepEqual(
      spots.map(({ component, index, depth, name, isRaw }) => [component, index, depth, name, isRaw]),
      [
        [undefined, 0, 0, 'z', false],
        ['x-app', 0, 1, 'a', false],
        ['x-app', 0, 2, 'b.c', true],
        ['x-app', 2, 1, 'a + 1', false],
      ],
    );
  });

  test('writes the position of each item, and the nonce of each render', () => {
    const plugin = { itemStart: ({ position }) => `#${position}`, bodyEnd: ({ nonce }) => `<script${nonce}></script>` };
    const protocol = compile('<for each="x in xs"></for>');
    for (const nonce of ['a', 'b']) {
      assert.equal(renderSync(protocol, { xs: [0, 0] }, { plugin, nonce }), `#0#1<script nonce="${nonce}"></script>`);
    }
    assert.equal(renderSync(protocol, {}, { plugin }), '<script></script>');
  });

  test('is called for the first render alone', () => {
    let calls = 0;
    const plugin = { bindingStart: () => `${++calls}` };
    assert.equal(renderSync(loop, { xs: [1, 2] }, { plugin }), renderSync(loop, { xs: [1, 2] }, { plugin }));
    assert.equal(calls, 1);
  });

  test('that hydrates gets the inventory, the state and its own templates', async () => {
    const plugin = { templates: 'markup', clientTemplate: ({ tag }) => `<template id="${tag}"></template>` };
    const html = renderSync(loop, { xs: [1], secret: 1 }, { plugin });
    assert.deepEqual([stateIn(html), countOf(html, '@click'), countOf(html, 'id="x-app"')], [{ xs: [1] }, 0, 1]);
    assert.deepEqual((await partialOf(loop, {}, { plugin })).templates, ['<template id="x-app"></template>']);
  });

  test('that does not hydrate leaves listeners in place, and sends no state', async () => {
    const html = renderSync(loop, { xs: [1] }, { plugin: {} });
    assert.equal(html, renderSync(loop, { xs: [1] }));
    assert.deepEqual((await partialOf(loop, { xs: [1] }, { plugin: {} })).state, {});
  });

  test('fails the render with what a hook throws, or if it returns no string', async () => {
    const error = new Error('failed');
    const failing = () => {
      throw error;
    };
    await assert.rejects(render(loop, {}, { plugin: { loopStart: failing } }), same(error));
    await assert.rejects(render(loop, {}, { plugin: { loopStart: () => 1 } }), coded('invalid-option'));
    await assert.rejects(render(loop, {}, { plugin: { templates: 'html' } }), coded('invalid-option'));
    await assert.rejects(render(loop, {}, { plugin: { bodyend() {} } }), coded('invalid-option', { help: /bodyEnd/ }));
    assert.equal(await render(loop, {}, { plugin: { marker() {} } }), await render(loop, {}));
  });
});
