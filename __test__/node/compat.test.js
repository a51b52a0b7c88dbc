// `@webui/node/compat`, beside the package whose functions it has.
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { describe, test } from 'node:test';
import * as microsoft from '@microsoft/webui';
import * as compat from '@webui/node/compat';
import { parse, serialize } from 'parse5';
import { coded, same } from '../support/errors.js';
import { temporaryFolder } from '../support/folder.js';
import { microsoftApps } from '../support/microsoft-apps.js';

const todos = microsoftApps['a list of components'];
const contacts = microsoftApps['nested routes'];
const keysOf = (object) => Object.keys(object).sort();
const withoutComments = (html) => serialize(parse(html.replace(/<!--.*?-->/g, '')));

test('it has every function of the package', () => assert.deepEqual(keysOf(compat), keysOf(microsoft)));

test('build gives the same kind of result, and the same CSS files', (t) => {
  const options = { appDir: temporaryFolder(t, todos.files), css: 'link' };
  const [ours, theirs] = [compat.build(options), microsoft.build(options)];
  assert.deepEqual([keysOf(ours), keysOf(ours.stats)], [keysOf(theirs), keysOf(theirs.stats)]);
  assert.ok(Buffer.isBuffer(ours.protocol));
  assert.deepEqual(ours.cssFiles.toSorted(), theirs.cssFiles.map((text) => text.trim()).sort());
  for (const count of ['componentCount', 'cssFileCount', 'tokenCount'])
    assert.equal(ours.stats[count], theirs.stats[count]);
});

test('build writes to outDir, and takes more folders of components', (t) => {
  const [appDir, outDir] = [temporaryFolder(t, { 'page.html': '<x-far></x-far>' }), temporaryFolder(t)];
  const components = [temporaryFolder(t, { 'x-far.html': 'far', 'x-far.css': 'p{}' })];
  assert.match(compat.buildAndRender({ appDir, outDir, components, entry: 'page.html' }, {}), />far</);
  assert.deepEqual(readdirSync(outDir).sort(), ['protocol.bin', 'x-far.css']);
});

describe('an app without routes renders as in the package, apart from comments', () => {
  for (const [name, { files, state }] of Object.entries(microsoftApps).filter(([, app]) => !app.paths)) {
    test(name, (t) => {
      const options = { appDir: temporaryFolder(t, files), css: 'style' };
      const expected = withoutComments(microsoft.buildAndRender(options, state));
      assert.equal(withoutComments(compat.buildAndRender(options, state)), expected);
      assert.equal(withoutComments(compat.render(microsoft.build(options).protocol, JSON.stringify(state))), expected);
    });
  }
});

test('renderStream has given every piece, as text, when it returns', (t) => {
  const { protocol } = compat.build({
    appDir: temporaryFolder(t, { 'index.html': '<for each="x in xs">{{x}}</for>' }),
  });
  const [pieces, error] = [[], new Error('failed')];
  const state = { xs: Array(30_000).fill('é😀') };
  assert.equal(
    compat.renderStream(protocol, state, (html) => pieces.push(html)),
    undefined,
  );
  assert.ok(pieces.length > 1);
  assert.equal(pieces.join(''), compat.render(protocol, state));

  const failing = () => {
    throw error;
  };
  assert.throws(() => compat.renderStream(protocol, state, failing), same(error));
});

test('a page under a plugin has all of the state', (t) => {
  const options = { appDir: temporaryFolder(t, todos.files), plugin: 'fast-v3' };
  assert.match(compat.buildAndRender(options, { ...todos.state, unread: 1 }, { plugin: 'fast-v3' }), /"unread":1/);
});

test('inspect gives JSON text', (t) => {
  assert.ok(JSON.parse(compat.inspect(compat.build({ appDir: temporaryFolder(t, todos.files) }).protocol)));
});

describe('for a router', () => {
  const navigate = (api, protocol, path, inventory = '') =>
    JSON.parse(api.renderPartial(protocol, JSON.stringify(contacts.state), 'index.html', path, inventory));
  const tagsIn = ({ templates }) => templates.map((template) => /name="(.*?)"/.exec(template)[1]).sort();
  const componentsOf = ({ chain }) => chain.map(({ component }) => component);

  for (const [builder, api] of Object.entries({ 'our build': compat, 'the package’s build': microsoft })) {
    test(`renderPartial on ${builder} gives the package’s chain and templates, and all of the state`, (t) => {
      const options = { appDir: temporaryFolder(t, contacts.files), plugin: 'fast-v3' };
      const { protocol } = api.build(options);
      const theirs = navigate(microsoft, microsoft.build(options).protocol, '/contacts/7');
      const ours = navigate(compat, protocol, '/contacts/7');
      assert.deepEqual(
        [componentsOf(ours), tagsIn(ours), ours.path],
        [componentsOf(theirs), tagsIn(theirs), theirs.path],
      );
      assert.deepEqual(ours.state, { ...contacts.state, id: '7' });
      assert.deepEqual(navigate(compat, protocol, '/contacts/8', ours.inventory).templates, []);
      assert.throws(() => navigate(compat, protocol, '/nowhere'), coded('no-route'));
    });

    test(`renderComponentTemplates on ${builder} gives what the inventory lacks`, (t) => {
      const { protocol } = api.build({ appDir: temporaryFolder(t, todos.files), plugin: 'fast-v3' });
      const first = JSON.parse(compat.renderComponentTemplates(protocol, ['todo-item'], ''));
      const second = JSON.parse(compat.renderComponentTemplates(protocol, ['todo-app'], first.inventory));
      assert.deepEqual([tagsIn(first), tagsIn(second)], [['todo-item'], ['owner-card', 'todo-app']]);
    });
  }
});
