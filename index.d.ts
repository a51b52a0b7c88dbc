/**
 * Streaming server-side rendering of HTML templates and web components, for Node, Bun and Deno.
 *
 * ```js
 * const { protocol } = await build({ appDir: 'views' });
 * app.get('/', (req, res) => render(protocol, { orders: db.orders() }, res));
 * ```
 *
 * @module
 */

/// <reference types="node" />

// Compiling

/** A pure function that templates may call. Its result is escaped like any other value. */
// biome-ignore lint/suspicious/noExplicitAny: a helper declares its own parameters, and templates are untyped
export type Helper = (...args: any[]) => unknown;

/** What a protocol needs besides its bytes. */
export interface LoadOptions {
  /** The functions for the helper names that the templates use. */
  helpers?: Record<string, Helper> | undefined;
}

/** How templates are compiled. */
export interface CompileOptions extends LoadOptions {
  /** The pages, as file names or globs. The default is `index.html`. */
  entry?: string | readonly string[] | undefined;
  /** How component styles reach the page. The default is `link` in {@link build}, and `style` in {@link compile}. */
  css?: 'link' | 'style' | 'module' | undefined;
  /** Whether components get a declarative shadow root, as by default, or are written directly. */
  dom?: 'shadow' | 'light' | undefined;
  /** Drops comments, and whitespace-only text that holds a line break. */
  minify?: boolean | undefined;
}

/** Where a build reads and writes. */
export interface BuildOptions extends CompileOptions {
  /** The folder of templates. */
  appDir: string | URL;
  /** More folders of components. */
  components?: readonly string[] | undefined;
  /** Where to write `protocol.bin` and the CSS files. A failed build leaves the folder as it was. */
  outDir?: string | URL | undefined;
  /** The name of a component's CSS file, from `[name]`, `[hash]` and `[ext]`. The default is `[name].[ext]`. */
  cssFileName?: string | undefined;
  /** What goes before that name in a link. The default is `/`. */
  cssPublicBase?: string | undefined;
}

/** The size of a build. */
export interface BuildStats {
  /** How many files were read. */
  files: number;
  entries: number;
  components: number;
  durationMs: number;
}

/** A successful build. */
export interface BuildResult {
  protocol: Protocol;
  /** The content of each CSS file that pages link to, by its name. */
  cssFiles: Record<string, string>;
  /** What is probably not as it was meant. */
  warnings: Diagnostic[];
  stats: BuildStats;
}

/** Compiles a folder of templates, off the event loop. */
export function build(options: BuildOptions): Promise<BuildResult>;

/** Compiles a folder of templates, on the calling thread. */
export function buildSync(options: BuildOptions): BuildResult;

/** Compiles templates in memory: a map of file names to text, or the text of `index.html`. */
export function compile(files: string | Record<string, string>, options?: CompileOptions): Protocol;

declare const stateType: unique symbol;

/** A compiled app. It never changes, so one can serve every request. */
export class Protocol<State = object> {
  private constructor();
  /** Reads and checks the bytes of a `protocol.bin`. */
  static from<State = object>(bytes: Uint8Array, options?: LoadOptions): Protocol<State>;
  /** Reads and checks a `protocol.bin`, off the event loop. */
  static load<State = object>(file: string | URL, options?: LoadOptions): Promise<Protocol<State>>;
  /** The bytes of a `protocol.bin`. The same sources and options always give the same bytes. */
  toBytes(): Buffer;
  /** A hash of the content. */
  readonly id: string;
  /** The file names of the entries, sorted. */
  readonly entries: string[];
  /** The tags of the components, sorted. */
  readonly components: string[];
  /** The CSS custom properties that the styles use and do not define, sorted. */
  readonly tokens: string[];
  /** Carries the type of the state. It does not exist at run time. */
  readonly [stateType]?: (state: State) => void;
}

/** A protocol, or its bytes. Bytes are decoded once, and remembered for as long as they are kept. */
export type ProtocolInput<State = object> = Protocol<State> | Uint8Array;

/** The protocol as plain data, for reading. Its layout may change between releases. */
export function inspect(protocol: ProtocolInput<never>): object;

// Rendering

/** An object, or JSON text as a string or as UTF-8 bytes. It must not change until the render ends. */
export type StateInput<State = object> =
  NoInfer<State> | string | Uint8Array | PromiseLike<NoInfer<State> | string | Uint8Array> | null | undefined;

/** Where chunks go. If a callback returns a promise, rendering waits for it. A stream is ended. */
export type Sink = ((chunk: Buffer) => unknown) | NodeJS.WritableStream | WritableStream<Uint8Array>;

/** How one page is rendered. */
export interface RenderOptions {
  /** Which page. The default is `index.html`, or the only entry. */
  entry?: string | undefined;
  /** The request's path and query. The default is `/`. */
  requestPath?: string | undefined;
  /** Renders only the boundary of this name. */
  fragment?: string | undefined;
  /** Put on every script and style element that the renderer adds. */
  nonce?: string | undefined;
  /** Makes writing a missing value an error. */
  strict?: boolean | undefined;
  /** With `document`, a boundary waits in place, and there are no fallbacks and no script. The default is `ready`. */
  order?: 'ready' | 'document' | undefined;
  /** No chunk is longer than this many bytes, apart from the end of its last character. The default is 16384. */
  chunkSize?: number | undefined;
  /** Which steps run on the thread pool. With `auto`, the default, those that are worth the hop. */
  offload?: 'auto' | 'always' | 'never' | undefined;
  /** Stops the render, which then rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
  /** Is told of each failure that a `<catch>` absorbed. */
  onError?: ((error: unknown) => void) | undefined;
}

/** What a sink was given. */
export interface RenderSummary {
  bytes: number;
  chunks: number;
  /** Whether the client disconnected, or the reader cancelled, before the end. */
  aborted: boolean;
}

/**
 * Streams a page into a sink, while its data is still loading.
 *
 * A failure before the first chunk leaves the sink untouched. A later one destroys a stream sink.
 */
export function render<State = object>(
  protocol: ProtocolInput<State>,
  state: StateInput<State>,
  sink: Sink,
  options?: RenderOptions,
): Promise<RenderSummary>;
/** Renders a page to a string, in document order, waiting for its data. */
export function render<State = object>(
  protocol: ProtocolInput<State>,
  state?: StateInput<State>,
  options?: RenderOptions,
): Promise<string>;

/** Streams a page as a web stream, such as the body of a `Response`. Cancelling it stops the render. */
export function renderToStream<State = object>(
  protocol: ProtocolInput<State>,
  state?: StateInput<State>,
  options?: RenderOptions,
): ReadableStream<Uint8Array>;

/** Renders a page to a string. Reaching a promise or an async iterable is `needs-async`. */
export function renderSync<State = object>(
  protocol: ProtocolInput<State>,
  state?: StateInput<State>,
  options?: RenderOptions,
): string;

/** Renders a page to UTF-8 bytes, the fastest way. Reaching a promise or an async iterable is `needs-async`. */
export function renderToBuffer<State = object>(
  protocol: ProtocolInput<State>,
  state?: StateInput<State>,
  options?: RenderOptions,
): Buffer;

/** The options of {@link renderTemplate}: those of a render, and those of compiling one file. */
export interface TemplateOptions extends RenderOptions, Omit<CompileOptions, 'entry'> {}

/** Compiles a template, through a bounded cache, and renders it to a string. */
export function renderTemplate(source: string, state?: StateInput, options?: TemplateOptions): string;

// Errors

/** The kind of a problem. `docs/api.md` describes each. */
export type ErrorCode =
  | 'unclosed-directive'
  | 'unexpected-close'
  | 'unclosed-binding'
  | 'invalid-expression'
  | 'invalid-directive'
  | 'unsafe-binding'
  | 'ignored-binding'
  | 'unknown-helper'
  | 'unknown-include'
  | 'unknown-component'
  | 'duplicate-component'
  | 'invalid-encoding'
  | 'io'
  | 'invalid-state'
  | 'not-iterable'
  | 'missing-value'
  | 'needs-async'
  | 'unknown-entry'
  | 'unknown-fragment'
  | 'invalid-option'
  | 'invalid-protocol'
  | 'limit-exceeded';

/** One problem: what went wrong, where, and what to do. */
export interface Diagnostic {
  severity: 'error' | 'warning';
  code: ErrorCode;
  message: string;
  help: string;
  /** The file's path from the app folder. */
  file?: string;
  /** Counts from 1. */
  line?: number;
  /** Counts characters, from 1. */
  column?: number;
  /** The source line, with the place underlined. */
  excerpt?: string;
}

/**
 * What this package throws. An error from your own code, such as a getter, a helper, a sink or a
 * rejected promise, comes back as the same object instead.
 */
export class WebUIError extends Error {
  /** Takes its fields from the first diagnostic. */
  constructor(diagnostics: readonly [Diagnostic, ...Diagnostic[]], options?: { cause?: unknown });
  readonly code: ErrorCode;
  /** What to do about it. */
  readonly help: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  /** Every problem, in order of file and position. */
  readonly diagnostics: Diagnostic[];
  /** Every problem as text for a terminal, with source excerpts. The stack starts with it too. */
  readonly report: string;
}

// biome-ignore lint/complexity/noUselessEmptyExport: without it, a declaration file exports its private names too
export {};
