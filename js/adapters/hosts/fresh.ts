// `@webui/node/fresh`: middleware for Fresh 2.
import type { RouteMatch } from '../../../index.js';
import { isRead } from '../answer.js';
import { toMount } from '../paths.js';
import type { AdapterOptions, ResponseOptions, StateLoader, Templates } from '../types.js';
import { WebExchange } from '../web-host.js';
import { isMounted, WebPages } from '../web-pages.js';

export type { FolderOptions } from '../types.js';

/** What the middleware uses of Fresh's `Context`. */
export interface FreshContext {
  readonly req: Request;
  readonly config?: { readonly basePath?: string };
  next(): Promise<Response>;
}

/** The options of {@link webui}. `basePath` is by default the app's. */
export interface FreshOptions<State = object, Context = FreshContext>
  extends AdapterOptions<Context>,
    Omit<ResponseOptions, 'status'> {
  /** Gives the state for a request. */
  state?: StateLoader<Context, State, RouteMatch> | undefined;
}

/** Middleware that answers `GET` and `HEAD` for pages and assets, and calls `ctx.next()` for everything else. */
export function webui<State = object, Context extends FreshContext = FreshContext>(
  templates: Templates<State, FreshOptions<State, Context>>,
  options?: FreshOptions<State, Context>,
): (context: Context) => Promise<Response> {
  const pages = new WebPages<Context>(templates, options);
  return async (context) => {
    const exchange = new WebExchange(context.req);
    if (!isRead(exchange)) return context.next();
    if (pages.source.pending) await pages.source.pending;
    exchange.mount = pages.mount ?? toMount(context.config?.basePath);
    const asset = pages.asset(exchange);
    if (asset) return asset;
    const match = isMounted(exchange) && pages.match(exchange);
    return match ? pages.page(exchange, context, match) : context.next();
  };
}
