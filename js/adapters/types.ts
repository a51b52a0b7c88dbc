// The options that adapters share. Published declarations import this file, so it names nothing internal.
import type { BuildOptions, ProtocolInput, RenderOptions, RouteMatch, StateInput } from '../../index.js';

/** Gives the helpers' `this` for one request. It is called when a page is rendered, and a promise of it is awaited. */
export type ContextLoader<Request> = (request: Request) => object | undefined;

/** The options of one response. `Request` is what the host calls a request. */
export interface PageOptions<Request = never> extends Omit<RenderOptions, 'context'> {
  /** `this` in every helper, or a function of the request that gives it. It is never sent to the browser. */
  context?: object | ContextLoader<Request> | undefined;
}

/** The render options that suit every request. Those given for one response win over them. */
export interface AdapterOptions<Request = never>
  extends Omit<PageOptions<Request>, 'requestPath' | 'fragment' | 'signal'> {}

/** A folder of templates, which the adapter builds. */
export interface FolderOptions extends Omit<BuildOptions, 'plugin'>, Pick<RenderOptions, 'plugin'> {
  /** Rebuilds when a file changes. */
  watch?: boolean | undefined;
}

/** What an adapter serves: a protocol, its bytes, or a folder to build. The last two forms take its options too. */
export type Templates<State = never, Options = AdapterOptions> =
  ProtocolInput<State> | ({ protocol: ProtocolInput<State> } & Options) | (FolderOptions & Omit<Options, 'entry'>);

/** What a fetch-style host cannot tell from its request. */
export interface ResponseOptions {
  /** The path under which the pages are mounted, such as `/shop`. */
  basePath?: string | undefined;
  /** The default is 200, or 404 when no route matches. */
  status?: number | undefined;
  /** More headers for the response. */
  headers?: ResponseInit['headers'] | undefined;
}

/** Gives a page's state, or a `Response` to send instead, such as a redirect. A promise of either is awaited. */
export type StateLoader<Context, State = object, Match = RouteMatch | null> = (
  context: Context,
  match: Match,
) => StateInput<State> | Response | PromiseLike<NoInfer<State> | string | Uint8Array | Response | undefined>;
