// Runs tools/bindgen, which holds cbindgen and wasm-bindgen, and compiles it the first time.
import { type Outcome, run } from './command.js';

/** What it prints is in the outcome. */
export function bindgen(args: string[]): Outcome {
  const tool = ['--manifest-path', 'tools/bindgen/Cargo.toml', '--target-dir', 'target/tools', '--locked'];
  return run('cargo', ['run', ...tool, '--', ...args], { stdio: ['ignore', 'pipe', 'inherit'] });
}
