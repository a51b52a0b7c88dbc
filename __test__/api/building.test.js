// Building a protocol from a folder, and writing it out.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { build, buildSync, compile, Protocol, renderSync } from '@webui/node';
import { coded } from '../support/errors.js';
import { temporaryFolder } from '../support/folder.js';

const greeting = { 'index.html': '<h1>Hello, {{name}}!</h1>' };
const styled = { 'index.html': '<x-card></x-card>', 'x-card.html': '<p>card</p>', 'x-card.css': 'p{color:red}' };

const builders = { build, buildSync: async (options) => buildSync(options) };

for (const [name, builder] of Object.entries(builders)) {
  describe(name, () => {
    test('compiles index.html of the app folder', async (t) => {
      const result = await builder({ appDir: temporaryFolder(t, greeting) });

      assert.ok(result.protocol instanceof Protocol);
      assert.equal(renderSync(result.protocol, { name: 'Ada' }), '<h1>Hello, Ada!</h1>');
      assert.deepEqual({ ...result.cssFiles }, {});
      assert.deepEqual(result.warnings, []);
      assert.ok(Object.keys(result.stats).length > 0);
    });

    test('takes folders as file URLs, also with spaces and accents', async (t) => {
      const folder = temporaryFolder(t, { 'my viéws/index.html': 'page' });
      const outDir = join(folder, 'my öut');
      await builder({ appDir: pathToFileURL(join(folder, 'my viéws')), outDir: pathToFileURL(outDir) });

      assert.equal(renderSync(readFileSync(join(outDir, 'protocol.bin'))), 'page');
    });

    test('takes entries as files and globs', async (t) => {
      const appDir = temporaryFolder(t, { 'home.html': 'home', 'pages/a.html': 'A', 'pages/b.html': 'B' });
      const { protocol } = await builder({ appDir, entry: ['home.html', 'pages/*.html'] });

      assert.deepEqual([...protocol.entries].sort(), ['home.html', 'pages/a.html', 'pages/b.html']);
      assert.equal(renderSync(protocol, {}, { entry: 'pages/b.html' }), 'B');
    });

    test('writes protocol.bin and the CSS files to outDir, and nothing else', async (t) => {
      const outDir = join(temporaryFolder(t), 'not', 'there', 'yet');
      const { protocol, cssFiles } = await builder({ appDir: temporaryFolder(t, styled), outDir });

      assert.deepEqual(readdirSync(outDir).sort(), ['protocol.bin', 'x-card.css']);
      assert.deepEqual(readFileSync(join(outDir, 'protocol.bin')), protocol.toBytes());
      assert.equal(readFileSync(join(outDir, 'x-card.css'), 'utf8'), cssFiles['x-card.css']);
    });

    test('leaves the last good output alone when it fails', async (t) => {
      const appDir = temporaryFolder(t, greeting);
      const outDir = temporaryFolder(t);
      const { protocol } = await builder({ appDir, outDir });
      writeFileSync(join(appDir, 'index.html'), '<if condition="a">');

      await assert.rejects(builder({ appDir, outDir }), coded('unclosed-directive'));
      assert.deepEqual(readdirSync(outDir), ['protocol.bin']);
      assert.deepEqual(readFileSync(join(outDir, 'protocol.bin')), protocol.toBytes());
    });

    test('gives the same protocol as compile, wherever the folder is', async (t) => {
      const { protocol } = await builder({ appDir: temporaryFolder(t, styled), css: 'style' });
      assert.deepEqual(protocol.toBytes(), compile(styled).toBytes());
    });

    test('names a folder that does not exist', async (t) => {
      const appDir = join(temporaryFolder(t), 'veiws');
      await assert.rejects(builder({ appDir }), coded('io', { message: /veiws/ }));
      assert.equal(existsSync(appDir), false);
    });

    test('reports an outDir that cannot be written', async (t) => {
      const appDir = temporaryFolder(t, { ...greeting, 'taken.txt': '' });
      await assert.rejects(builder({ appDir, outDir: join(appDir, 'taken.txt') }), coded('io', { message: /taken/ }));
    });

    test('needs appDir', async () => {
      await assert.rejects(builder({}), coded('invalid-option', { message: /appDir/ }));
      await assert.rejects(builder(), coded('invalid-option'));
    });
  });
}

describe('outDir', () => {
  test('never shows a reader half a protocol, even during builds that overlap', async (t) => {
    const pages = ['a', 'b'].map((letter) => letter.repeat(300_000));
    const appDirs = pages.map((page) => temporaryFolder(t, { 'index.html': page }));
    const outDir = temporaryFolder(t);
    buildSync({ appDir: appDirs[0], outDir });

    for (let round = 0; round < 10; round++) {
      const builds = appDirs.map((appDir) => build({ appDir, outDir }));
      for (let read = 0; read < 10; read++) {
        assert.ok(pages.includes(renderSync(readFileSync(join(outDir, 'protocol.bin')))));
      }
      await Promise.all(builds);
    }
    assert.deepEqual(readdirSync(outDir), ['protocol.bin']);
  });
});

test('outDir may not be where the source of a style is', (t) => {
  const appDir = temporaryFolder(t, styled);
  assert.throws(() => buildSync({ appDir, outDir: appDir, dom: 'light' }), coded('invalid-option'));
  assert.equal(readFileSync(join(appDir, 'x-card.css'), 'utf8'), styled['x-card.css']);
});
