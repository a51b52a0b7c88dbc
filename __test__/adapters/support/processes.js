// Starts a server in a process of its own, on Node, Bun or Deno.
import { execFileSync, spawn } from 'node:child_process';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { withoutHanging } from '../../support/waiting.js';

export const root = fileURLToPath(new URL('../../../', import.meta.url));

/** How to start each runtime: by its own program, since ending a wrapper script would leave its child running. */
export const commands = {
  node: [process.execPath],
  bun: [join(root, 'node_modules/bun/bin/bun.exe')],
  deno: [
    join(root, 'node_modules/deno', process.platform === 'win32' ? 'deno.exe' : 'deno'),
    ...['run', '--allow-all', '--no-lock', '--node-modules-dir=manual'],
  ],
};

/** Runs a file. `printed` resolves with its first line that holds an address, and `stop` ends it. */
export function startServer(runtime, file, { args = [], flags = [] } = {}) {
  const [program, ...own] = commands[runtime];
  const { NODE_TEST_CONTEXT: _, ...env } = process.env;
  const child = spawn(program, [...own, ...flags, file, ...args], { cwd: root, env: { ...env, PORT: '0' } });
  let errors = '';
  child.stderr.on('data', (text) => {
    errors += text;
  });
  const printed = new Promise((resolve, reject) => {
    createInterface({ input: child.stdout }).on('line', (line) => line.includes('http:') && resolve(line));
    child.on('error', reject).on('close', () => reject(new Error(`${file} ended early\n${errors}`)));
  });
  return { printed: withoutHanging(printed), stop: () => child.kill('SIGKILL') };
}

/** Runs a file, and gives its output. Throws unless it exits by itself. */
export function runToEnd(runtime, file, args) {
  const [program, ...own] = commands[runtime];
  return execFileSync(program, [...own, file, ...args], { cwd: root, encoding: 'utf8', timeout: 10_000 });
}
