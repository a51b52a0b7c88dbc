// Runs the programs that the other scripts need, from the project's root.
import { type SpawnSyncOptions, spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** The project's root folder. */
export const root = fileURLToPath(new URL('..', import.meta.url));

/** What a finished program left behind. `stdout` is empty unless `stdio` asked for a pipe. */
export interface Outcome {
  succeeded: boolean;
  stdout: string;
}

/** Runs a program to its end, with its output on the terminal unless `options` say otherwise. */
export function run(program: string, args: string[], options: SpawnSyncOptions = {}): Outcome {
  const result = spawnSync(program, args, { cwd: root, stdio: 'inherit', maxBuffer: Infinity, ...options });
  if (result.error) {
    const help = program === 'cargo' ? 'install Rust from https://rustup.rs' : 'run `npm install`';
    console.error(`error: could not start ${program}: ${result.error.message}\nhelp: ${help}`);
  }
  return { succeeded: result.status === 0, stdout: result.stdout?.toString() ?? '' };
}
