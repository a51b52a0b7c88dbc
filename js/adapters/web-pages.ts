// Serves a whole site on a fetch-style host, with each page's state from a function of the app's.
import type { RenderOptions, RouteMatch } from '../../index.js';
import { isRecord, type Rules, takes } from '../options.js';
import { isObject, isThenable } from '../pack/fields.js';
import { answerAsset, answerPage, requestPathOf } from './answer.js';
import { below, toMount } from './paths.js';
import { adapterRules, openSource, type Source } from './source.js';
import type { AdapterOptions, ResponseOptions } from './types.js';
import type { Draft, WebExchange } from './web-host.js';

/** The options that stand for a framework's response object. */
export const responseRules: Rules<ResponseOptions> = {
  basePath: takes.text,
  status: {
    accepts: (value) => Number.isInteger(value) && Number(value) >= 200 && Number(value) < 600,
    expected: 'a whole number from 200 to 599',
  },
  headers: {
    accepts: (value) => isRecord(value) || Array.isArray(value),
    expected: 'an object, an array of pairs, or `Headers`',
  },
};

interface Options<Context> extends AdapterOptions, Omit<ResponseOptions, 'status'> {
  state?: (context: Context, match: RouteMatch | null) => unknown;
}

const { status, ...handlerRules } = { ...adapterRules, ...responseRules, state: takes.callback };

/** The options of every handler. */
const pagesRules: Rules<Options<never>> = handlerRules;

/** The answer to a path outside the mount prefix. */
export function notFound({ method }: WebExchange): Response {
  const headers = { 'Content-Type': 'text/plain; charset=utf-8' };
  return new Response(method === 'HEAD' ? null : 'Not Found', { status: 404, headers });
}

/** Whether a request is below its mount prefix. */
export function isMounted({ mount, target }: WebExchange): boolean {
  return below(mount, target) !== undefined;
}

/** The steps from a request to its response, which each host puts in its own order. */
export class WebPages<Context, Extra extends object = object> {
  readonly source: Source;
  /** The mount prefix, if the options give one. */
  readonly mount: string | undefined;
  /** The options that are the host's own. */
  readonly extra: Partial<Extra>;
  readonly #defaults: RenderOptions;
  readonly #draft: () => Draft;
  readonly #load: Options<Context>['state'];

  constructor(templates: unknown, options: unknown, extraRules?: Rules<Extra>) {
    const { source, defaults } = openSource<Options<Context>>(templates, options, { ...pagesRules, ...extraRules });
    const { state, basePath, headers, ...rest } = defaults;
    const entries = Object.entries(rest);
    this.source = source;
    this.mount = basePath === undefined ? undefined : toMount(basePath);
    this.extra = Object.fromEntries(entries.filter(([name]) => !(name in adapterRules))) as Partial<Extra>;
    this.#defaults = Object.fromEntries(entries.filter(([name]) => name in adapterRules));
    this.#draft = () => ({ headers });
    this.#load = state;
  }

  /** The response, if the request is for an asset. */
  asset(exchange: WebExchange): Response | undefined {
    return answerAsset(exchange, this.source, this.#defaults) ? exchange.response : undefined;
  }

  /** After a failed build this goes by the last routes, so that only pages fail. */
  match(exchange: WebExchange): RouteMatch | null {
    return (this.source.latest ?? this.source.site()).match(this.#defaults.entry, requestPathOf(exchange));
  }

  /** Loads the state, and answers with the page. */
  async page(exchange: WebExchange, context: Context, match: RouteMatch | null): Promise<Response> {
    let state = this.#load?.call(undefined, context, match);
    if (isObject(state) && isThenable(state)) {
      exchange.liftIdleTimeout();
      state = await state;
    }
    if (isResponse(state)) return state;
    exchange.draft = this.#draft;
    exchange.request = context;
    return exchange.responseOf(answerPage(exchange, this.source, state, this.#defaults, undefined, match));
  }
}

/** `@hono/node-server` replaces the global class, so what `fetch` gives is not an instance of it. */
function isResponse(value: unknown): value is Response {
  return value instanceof Response || Object.prototype.toString.call(value) === '[object Response]';
}
