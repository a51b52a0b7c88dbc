// The system tools that the bindings' tests need. Without one a suite is skipped, except in CI, where it fails.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** A path from the project's root. */
export const fromRoot = (path) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));

const needs = (isThere, help) => ({ skip: !isThere && process.env.CI !== 'true' && help });

/** Options for `describe` or `test`. */
export const needsProgram = (program, debianPackage = program) =>
  needs(!spawnSync(program, ['--version']).error, `${program} was not found: apt-get install ${debianPackage}`);

/** The same, for the WebAssembly module. */
export const needsWasm = needs(
  existsSync(fromRoot('crates/webui-wasm/pkg/webui_wasm.js')),
  'the WebAssembly module is not built: `npm run build:wasm` says how to get its toolchain',
);
