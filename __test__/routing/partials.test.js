// Partial responses: what a router is sent, given what the browser has.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { compile, matchRoute, renderComponentTemplates, renderPartial, renderSync } from '@webui/node';
import { coded, same } from '../support/errors.js';
import { failLater, later, never } from '../support/waiting.js';
import { fastTemplatesIn, inventoryIn, partialOf, tagsOf, textOf } from './support/responses.js';

const files = {
  'index.html': `<body><route path="/" component="app-shell">
    <route path="" component="home-page" exact />
    <route path="users/:id" component="user-page" query="tab" pending="wait-note">
      <route path="posts/:post" component="post-page" exact />
    </route>
  </route></body>`,
  'app-shell.html': 'shell <if condition="member"><outlet /></if>',
  'home-page.html': 'home',
  'user-page.html': 'user {{id}}{{tab}} <if condition="isAdmin"><admin-tools></admin-tools></if><outlet />',
  'user-page.css': 'p { color: teal }',
  'post-page.html': 'post {{post}} {{text}}<for each="tag in tags"><tag-chip></tag-chip></for>',
  'admin-tools.html': 'tools',
  'admin-tools.css': 'p { color: red }',
  'tag-chip.html': 'chip',
  'wait-note.html': 'wait',
  'help-dialog.html': '<tag-chip></tag-chip>',
  'zoom-dialog.html': 'zoom',
};
const protocol = compile(files);
const member = { member: true };
const plugin = 'fast-v3';

describe('a partial response', () => {
  test('has the path, the chain, the build and the parameters', async () => {
    const requestPath = '/users/7?tab=a';
    const { inventory: _, ...response } = await partialOf(protocol, member, { requestPath });
    assert.deepEqual(response, {
      state: { id: '7' },
      templateStyles: [],
      templates: [],
      path: requestPath,
      chain: matchRoute(protocol, requestPath).chain,
      build: protocol.id,
    });
  });

  test('rejects with no-route for a path that does not match', async () => {
    await assert.rejects(renderPartial(protocol, {}, { requestPath: '/nothing' }), coded('no-route'));
  });

  test('has templates for what the chain can reach, and none of other routes', async () => {
    const { templates, inventory } = await partialOf(protocol, {}, { requestPath: '/users/7/posts/1', plugin });
    const reachable = ['admin-tools', 'app-shell', 'post-page', 'tag-chip', 'user-page', 'wait-note'];
    assert.deepEqual([fastTemplatesIn(templates), tagsOf(protocol, inventory)], [reachable, reachable]);
  });

  test('has script text for the webui plugin, which registers each template', async () => {
    const window = {};
    const { templates } = await partialOf(protocol, {}, { plugin: 'webui' });
    for (const template of templates) new Function('window', template)(window);
    assert.deepEqual(Object.keys(window.__webui_templates), ['app-shell', 'home-page']);
  });

  test('has a module style for each component that is newly sent, with the nonce', async () => {
    const modules = compile(files, { css: 'module' });
    const { templateStyles, inventory } = await partialOf(modules, {}, { requestPath: '/users/7', nonce: 'abc' });
    assert.deepEqual(templateStyles, [
      '<style type="module" specifier="admin-tools" nonce="abc">p { color: red }</style>',
      '<style type="module" specifier="user-page" nonce="abc">p { color: teal }</style>',
    ]);
    assert.deepEqual((await partialOf(modules, {}, { requestPath: '/users/8', inventory })).templateStyles, []);
  });

  test('stops with its signal', async () => {
    const [controller, reason] = [new AbortController(), new Error('left')];
    const response = partialOf(protocol, { member: never() }, { plugin, signal: controller.signal });
    controller.abort(reason);
    await assert.rejects(response, same(reason));
  });
});

describe('the inventory', () => {
  test('of a page covers what was rendered, while its templates cover what is reachable', () => {
    const html = renderSync(protocol, member, { requestPath: '/users/7', plugin });
    assert.deepEqual(tagsOf(protocol, inventoryIn(html)), ['app-shell', 'user-page']);
    assert.deepEqual(fastTemplatesIn(html), ['admin-tools', 'app-shell', 'user-page', 'wait-note']);
  });

  test('of a page leaves out a component that was not rendered, even though its module style is sent', () => {
    const html = renderSync(compile(files, { css: 'module' }), member, { requestPath: '/users/7', plugin });
    assert.deepEqual(tagsOf(protocol, inventoryIn(html)), ['app-shell', 'user-page']);
    assert.ok(html.includes('specifier="admin-tools"'));
  });

  test('keeps a template from being sent twice, and grows', async () => {
    const first = await partialOf(protocol, {}, { plugin });
    const second = await partialOf(protocol, {}, { requestPath: '/users/7', plugin, inventory: first.inventory });
    assert.deepEqual(fastTemplatesIn(second.templates), ['admin-tools', 'user-page', 'wait-note']);
    const third = await partialOf(protocol, {}, { plugin, inventory: second.inventory });
    assert.deepEqual([third.templates, third.inventory], [[], second.inventory]);
  });

  test('has the ninth component in the lowest bit of its second byte', () => {
    assert.equal(protocol.components[8], 'zoom-dialog');
    assert.equal(JSON.parse(renderComponentTemplates(protocol, ['zoom-dialog'])).inventory, '0001');
  });

  test('counts as empty if it is malformed, and never grows past the components', async () => {
    const expected = await partialOf(protocol, {}, { plugin });
    for (const inventory of ['', 'f', 'zz', 'ff ff', '-1', 'ééé', `0000${'ff'.repeat(5000)}`]) {
      assert.deepEqual(await partialOf(protocol, {}, { plugin, inventory }), expected);
    }
  });
});

describe('renderComponentTemplates', () => {
  test('gives the components and those that they use, unless the browser has them', () => {
    const { templates, inventory } = JSON.parse(renderComponentTemplates(protocol, ['help-dialog'], { plugin }));
    assert.deepEqual(fastTemplatesIn(templates), ['help-dialog', 'tag-chip']);
    const again = JSON.parse(renderComponentTemplates(protocol, ['tag-chip'], { plugin, inventory }));
    assert.deepEqual(again, { templateStyles: [], templates: [], inventory });
  });

  test('refuses an unknown tag, and names the nearest', () => {
    const call = () => renderComponentTemplates(protocol, ['help-dialg']);
    assert.throws(call, coded('unknown-component', { help: /help-dialog/ }));
  });
});

describe('with `from`, the server renders', () => {
  const levels = {
    'the first level whose route differs': ['/', '/users/7', 1, 'user 7 '],
    'a level whose parameter differs, with all below it': ['/users/6/posts/1', '/users/7/posts/1', 1, 'user 7 post 1 '],
    'a level whose allowed query differs': ['/users/7?tab=a', '/users/7?tab=b', 1, 'user 7b '],
    'only the innermost level, if the others are the same': ['/users/7/posts/1', '/users/7/posts/2', 2, 'post 2 '],
    'nothing if only another query key differs': ['/users/7?a=1', '/users/7?a=2', 2, ''],
    'nothing if the new chain is the start of the old': ['/users/7/posts/1', '/users/7', 2, ''],
  };
  for (const [what, [from, requestPath, level, text]] of Object.entries(levels)) {
    test(what, async () => {
      const response = await partialOf(protocol, member, { from, requestPath });
      assert.deepEqual([response.level, textOf(response.html)], [level, text]);
    });
  }

  for (const name of [undefined, 'webui', 'fast-v2', 'fast-v3']) {
    test(`the same HTML as the page has, with ${name ?? 'no plugin'}`, async () => {
      const [state, options] = [
        { member: true, text: '"é"\n\\ 😀', tags: [1] },
        { requestPath: '/users/7/posts/1', plugin: name },
      ];
      const { html } = await partialOf(protocol, state, { ...options, from: '/' });
      assert.match(html, /^<webui-route path="users\/:id".*<\/webui-route>$/s);
      assert.ok(renderSync(protocol, state, options).includes(html));
    });
  }

  test('nothing when a condition hides the outlet, however deep the level', async () => {
    const response = await partialOf(
      protocol,
      { member: false },
      { from: '/users/7', requestPath: '/users/7/posts/1' },
    );
    assert.deepEqual([response.level, response.html], [2, '']);
  });

  test('after waiting for its data, and fails if that does', async () => {
    const [options, error] = [{ from: '/users/7', requestPath: '/users/7/posts/1' }, new Error('failed')];
    const { html } = await partialOf(protocol, { member: later(true), text: later('Hi') }, options);
    assert.equal(textOf(html), 'post 1 Hi');
    await assert.rejects(partialOf(protocol, { member: true, text: failLater(error) }, options), same(error));
  });

  test('a boundary in place, or its catch', async () => {
    const boundary = '<boundary>{{text}}<fallback>Wait</fallback><catch>Sorry</catch></boundary>';
    const app = compile({ ...files, 'home-page.html': boundary });
    const textFor = async (text) => textOf((await partialOf(app, { ...member, text }, { from: '/users/7' })).html);
    assert.equal(await textFor(later('Hi')), 'Hi');
    assert.equal(await textFor(failLater(new Error('failed'))), 'Sorry');
  });
});
