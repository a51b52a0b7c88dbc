// Tells which runtime this is, and runs a program in a new process of it.
import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const runtime = ['bun', 'deno'].find((name) => process.versions[name]) ?? 'node';

const ownFlags = runtime === 'deno' ? ['run', '--allow-all', '--no-lock', '--node-modules-dir=manual'] : [];

/**
 * Runs a file in `programs/`, or at a URL, and resolves with its standard output.
 * Rejects unless the process exits by itself with status 0. `nodeFlags` runs it on Node, whatever this runtime is.
 */
export function runProgram(file, args = [], { nodeFlags } = {}) {
  const path = fileURLToPath(new URL(file, new URL('./programs/', import.meta.url)));
  const program = nodeFlags && runtime !== 'node' ? 'node' : process.execPath;
  // Node's test runner marks its children with this variable, which makes test files report in binary.
  const { NODE_TEST_CONTEXT: _, ...env } = process.env;
  const options = { env, timeout: 60_000, killSignal: 'SIGKILL', maxBuffer: 64 << 20 };

  return new Promise((resolve, reject) => {
    execFile(program, [...(nodeFlags ?? ownFlags), path, ...args], options, (error, stdout, stderr) => {
      if (!error) return resolve(stdout);
      const how = error.killed ? 'did not exit by itself' : `ended with ${error.signal ?? error.code}`;
      reject(new Error(`${file} ${args.join(' ')} ${how}\n${stdout}\n${stderr}`));
    });
  });
}
