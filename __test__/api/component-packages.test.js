// The `components` option, given npm packages and scopes.
import assert from 'node:assert/strict';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { build, buildSync, renderSync } from '@webui/node';
import { Watcher } from '../../dist/adapters/watch.js';
import { coded } from '../support/errors.js';
import { temporaryFolder } from '../support/folder.js';
import { until } from '../support/waiting.js';

function packageAt(folder, name, tags, fields = {}) {
  const exports = { './template-webui.html': { default: './src/t.html' }, './styles.css': './src/s.css' };
  return {
    [`${folder}/package.json`]: JSON.stringify({ name, exports, customElements: 'elements.json', ...fields }),
    [`${folder}/elements.json`]: JSON.stringify({ modules: [{ declarations: tags.map((tagName) => ({ tagName })) }] }),
    [`${folder}/src/t.html`]: `from ${name}`,
    [`${folder}/src/s.css`]: 'b{}',
  };
}
const installed = (name, tags, fields) => packageAt(`node_modules/${name}`, name, tags, fields);

const files = {
  'app/index.html': '<ui-button></ui-button>',
  ...installed('@ui/button', ['ui-button']),
  ...installed('@ui/ui-menu', ['ui-item', 'ui-menu']),
  'node_modules/@ui/icons/package.json': '{}',
};

test('a package gives the component that its manifest names, with its style', async (t) => {
  const appDir = join(temporaryFolder(t, files), 'app');
  const { protocol, cssFiles } = await build({ appDir, components: ['@ui/button'] });
  assert.match(renderSync(protocol), /from @ui\/button/);
  assert.deepEqual({ ...cssFiles }, { 'ui-button.css': 'b{}' });
});

test('a scope gives each of its component packages once, wherever it is installed', (t) => {
  const [one, other] = [1, 2].map(() => {
    return buildSync({ appDir: join(temporaryFolder(t, files), 'app'), components: ['@ui', '@ui/button'] }).protocol;
  });
  assert.deepEqual(one.components, ['ui-button', 'ui-menu']);
  assert.equal(one.id, other.id);
});

test('sources are looked for from the app folder, and then from the working directory', (t) => {
  const near = temporaryFolder(t, { ...files, 'kit/k-near.html': '' });
  const far = temporaryFolder(t, { ...installed('@ui/button', ['far-button']), ...installed('tabs', ['far-tabs']) });
  const previous = process.cwd();
  process.chdir(far);
  try {
    const { protocol } = buildSync({ appDir: join(near, 'app'), components: ['@ui/button', 'tabs', '../kit'] });
    assert.deepEqual(protocol.components, ['far-tabs', 'k-near', 'ui-button']);
  } finally {
    process.chdir(previous);
  }
});

test('a package that cannot give a component says why', async (t) => {
  const folder = temporaryFolder(t, {
    ...files,
    ...installed('untagged', []),
    ...installed('several', ['a-b', 'c-d']),
    ...installed('bare', ['a-b'], { customElements: undefined }),
    ...installed('stray', ['a-b'], { customElements: '../elements.json' }),
  });
  const faults = [
    ['@ui/icons', 'invalid-option', /does not export/],
    ['untagged', 'invalid-option', /names no tag/],
    ['several', 'invalid-option', /<a-b> and <c-d>/],
    ['bare', 'invalid-option', /customElements/],
    ['stray', 'invalid-option', /outside/],
    ['@ui/absent', 'io', /neither a folder nor an installed package/],
    ['@absent', 'io', /no installed package/],
  ];
  for (const [source, code, message] of faults) {
    await assert.rejects(build({ appDir: join(folder, 'app'), components: [source] }), coded(code, { message }));
  }
});

test('a workspace link is followed, and watched', async (t) => {
  const folder = temporaryFolder(t, { 'app/index.html': '<w-tag></w-tag>', ...packageAt('tag', '@w/tag', ['w-tag']) });
  mkdirSync(join(folder, 'node_modules/@w'), { recursive: true });
  symlinkSync(join(folder, 'tag'), join(folder, 'node_modules/@w/tag'), 'junction');
  let page;
  const watcher = new Watcher({ appDir: join(folder, 'app'), components: ['@w'] }, ({ result }) => {
    page = result && renderSync(result.protocol);
  });
  try {
    assert.match(page, /from @w\/tag/);
    writeFileSync(join(folder, 'tag/src/t.html'), 'edited');
    await until(() => page?.includes('edited'));
  } finally {
    watcher.close();
  }
});
