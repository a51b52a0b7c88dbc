// Runs pages.ts on Node 26: the program that NODE_26 names, or else npm's `node` package.
//
// As a dependency, that package would replace `node` in every npm script, so it is installed in a folder of its own.

import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, run } from '../scripts/command.ts';

const FOLDER = join(root, 'node_modules/.cache/node-26');
const IS_WINDOWS = process.platform === 'win32';

function fail(problem: string): never {
  console.error(`error: ${problem}\nhelp: set NODE_26 to the path of a Node 26 program`);
  process.exit(1);
}

function nodeFromNpm(): string {
  const program = join(FOLDER, 'node_modules/node/bin', IS_WINDOWS ? 'node.exe' : 'node');
  if (existsSync(program)) return program;

  console.error('Fetching node@26 from npm.');
  mkdirSync(FOLDER, { recursive: true });
  // The package's install script fetches the program for this platform.
  const manifest = { private: true, dependencies: { node: '26' }, allowScripts: { node: true } };
  writeFileSync(join(FOLDER, 'package.json'), JSON.stringify(manifest));
  const { succeeded } = run('npm', ['install', '--prefix=.', '--loglevel=error'], { cwd: FOLDER, shell: IS_WINDOWS });
  return succeeded && existsSync(program) ? program : fail('could not install node@26 from npm');
}

const node = process.env.NODE_26 || nodeFromNpm();
const version = run(node, ['--version'], { stdio: 'pipe' }).stdout;
if (!version.startsWith('v26.')) fail(`${node} is not Node 26`);
if (!run(node, ['--import=tsx', 'bench/pages.ts', ...process.argv.slice(2)]).succeeded) process.exitCode = 1;
