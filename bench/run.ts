// Runs the parts of the benchmark, each in a process of its own.
//
//   npm run bench                      every part
//   npm run bench -- node http         only these of: node, node26, bun, deno, constructs, streaming, http, memory,
//                                      routes, build, rust, axum
//   npm run bench -- node --quick      the other arguments go to pages.ts; see its --help

import { join } from 'node:path';
import { root, run } from '../scripts/command.ts';

const onNode = (file: string) => [process.execPath, '--import=tsx', `bench/${file}`];
const deno = [join(root, 'node_modules/deno/bin.cjs'), 'run', '--allow-all', '--no-lock', '--node-modules-dir=manual'];

const commands: Record<string, string[]> = {
  node: onNode('pages.ts'),
  node26: onNode('node26.ts'),
  bun: [join(root, 'node_modules/bun/bin/bun.exe'), 'bench/pages.ts'],
  deno: [process.execPath, ...deno, 'bench/pages.ts'],
  constructs: onNode('constructs.ts'),
  streaming: onNode('streaming.ts'),
  http: onNode('http.ts'),
  memory: onNode('memory.ts'),
  routes: onNode('routes.ts'),
  build: onNode('build-time.ts'),
  rust: onNode('rust.ts'),
  axum: onNode('axum.ts'),
};

const TAKE_FLAGS = ['node', 'node26', 'bun', 'deno'];

const words = process.argv.slice(2);
const named = words.filter((word) => Object.hasOwn(commands, word));
const flags = words.filter((word) => !named.includes(word));
const usual = flags.length > 0 ? ['node'] : Object.keys(commands);

for (const part of named.length > 0 ? named : usual) {
  const [program = '', ...args] = commands[part] ?? [];
  // Peers choose their production build by this.
  const env = { ...process.env, NODE_ENV: 'production' };
  if (!run(program, TAKE_FLAGS.includes(part) ? [...args, ...flags] : args, { env }).succeeded) process.exitCode = 1;
}
