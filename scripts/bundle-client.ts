// Bundles the browser runtime into one module, so that a page can load it without a bundler.
import { buildSync } from 'esbuild';
import { root } from './command.js';

/** Members that only the runtime's own objects have. One that the DOM, the server's JSON or the API uses must stay out. */
const internalNames = [
  'owner outer facts keyName isContext scope span position focused address',
  'template given refs read receive refresh takeState adopt setAccessors clearAccessors aliases isLeaf',
  'spans elements nodes isTangled takeSpan takeElement end clear contents key of passed',
].flatMap((names) => names.split(' '));

export function bundleClient(): void {
  buildSync({
    absWorkingDir: root,
    entryPoints: ['js/client/index.ts'],
    outfile: 'dist/client.js',
    bundle: true,
    minify: true,
    mangleProps: new RegExp(`^(${internalNames.join('|')})$`),
    define: { 'Number.NaN': 'NaN', 'Number.POSITIVE_INFINITY': 'Infinity', 'Number.parseInt': 'parseInt' },
    format: 'esm',
    target: 'es2023',
  });
}
