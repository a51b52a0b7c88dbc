// Finds a way to compile Rust to WebAssembly: rustup's target, or else Debian's compiler and its sources.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';

/** The compiler's name for WebAssembly without an operating system. */
export const WASM_TARGET = 'wasm32-unknown-unknown';

/** What to say when there is no toolchain. */
export const wasmHelp = `run \`rustup target add ${WASM_TARGET}\`, or on Debian 12 \`apt-get install rustc-web cargo-web rust-web-src\``;

/** A cargo, and what it needs besides the usual arguments. */
export interface WasmToolchain {
  cargo: string;
  args: string[];
  env: Record<string, string>;
}

function print(rustc: string, ...args: string[]): string | undefined {
  const { status, stdout } = spawnSync(rustc, ['--print', ...args], { encoding: 'utf8' });
  return status === 0 ? stdout.trim() : undefined;
}

/** Debian has no standard library for the target, so it is compiled too, and linked by the main toolchain's linker. */
function debianToolchain(): WasmToolchain | undefined {
  const [cargo, rustc] = ['/usr/bin/cargo', '/usr/bin/rustc'];
  const sysroot = print(rustc, 'sysroot');
  const libraries = print('rustc', 'target-libdir');
  if (!sysroot || !libraries) return undefined;
  const linker = join(libraries, '../bin/rust-lld');
  if (![cargo, linker, join(sysroot, 'lib/rustlib/src/rust/library')].every(existsSync)) return undefined;
  const env = {
    RUSTC: rustc,
    RUSTC_BOOTSTRAP: '1',
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: linker,
    // A panic prints nothing there, so its file and line would only add to the download.
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS: '-Zlocation-detail=none',
  };
  // This replaces the default features, whose backtraces take long to compile and cannot work there.
  return { cargo, args: ['-Zbuild-std=std,panic_abort', '-Zbuild-std-features=optimize_for_size'], env };
}

/** The toolchain to use, if there is one. */
export function findWasmToolchain(): WasmToolchain | undefined {
  const libraries = print('rustc', 'target-libdir', '--target', WASM_TARGET);
  return libraries && existsSync(libraries) ? { cargo: 'cargo', args: [], env: {} } : debianToolchain();
}
