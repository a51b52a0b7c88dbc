// A user's project outside the checkout, and the programs that run in it.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { commands, root } from '../../adapters/support/processes.js';

/** What a new terminal would have: nothing that `npm test` or the test runner added. */
export const plainEnv = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(npm_|NODE_TEST_|INIT_CWD)/.test(name))),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter),
};

const use = "renderSync(compile('<p>{{name}}</p>'), { name: 'Ada' })";

/** The files of a project that has installed nothing yet. */
export const consumerFiles = {
  'package.json': '{ "private": true, "type": "module" }',
  'import.mjs': `import { compile, renderSync } from '@webui/node'; console.log(${use});`,
  'require.cjs': `const { compile, renderSync } = require('@webui/node'); console.log(${use});`,
  'views/index.html': '<p>{{name}}</p>\n',
  'state.json': '{ "name": "Ada" }',
};

/** Runs a program to its end, and gives its standard output. Throws unless it succeeds. */
export function run(cwd, [program, ...args], env = plainEnv) {
  const { status, stdout, stderr, error } = spawnSync(program, args, { cwd, env, encoding: 'utf8', timeout: 280_000 });
  assert.equal(status, 0, `${program} ${args.join(' ')}\n${error ?? ''}${stdout}${stderr}`);
  return stdout;
}

/** Checks that a project renders through `import`, `require` and the command. */
export function assertRenders(folder, runtime, env) {
  const launchers = {
    node: ['npm', 'exec', '--no', '--', 'webui'],
    bun: [...commands.bun, 'run', '--bun', 'webui'],
    deno: [...commands.deno, 'node_modules/.bin/webui'],
  };
  for (const line of [
    [...commands[runtime], 'import.mjs'],
    [...commands[runtime], 'require.cjs'],
    [...launchers[runtime], 'render', 'views', '--state', 'state.json'],
  ]) {
    assert.equal(run(folder, line, env), '<p>Ada</p>\n');
  }
}

/** Copies what a commit of the checkout would hold, uncommitted changes included. */
export function copySources(folder) {
  const files = run(root, ['git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard']).split('\0');
  for (const file of files.filter((file) => file && existsSync(join(root, file)))) {
    cpSync(join(root, file), join(folder, file));
  }
}
