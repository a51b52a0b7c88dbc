// `@webui/node/fetch`: for `Bun.serve`, `Deno.serve`, and whatever else turns a `Request` into a `Response`.
import type { ProtocolInput, RenderOptions, StateInput } from '../../../index.js';
import { checkOptions, pageRules, type Rules } from '../../options.js';
import { guardTop } from '../../pack/guard.js';
import { answerAsset, answerPage } from '../answer.js';
import { toMount } from '../paths.js';
import { folderRules, isFolder, openSource, Source } from '../source.js';
import type { AdapterOptions, FolderOptions, PageOptions, ResponseOptions, StateLoader, Templates } from '../types.js';
import { WebExchange } from '../web-host.js';
import { isMounted, notFound, responseRules, WebPages } from '../web-pages.js';

export type { FolderOptions } from '../types.js';

/** The options of {@link respond}. */
export interface RespondOptions extends PageOptions<Request>, ResponseOptions {}

/** The options of {@link handler}. */
export interface HandlerOptions<State = object> extends AdapterOptions<Request>, Omit<ResponseOptions, 'status'> {
  /** Gives the state for a request. `match` is `null` when no route matches, and the page is a 404. */
  state?: StateLoader<Request, State> | undefined;
}

const respondRules: Rules<RespondOptions> = { ...pageRules, ...responseRules };

/** By their options as text, since a caller may write a new object for every request. */
const folders = new Map<string, { source: Source; defaults: RenderOptions }>();

function sourceFor(templates: unknown): { source: Source; defaults?: RenderOptions } {
  if (!isFolder(templates)) return { source: new Source({ protocol: templates }) };
  const key = JSON.stringify(checkOptions(templates, folderRules));
  const opened = folders.get(key) ?? openSource(templates, undefined, pageRules);
  folders.set(key, opened);
  return opened;
}

/**
 * Answers one request: with the page for its path, the part of it that is asked for, a CSS file or the browser runtime.
 * It resolves at the first chunk, and rejects if the render fails before that.
 */
export async function respond<State = object>(
  request: Request,
  protocol: ProtocolInput<State> | FolderOptions,
  state?: StateInput<State>,
  options?: RespondOptions,
): Promise<Response> {
  let source: Source | undefined;
  try {
    const opened = sourceFor(protocol);
    source = opened.source;
    const { basePath, status, headers, ...given } = checkOptions(options, respondRules);
    const rendering = opened.defaults ? { ...opened.defaults, ...given } : given;
    if (source.pending) {
      source.guard(state, options);
      await source.pending;
    }
    const exchange = new WebExchange(request);
    exchange.mount = toMount(basePath);
    if (answerAsset(exchange, source, rendering) || !isMounted(exchange)) {
      source.guard(state, options);
      return exchange.response ?? notFound(exchange);
    }
    exchange.draft = () => ({ status, headers });
    return exchange.responseOf(answerPage(exchange, source, state, rendering));
  } catch (error) {
    if (source) source.guard(state, options);
    else guardTop(state);
    throw error;
  }
}

/** A function that answers every request of a site: `Bun.serve({ fetch: handler(…) })`, `Deno.serve(handler(…))`. */
export function handler<State = object>(
  templates: Templates<State, HandlerOptions<State>>,
  options?: HandlerOptions<State>,
): (request: Request, server?: unknown) => Promise<Response> {
  const pages = new WebPages<Request>(templates, options);
  return async (request, server) => {
    if (pages.source.pending) await pages.source.pending;
    const exchange = new WebExchange(request, server);
    exchange.mount = pages.mount ?? '';
    const asset = pages.asset(exchange);
    if (asset) return asset;
    return isMounted(exchange) ? pages.page(exchange, request, pages.match(exchange)) : notFound(exchange);
  };
}
