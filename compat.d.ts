/**
 * The functions of `@microsoft/webui`, with this package's template rules.
 *
 * All are synchronous, and builds minify. Partial responses, and pages under a plugin, send the browser
 * **all** of the state.
 *
 * @module
 */

/// <reference types="node" />

/** What to build. */
export interface BuildOptions {
  appDir: string;
  entry?: string | undefined;
  css?: 'link' | 'style' | 'module' | undefined;
  plugin?: string | undefined;
  components?: string[] | undefined;
  outDir?: string | undefined;
}

/** The size of a build. */
export interface BuildStats {
  durationMs: number;
  /** How many files were read. */
  fragmentCount: number;
  componentCount: number;
  cssFileCount: number;
  protocolSizeBytes: number;
  tokenCount: number;
}

/** A successful build. */
export interface BuildResult {
  protocol: Buffer;
  /** A name, its content, the next name, and so on. */
  cssFiles: string[];
  stats: BuildStats;
}

/** What to render. */
export interface RenderOptions {
  entry?: string | undefined;
  requestPath?: string | undefined;
  plugin?: string | undefined;
}

/** Compiles a folder. */
export function build(options: BuildOptions): BuildResult;

/** Renders a page. The state is an object or JSON text. */
export function render(protocol: Uint8Array, state: object | string, options?: RenderOptions): string;

/** Renders a page in pieces. */
export function renderStream(
  protocol: Uint8Array,
  state: object | string,
  onChunk: (html: string) => void,
  options?: RenderOptions,
): void;

/** Compiles a folder, and renders its entry. */
export function buildAndRender(options: BuildOptions, state: object | string, renderOptions?: RenderOptions): string;

/** The protocol as JSON text. */
export function inspect(protocol: Uint8Array): string;

/** The JSON of a partial response. */
export function renderPartial(
  protocol: Uint8Array,
  stateJson: string,
  entry: string,
  requestPath: string,
  inventoryHex: string,
): string;

/** The JSON of the client templates that a browser lacks for some components. */
export function renderComponentTemplates(protocol: Uint8Array, tags: string[], inventoryHex: string): string;
