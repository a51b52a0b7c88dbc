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

/**
 * A function that templates may call. Its result is escaped like any other value, and is awaited if it is a promise.
 * Named arguments come last, as one object. `this` is the render's `context`.
 */
// biome-ignore lint/suspicious/noExplicitAny: a helper declares its own parameters, and templates are untyped
export type Helper = (this: any, ...args: any[]) => unknown;

/** What a protocol needs besides its bytes. */
export interface LoadOptions {
  /** The functions for the helper names that the templates use. */
  helpers?: Record<string, Helper> | undefined;
}

/** For each variant, such as `light` and `dark`, the values of its design tokens. */
export type Theme = Record<string, Record<string, string | number>>;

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
  /** The plugin for renders that name none. What it cannot express then fails the build. */
  plugin?: PluginName | undefined;
  /** Makes the values of {@link Protocol.tokens} available as `{{{tokens.light}}}` and so on. */
  theme?: Theme | undefined;
}

/** Where a build reads and writes. */
export interface BuildOptions extends Omit<CompileOptions, 'theme'> {
  /** The folder of templates. */
  appDir: string | URL;
  /** More components: folders, npm packages or whole `@scope`s, from the app folder or the working directory. */
  components?: readonly string[] | undefined;
  /** Where to write `protocol.bin` and the CSS files. A failed build leaves the folder as it was. */
  outDir?: string | URL | undefined;
  /** The name of a component's CSS file, from `[name]`, `[hash]` and `[ext]`. The default is `[name].[ext]`. */
  cssFileName?: string | undefined;
  /** What goes before that name in a link. The default is `/`. */
  cssPublicBase?: string | undefined;
  /** A theme, or a JSON file of one. */
  theme?: Theme | string | URL | undefined;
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
  /** The CSS custom properties that the styles use and do not define, without `--`, sorted. */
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
export type StateInput<State = object> = NoInfer<
  State | string | Uint8Array | PromiseLike<State | string | Uint8Array> | null | undefined
>;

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
  /** Adds what a browser framework needs to adopt the page. The default is the protocol's. */
  plugin?: PluginName | Plugin | undefined;
  /** The top-level keys of the state to send to the browser whole, besides what components read. */
  expose?: readonly string[] | 'all' | undefined;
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
  /** Is told of each failure that a `<catch>` absorbed, and of the binding or directive that failed. */
  onError?: ((error: unknown, place: ErrorPlace) => void) | undefined;
  /** `this` in every helper, for what belongs to one request, such as its locale. It is never sent to the browser. */
  context?: object | undefined;
}

/** Where in the templates a render failed. */
export interface ErrorPlace {
  /** The path from the app folder. */
  file: string;
  /** Counts from 1, as does `column`. */
  line: number;
  column: number;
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
export interface TemplateOptions extends RenderOptions, Omit<CompileOptions, 'entry' | 'plugin'> {}

/** Compiles a template, through a bounded cache, and renders it to a string. */
export function renderTemplate(source: string, state?: StateInput, options?: TemplateOptions): string;

// Routing

/** One matched route. */
export interface ChainLevel {
  /** The tag of its component. */
  component: string;
  /** Its own path, as it was declared. */
  path: string;
  /** The parameters in its own path. */
  params?: Record<string, string>;
  exact?: true;
  /** Whether the router keeps its component when it is left. */
  keepAlive?: true;
  /** The component to show while it loads. */
  pending?: string;
  /** The component to show if loading fails. */
  error?: string;
  /** The tags under which the router may cache it, with each `{parameter}` filled in. */
  cacheTags?: string[];
  /** The tags that a change made on it makes stale. */
  invalidates?: string[];
}

/** The routes that a path matches. */
export interface RouteMatch {
  /** From the outermost. */
  chain: ChainLevel[];
  /** The parameters of every level. */
  params: Record<string, string>;
}

/** Whose routes to match. */
export interface MatchOptions extends Pick<RenderOptions, 'entry'> {}

/** Matches a path. An entry with no routes matches every path, with an empty chain. */
export function matchRoute(protocol: ProtocolInput<never>, path: string, options?: MatchOptions): RouteMatch | null;

/** What a browser has, and how to send it the rest. */
export interface ComponentTemplateOptions extends Pick<RenderOptions, 'plugin' | 'nonce'> {
  /** The components that the browser has, in hex. Anything malformed counts as none. */
  inventory?: string | undefined;
}

/** A router's request. */
export interface PartialOptions
  extends ComponentTemplateOptions,
    Pick<RenderOptions, 'entry' | 'expose' | 'strict' | 'signal' | 'onError' | 'context'> {
  /** The path and query to go to. */
  requestPath: string;
  /** The path and query being left. With it, the first level that differs is rendered on the server. */
  from?: string | undefined;
}

/** What {@link renderComponentTemplates} gives, as JSON text. */
export interface ComponentTemplates {
  /** A `<style type="module">` for each component that is newly sent. Empty unless `css` is `module`. */
  templateStyles: string[];
  /** Script text for the `webui` plugin, `<f-template>` markup for FAST, and empty without a plugin. */
  templates: string[];
  /** What the browser has with these. Bit `i % 8` of byte `i / 8` is the `i`-th component by name. */
  inventory: string;
}

/** What {@link renderPartial} gives, as JSON text. */
export interface PartialResponse extends ComponentTemplates {
  /** What `expose` names and, under a plugin, what components read; with the route parameters on top. */
  state: Record<string, unknown>;
  path: string;
  chain: ChainLevel[];
  /** The protocol's id. A page with another should reload. */
  build: string;
  /** With `from`: the index in `chain` of the first level that differs, or its length if none does. */
  level?: number;
  /** With `from`: that level's `<webui-route>`. Empty if a condition hides its outlet. */
  html?: string;
}

/** Gives the JSON text of a {@link PartialResponse}, or rejects with `no-route`. */
export function renderPartial<State = object>(
  protocol: ProtocolInput<State>,
  state: StateInput<State>,
  options: PartialOptions,
): Promise<string>;

/** Gives the JSON text of the {@link ComponentTemplates} for some components, and for those that they use. */
export function renderComponentTemplates(
  protocol: ProtocolInput<never>,
  tags: readonly string[],
  options?: ComponentTemplateOptions,
): string;

// Plugins

/** The built-in plugins. `fast` is `fast-v2`. */
export type PluginName = 'webui' | 'fast-v3' | 'fast-v2' | 'fast';

/** What a hook is told about its place. */
export interface Spot {
  /** The component whose template this is, unless it is the entry's own. */
  component?: string;
  /** Tells it from the other bindings, or the other elements, of its file. */
  id: number;
  /** How many bindings, conditions and loops come before it in its component, branch or item. */
  index: number;
  /** For an element, how many of those its attributes are. */
  count: number;
  /** 0 in the entry and 1 in a component, plus the branches and items around it there. */
  depth: number;
  /** The expression as source text, or the element's tag. */
  name: string;
  /** Whether a binding is in triple braces. */
  isRaw: boolean;
  /** Whether a condition holds nothing but static text. */
  isText: boolean;
  /** In what `itemStart` and `itemEnd` return, this text stands for the item's position, from 0. */
  position: string;
  /** This text stands for ` nonce="…"`, or for nothing if the render has no nonce. */
  nonce: string;
}

/** Gives the HTML to write at a place. */
export type Hook = (spot: Spot) => string | undefined;

/**
 * Adds what a browser framework needs to adopt the server's DOM.
 *
 * Hooks run when a page is first rendered with this object, and their results are kept as static text.
 * So reuse the object, and let hooks depend on their argument alone.
 */
export interface Plugin {
  /** For your own use. */
  name?: string;
  /** Around a binding in text. */
  bindingStart?: Hook;
  bindingEnd?: Hook;
  /** Around a condition, whether or not it holds. An `else` is a second condition after the first. */
  conditionStart?: Hook;
  conditionEnd?: Hook;
  /** Around a loop. */
  loopStart?: Hook;
  loopEnd?: Hook;
  /** Around each item of a loop. */
  itemStart?: Hook;
  itemEnd?: Hook;
  /** Around a component's content. */
  scopeStart?: Hook;
  scopeEnd?: Hook;
  /** After the attributes of a component, or of an element that has bindings or listeners. Start with a space. */
  element?: Hook;
  /** After `<body>`. */
  bodyStart?: Hook;
  /** Before `</body>`, or at the end if there is none, once every boundary has settled. */
  bodyEnd?: Hook;
  /**
   * Says that the plugin hydrates, and what its client templates are. Listeners and refs are then left out of
   * the HTML, and a page ends with its inventory, state and client templates.
   */
  templates?: 'markup' | 'script';
  /** A component's client template. */
  clientTemplate?: (component: { tag: string; nonce: string }) => string | undefined;
}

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
  | 'invalid-route'
  | 'unsupported-by-plugin'
  | 'missing-token'
  | 'invalid-encoding'
  | 'io'
  | 'invalid-state'
  | 'not-iterable'
  | 'missing-value'
  | 'needs-async'
  | 'unknown-entry'
  | 'unknown-fragment'
  | 'no-route'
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
