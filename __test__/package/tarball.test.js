// The package as `npm pack` makes it, installed into an empty project with no Rust.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { test } from 'node:test';
import { publint } from 'publint';
import { root, startServer } from '../adapters/support/processes.js';
import { temporaryFolder } from '../support/folder.js';
import { assertRenders, consumerFiles, plainEnv, run } from './support/consumer.js';

/** Rust may share a folder with Node, so the PATH is one new folder of the few programs that are needed. */
function withoutRust(t) {
  const folder = temporaryFolder(t);
  for (const name of ['npm', 'sh']) {
    const places = plainEnv.PATH.split(delimiter).map((each) => join(each, name));
    symlinkSync(places.find(existsSync), join(folder, name));
  }
  symlinkSync(process.execPath, join(folder, 'node'));
  return { ...plainEnv, PATH: folder };
}

function link(project, ...names) {
  for (const name of names) symlinkSync(join(root, 'node_modules', name), join(project, 'node_modules', name));
}

test('the tarball', { skip: process.platform === 'win32' && 'it needs a POSIX shell' }, async (t) => {
  const project = temporaryFolder(t, consumerFiles);
  const env = withoutRust(t);
  // The suite runs on the build that is there. The test of the git URL covers `prepare`.
  const packing = ['npm', 'pack', '--ignore-scripts', '--json', '--pack-destination', project];
  const [{ filename, files }] = Object.values(JSON.parse(run(root, packing)));
  run(project, ['npm', 'install', '--offline', `./${filename}`], env);

  await t.test('holds only what users need, and installs nothing else and with no script', () => {
    const needed =
      /^(LICENSE|README\.md|package\.json|\w+\.d\.ts|webui\.[\w-]+\.node|dist\/.*\.js|dist\/adapters\/.*)$/;
    assert.deepEqual(
      files.filter(({ path }) => !needed.test(path)),
      [],
    );
    const { packages } = JSON.parse(readFileSync(join(project, 'package-lock.json')));
    assert.deepEqual(Object.keys(packages), ['', 'node_modules/@webui/node']);
    assert.equal(packages['node_modules/@webui/node'].hasInstallScript, undefined);
  });

  for (const runtime of ['node', 'bun', 'deno']) {
    await t.test(`renders through import, require and webui on ${runtime}`, () => assertRenders(project, runtime, env));
  }

  await t.test('passes publint', async () => {
    const tarball = new Uint8Array(readFileSync(join(project, filename))).buffer;
    assert.deepEqual((await publint({ pack: { tarball }, level: 'warning', strict: true })).messages, []);
  });

  link(project, '@types', 'express', 'fastify', 'hono');

  await t.test('has types that a consumer compiles against', () => {
    run(project, ['npm', 'exec', '--no', '--', 'webui', 'types', 'views', '--out', 'state.ts']);
    cpSync(join(root, '__test__/adapters/consumer/servers.ts'), join(project, 'servers.ts'));
    const source = `import { Protocol, render } from '@webui/node';
      import '@webui/node/client';
      import '@webui/node/compat';
      import type { IndexState } from './state.js';
      export const page: string = await render(await Protocol.load<IndexState>('protocol.bin'), { name: 'Ada' });`;
    writeFileSync(join(project, 'page.ts'), source);
    writeFileSync(join(project, 'old.cts'), "import webui = require('@webui/node');\nwebui.compile('');");
    const flags = '--strict --noEmit --module nodenext --target es2023 --types node page.ts old.cts servers.ts';
    run(project, [process.execPath, join(root, 'node_modules/typescript/bin/tsc'), ...flags.split(' ')]);
  });

  await t.test('runs in a server that is bundled by the recipe in the manual', async (t) => {
    const manual = readFileSync(join(root, 'docs/installing.md'), 'utf8').split('## Bundling')[1];
    const [server, recipe] = ['js', 'sh'].map((kind) => manual.split(`\`\`\`${kind}\n`)[1].split('```')[0]);
    writeFileSync(join(project, 'server.js'), server);
    writeFileSync(join(project, 'views/index.html'), '<p>{{name}}</p><a-b></a-b>');
    writeFileSync(join(project, 'views/a-b.html'), '');
    writeFileSync(join(project, 'views/a-b.css'), 'b{}');
    symlinkSync(join(root, 'node_modules/.bin/esbuild'), join(project, 'node_modules/.bin/esbuild'));
    run(project, ['sh', '-ec', recipe], { ...plainEnv, npm_config_offline: 'true' });

    const deployed = temporaryFolder(t);
    cpSync(join(project, 'dist'), deployed, { recursive: true });
    const { printed, stop } = startServer('node', join(deployed, 'server.mjs'));
    t.after(stop);
    const url = /http:\S+/.exec(await printed)[0];
    const [page, css, client] = await Promise.all(['', 'a-b.css', '_webui/client.js'].map((path) => fetch(url + path)));
    assert.match(await page.text(), /<p>Ada<\/p>/);
    assert.deepEqual([await css.text(), client.status], ['b{}', 200]);
  });

  await t.test('looks for its addon', async (t) => {
    const own = join(project, 'node_modules/@webui/node');
    const file = readdirSync(own).find((name) => name.endsWith('.node'));
    const platform = file.split('.')[1];
    const sibling = `${own}-${platform}`;
    const failure = (variables, args = ['import.mjs']) =>
      spawnSync(process.execPath, args, { cwd: project, env: { ...env, ...variables }, encoding: 'utf8' }).stderr;
    rmSync(join(own, file));

    await t.test('and names the platform, what it tried and the fix', () => {
      const lines = [`for ${platform}`, `  tried .*${file}: not found`, `  tried @webui/node-${platform}: not found`];
      assert.match(failure(), new RegExp(`${lines.join('\n')}\nhelp: .*npm run build`));
      assert.match(
        failure({}, ['node_modules/.bin/webui', 'check']),
        /^error: @webui\/node .*\n(( {2}tried|help:) .*\n)+$/,
      );
    });

    await t.test('where the environment says, and then nowhere else', () => {
      assert.equal(failure({ WEBUI_NODE_ADDON: join(root, file) }), '');
      assert.match(failure({ WEBUI_NODE_ADDON: 'no.node' }), /tried .*no\.node: not found\nhelp: set WEBUI_NODE_ADDON/);
    });

    await t.test("in the platform's package, when its own is damaged", () => {
      writeFileSync(join(own, file), 'no library');
      assert.match(failure(), new RegExp(`tried .*${file}: (?!not found)`));
      mkdirSync(sibling);
      cpSync(join(root, 'npm', platform, 'package.json'), join(sibling, 'package.json'));
      cpSync(join(root, file), join(sibling, file));
      assert.equal(failure(), '');
    });

    await t.test('and refuses one of another version', () => {
      writeFileSync(join(own, 'dist/version.js'), "export const VERSION = '99.0.0';");
      assert.match(failure(), /99\.0\.0 cannot load.*: it is version \d+\.\d+\.\d+\nhelp: remove node_modules/s);
    });
  });
});
