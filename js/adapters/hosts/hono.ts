// `@webui/node/hono`: middleware that makes `c.render` render the templates.
import type { Context, MiddlewareHandler } from 'hono';
import { baseRoutePath, matchedRoutes, routePath } from 'hono/route';
import type { StateInput } from '../../../index.js';
import { isRecord } from '../../options.js';
import { answerAsset, answerPage } from '../answer.js';
import { acceptsGzip } from '../negotiation.js';
import { matchedBy, toMount } from '../paths.js';
import { adapterRules, openSource } from '../source.js';
import type { PageOptions, AdapterOptions as SharedOptions, Templates } from '../types.js';
import { WebExchange } from '../web-host.js';

export type { FolderOptions } from '../types.js';

/** The render options that suit every request. Those given for one response win over them. */
export interface AdapterOptions extends SharedOptions<Context> {}

declare module 'hono' {
  interface ContextRenderer {
    /** Answers with the page for the request's path, or with the part of it that the request asks for. */
    // biome-ignore lint/style/useShorthandFunctionType: only an interface merges with Hono's
    (state?: StateInput, options?: PageOptions<Context>): Promise<Response>;
  }
}

/** Where the running middleware is mounted: `use('/shop/*', …)`, `route('/shop', …)` or `basePath('/shop')`. */
function prefixOf(c: Context): string {
  const path = routePath(c);
  return path === '/*' ? '' : toMount(path.endsWith('/*') ? path.slice(0, -2) : baseRoutePath(c));
}

/** Whether Hono's `compress` would compress a stream. It leaves alone one that has an encoding. */
function willCompress(c: Context, headers: Headers): boolean {
  if (headers.has('content-encoding') || headers.get('cache-control')?.includes('no-transform')) return false;
  const outer = matchedRoutes(c).slice(0, c.req.routeIndex);
  return outer.some(({ handler }) => handler.name === 'compress') && acceptsGzip(c.req.header('accept-encoding'));
}

/** A header that middleware has put on `c.res` overwrites the response's own, which here has both lists. */
function keepingVary(c: Context, response: Response): Response {
  const vary = response.headers.get('vary');
  if (vary) c.header('Vary', vary);
  return response;
}

/** Middleware that adds `c.render(state, options?)`, and serves the CSS files and the browser runtime. */
export function webui(templates: Templates<never, AdapterOptions>, options?: AdapterOptions): MiddlewareHandler {
  const { source, defaults } = openSource(templates, options, adapterRules);

  return async function webui(c, next) {
    if (source.pending) await source.pending;
    // On Bun the environment is the server, or holds it.
    const server = isRecord(c.env) && 'server' in c.env ? c.env.server : c.env;
    const prefix = prefixOf(c);
    const begin = () => {
      const exchange = new WebExchange(c.req.raw, server);
      exchange.request = c;
      exchange.mount = matchedBy(prefix, exchange.target);
      // Hono has no other way to read what `c.status` and `c.header` have set.
      exchange.draft = () => c.newResponse(null);
      return exchange;
    };

    const probe = begin();
    if (answerAsset(probe, source, defaults)) return keepingVary(c, probe.response as Response);

    c.setRenderer(async (state, given) => {
      const exchange = begin();
      exchange.shouldCompress = (all) => willCompress(c, all);
      return keepingVary(c, await exchange.responseOf(answerPage(exchange, source, state, defaults, given)));
    });
    return next();
  };
}
