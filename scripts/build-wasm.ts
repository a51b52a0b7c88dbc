// Builds crates/webui-wasm/pkg: the WebAssembly module, its JavaScript and its types.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bindgen } from './bindgen.js';
import { root, run } from './command.js';
import { findWasmToolchain, WASM_TARGET, wasmHelp } from './wasm-toolchain.js';

/** A folder of its own, since the compiler may be another, and so that the addon can be built meanwhile. */
const TARGET_FOLDER = 'target/wasm-build';
const PACKAGE_FOLDER = 'crates/webui-wasm/pkg';

const toolchain = findWasmToolchain();
if (!toolchain) {
  console.error(`error: this Rust cannot compile to WebAssembly\nhelp: ${wasmHelp}`);
  process.exit(1);
}

const { cargo, args, env } = toolchain;
const build = ['build', '--package=webui-wasm', '--profile=wasm', `--target=${WASM_TARGET}`];
const compiled = run(cargo, [...build, `--target-dir=${TARGET_FOLDER}`, ...args], { env: { ...process.env, ...env } });
const module = join(TARGET_FOLDER, WASM_TARGET, 'wasm/webui_wasm.wasm');
if (!compiled.succeeded || !bindgen(['wasm', module, PACKAGE_FOLDER]).succeeded) process.exit(1);

// With this, the folder is a module wherever it is copied, and can be installed by its path.
const manifest = { name: 'webui-wasm', private: true, type: 'module', main: 'webui_wasm.js' };
writeFileSync(join(root, PACKAGE_FOLDER, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`);
