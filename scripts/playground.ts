// Builds the playground into playground/dist, a folder that any static host can serve.
//
//   npm run playground              builds it, and serves it on PORT, or on a free port from 8000
//   npm run playground -- --build   only builds it
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { context } from 'esbuild';
import { root } from './command.js';

const { values } = parseArgs({ options: { build: { type: 'boolean' } } });
const wasm = join(root, 'crates/webui-wasm/pkg');
const outdir = join(root, 'playground/dist');

cpSync(join(root, 'playground/public'), outdir, { recursive: true });
cpSync(join(wasm, 'webui_wasm_bg.wasm'), join(outdir, 'webui_wasm_bg.wasm'));
const bundler = await context({
  absWorkingDir: root,
  entryPoints: ['playground/src/main.ts', 'playground/src/worker.ts'],
  alias: { 'webui-wasm': join(wasm, 'webui_wasm.js') },
  outdir,
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2023',
});
await bundler.rebuild();

if (values.build) {
  await bundler.dispose();
} else {
  const chosen = process.env.PORT ? { port: Number(process.env.PORT) } : {};
  const { port } = await bundler.serve({ servedir: outdir, host: '127.0.0.1', ...chosen });
  console.log(`The playground is at http://127.0.0.1:${port}/`);
}
