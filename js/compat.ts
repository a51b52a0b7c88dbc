// `@webui/node/compat`: the functions of Microsoft WebUI's package. `compat.d.ts` documents them.
import type { BuildOptions, BuildResult, RenderOptions } from '../compat.js';
import type * as own from '../index.js';
import { buildSync } from './build.js';
import { runSynchronously, TO_PIECES, TO_STRING } from './driver/synchronous.js';
import { appOf, inspect as inspectAsData } from './protocol.js';
import { prepare, renderSync } from './render.js';
import { preparePartial, renderComponentTemplates as templatesFor } from './routing.js';

/** Without a plugin nothing in a page reads the state, so none is sent. */
function forPage(protocol: Uint8Array, options: RenderOptions | undefined): own.RenderOptions {
  const hasPlugin = (options?.plugin ?? appOf(protocol).summary.plugin) !== null;
  return { ...options, expose: hasPlugin ? 'all' : undefined } as own.RenderOptions;
}

/** Compiles a folder. */
export function build(options: BuildOptions): BuildResult {
  const { protocol, cssFiles, stats } = buildSync({ ...options, minify: true } as own.BuildOptions);
  const bytes = protocol.toBytes();
  return {
    protocol: bytes,
    cssFiles: Object.entries(cssFiles).flat(),
    stats: {
      durationMs: stats.durationMs,
      fragmentCount: stats.files,
      componentCount: stats.components,
      cssFileCount: Object.keys(cssFiles).length,
      protocolSizeBytes: bytes.length,
      tokenCount: protocol.tokens.length,
    },
  };
}

/** Renders a page. */
export function render(protocol: Uint8Array, state: object | string, options?: RenderOptions): string {
  return renderSync(protocol, state, forPage(protocol, options));
}

/** Renders a page in pieces. */
export function renderStream(
  protocol: Uint8Array,
  state: object | string,
  onChunk: (html: string) => void,
  options?: RenderOptions,
): void {
  const job = prepare(protocol, state, forPage(protocol, options));
  runSynchronously(job, TO_PIECES, (chunk) => onChunk(chunk.toString()));
  job.end();
}

/** Compiles a folder, and renders its entry. */
export function buildAndRender(options: BuildOptions, state: object | string, renderOptions?: RenderOptions): string {
  return render(build(options).protocol, state, renderOptions);
}

/** The protocol as JSON text. */
export function inspect(protocol: Uint8Array): string {
  return JSON.stringify(inspectAsData(protocol), null, 2);
}

/** The JSON of a partial response. */
export function renderPartial(
  protocol: Uint8Array,
  stateJson: string,
  entry: string,
  requestPath: string,
  inventoryHex: string,
): string {
  const job = preparePartial(protocol, stateJson, { entry, requestPath, inventory: inventoryHex, expose: 'all' });
  runSynchronously(job, TO_STRING);
  return job.endAsString();
}

/** The JSON of the client templates that a browser lacks for some components. */
export function renderComponentTemplates(protocol: Uint8Array, tags: string[], inventoryHex: string): string {
  return templatesFor(protocol, tags, { inventory: inventoryHex });
}
