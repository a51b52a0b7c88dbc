// The file watcher, which the adapters and the development server share.
import assert from 'node:assert/strict';
import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { renderSync } from '@webui/node';
import { Watcher } from '../../dist/adapters/watch.js';
import { temporaryFolder } from '../support/folder.js';
import { until, untilStill } from '../support/waiting.js';
import { runToEnd } from './support/processes.js';

function watching(t, options) {
  const pages = [];
  const watcher = new Watcher(options, ({ result, error }) => pages.push(error?.code ?? renderSync(result.protocol)));
  t.after(() => watcher.close());
  return { watcher, pages, shows: (text) => until(() => !watcher.pending && pages.at(-1).includes(text)) };
}

test('it follows a file that is replaced again and again, in a folder made later', async (t) => {
  const appDir = temporaryFolder(t, { 'index.html': '<include src="a/b/part.html" />' });
  const { pages, shows } = watching(t, { appDir });
  assert.deepEqual(pages, ['unknown-include']);
  mkdirSync(join(appDir, 'a/b'), { recursive: true });
  for (const text of ['one', 'two', 'three']) {
    writeFileSync(join(appDir, 'a/b/part.tmp'), text);
    renameSync(join(appDir, 'a/b/part.tmp'), join(appDir, 'a/b/part.html'));
    await shows(text);
  }
});

test('it follows folders of components, the theme, and an app folder that is made again', async (t) => {
  const index = '{{{tokens.light}}}<a-b></a-b>';
  const folder = temporaryFolder(t, {
    'app/index.html': index,
    'shared/a-b.html': 'one',
    'shared/a-b.css': 'b { color: var(--ink) }',
    'theme.json': '{ "light": { "ink": "red" } }',
  });
  const at = (path) => join(folder, path);
  const { shows } = watching(t, { appDir: at('app'), components: [at('shared')], theme: at('theme.json') });
  writeFileSync(at('shared/a-b.html'), 'two');
  await shows('two');
  writeFileSync(at('theme.json'), '{ "light": { "ink": "blue" } }');
  await shows('blue');
  rmSync(at('app'), { recursive: true });
  await shows('io');
  mkdirSync(at('app'));
  writeFileSync(at('app/index.html'), 'again');
  await shows('again');
});

test('its own output starts no build, and nothing does once it is closed', async (t) => {
  const appDir = temporaryFolder(t, { 'index.html': 'one' });
  const { watcher, pages } = watching(t, { appDir, outDir: join(appDir, 'out') });
  assert.equal(await untilStill(() => pages.length), 1);
  watcher.close();
  writeFileSync(join(appDir, 'index.html'), 'two');
  assert.equal(await untilStill(() => pages.length), 1);
});

for (const runtime of ['node', 'bun', 'deno']) {
  test(`it does not keep ${runtime} alive`, (t) => {
    const appDir = temporaryFolder(t, { 'index.html': 'one' });
    assert.equal(runToEnd(runtime, '__test__/adapters/support/watch-and-exit.js', [appDir]), 'one\n');
  });
}
