// Bundles the browser runtime into one module, so that a page can load it without a bundler.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { minify_sync } from 'terser';
import { root } from './command.js';

/** Members that only the runtime's own objects have. One that the DOM, the server's JSON or the API uses must stay out. */
const internalNames = [
  'owner outer facts keyName isContext scope span position focused address',
  'template given refs read receive refresh takeState adopt setAccessors clearAccessors aliases isLeaf',
  'spans elements nodes isTangled takeSpan takeElement end clear contents key of passed',
].flatMap((names) => names.split(' '));

function bundle(): string {
  const { outputFiles } = buildSync({
    absWorkingDir: root,
    entryPoints: ['js/client/index.ts'],
    write: false,
    bundle: true,
    minify: true,
    mangleProps: new RegExp(`^(${internalNames.join('|')})$`),
    define: { 'Number.NaN': 'NaN', 'Number.POSITIVE_INFINITY': 'Infinity', 'Number.parseInt': 'parseInt' },
    format: 'esm',
    target: 'es2023',
  });
  return outputFiles.map((file) => file.text).join('');
}

/** Terser inlines what is used once, which esbuild does not. Arrows are safe, since only classes are constructed. */
function shrink(code: string): string {
  const compress = { passes: 3, hoist_funs: true, unsafe_arrows: true };
  const shrunk = minify_sync(code, { module: true, ecma: 2020, compress }).code;
  if (!shrunk) throw new Error('terser gave no code for the browser runtime');
  return shrunk;
}

export function bundleClient(): void {
  writeFileSync(join(root, 'dist/client.js'), shrink(bundle()));
}
