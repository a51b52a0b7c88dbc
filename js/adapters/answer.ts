// Decides what a request gets: an asset, a partial response, a fragment or a page.

import { Buffer } from 'node:buffer';
import { isPromise } from 'node:util/types';
import type { RenderOptions, RouteMatch, StateInput } from '../../index.js';
import { checkOptions, pageRules } from '../options.js';
import { unpolluted } from '../pollution.js';
import { prepare } from '../render.js';
import { renderComponentTemplates, renderPartial } from '../routing.js';
import { type Asset, assetOf, CLIENT_PATH, clientAsset, TEMPLATES_PATH } from './assets.js';
import { deliver } from './delivery.js';
import type { Exchange } from './exchange.js';
import { decoded, hasTag, htmxNeedsPage, htmxTarget, isCrawler, prefersJson } from './negotiation.js';
import { below, pathOf } from './paths.js';
import type { Site } from './site.js';
import type { Source } from './source.js';

const HTML = 'text/html; charset=utf-8';
const JSON_TEXT = 'application/json; charset=utf-8';
const NO_ROUTE = '{"error":"no-route"}';

/** The path and query that select the route. */
export function requestPathOf({ mount, target }: Exchange): string {
  return below(mount, target) ?? target;
}

/** Whether a request only reads. */
export function isRead({ method }: Exchange): boolean {
  return method === 'GET' || method === 'HEAD';
}

/** Sends a file, or says that the client has it. */
export function sendAsset(exchange: Exchange, { type, bytes, etag }: Asset, vary = ''): void {
  if (hasTag(exchange.header('if-none-match'), etag)) exchange.send({ status: 304, type, vary, etag });
  else exchange.send({ status: 200, type, vary, etag }, bytes);
}

/** Answers a request for a CSS file, the browser runtime or client templates, and says whether it was one. */
export function answerAsset(exchange: Exchange, { latest: site }: Source, options: RenderOptions): boolean {
  if (!site || !isRead(exchange)) return false;
  const path = decoded(pathOf(requestPathOf(exchange)));
  if (path === TEMPLATES_PATH) {
    sendAsset(exchange, templatesAsset(exchange, site, options), 'X-WebUI-Inventory');
    return true;
  }
  const asset = path === CLIENT_PATH ? clientAsset() : site.stylesheetAt(exchange.mount, path);
  if (asset) sendAsset(exchange, asset);
  return Boolean(asset);
}

function templatesAsset({ target, mount, header }: Exchange, site: Site, { plugin, nonce }: RenderOptions): Asset {
  const query = new URLSearchParams(target.slice(pathOf(target).length));
  // A page from an older deployment may ask for a component that is gone.
  const asked = new Set(query.getAll('tags').flatMap((list) => list.split(',')));
  const tags = site.app.summary.components.filter((tag) => asked.has(tag));
  const json = renderComponentTemplates(site.protocolUnder(mount), tags, {
    inventory: header('x-webui-inventory'),
    plugin,
    nonce,
  });
  return assetOf(JSON_TEXT, json);
}

/** What the option `context` stands for in one request. A function may give a promise. */
export function contextFor(request: unknown, context: object | undefined): object | undefined {
  return typeof context === 'function' ? context(request) : context;
}

/**
 * Answers with a page, or the part of it that the request asks for. `match` saves matching the path again.
 * If it rejects before the first chunk, the exchange is untouched. It resolves if the client leaves.
 */
export function answerPage(
  exchange: Exchange,
  source: Source,
  state: unknown,
  defaults: RenderOptions,
  given?: unknown,
  match?: RouteMatch | null,
): Promise<unknown> {
  let options = defaults;
  try {
    options = unpolluted({ ...defaults, ...checkOptions(given, pageRules) });
    options.context = contextFor(exchange.request, options.context);
    if (isPromise(options.context)) {
      const waiting = options;
      source.guard(state, options);
      const answer = (context: unknown) => answerPage(exchange, source, state, waiting, { context }, match);
      return Promise.resolve(options.context).then(answer);
    }
    const requestPath = options.requestPath ?? requestPathOf(exchange);
    options.requestPath = requestPath;
    const site = source.site();
    const isFound = (match === undefined ? site.match(options.entry, requestPath) : match) !== null;
    if (options.fragment === undefined && prefersJson(exchange.header('accept'))) {
      source.guard(state, options);
      return sendPartial(exchange, site, state as StateInput, { ...options, requestPath }, isFound);
    }
    const vary = options.fragment === undefined ? choosePart(exchange, site, options) : '';
    const head = { status: isFound ? 200 : 404, type: HTML, vary };
    const job = prepare(site.protocolUnder(exchange.mount), state, options);
    if (exchange.method !== 'HEAD') return deliver(job, exchange, head);
    job.end();
    source.guard(state, options);
    return Promise.resolve(exchange.send(head));
  } catch (error) {
    source.guard(state, options === defaults ? { ...defaults, ...(given as object) } : options);
    return Promise.reject(error);
  }
}

/** Sets the fragment or the order that a request needs, and gives the names of the headers that decided. */
function choosePart({ header }: Exchange, site: Site, options: RenderOptions): string {
  let vary = 'Accept';
  const fragments = site.fragments(options);
  if (fragments.length > 0) {
    vary += ', HX-Request, HX-Target';
    const target = htmxTarget(header);
    if (target !== undefined && fragments.includes(target)) {
      vary += ', HX-Request-Type, HX-History-Restore-Request';
      if (!htmxNeedsPage(header)) options.fragment = target;
    }
  }
  // Without a fallback, a crawler gets the same bytes as a browser.
  if (!site.app.summary.hasFallbacks || (options.order ?? options.fragment) !== undefined) return vary;
  if (isCrawler(header('user-agent'))) options.order = 'document';
  return `${vary}, User-Agent`;
}

/** A router can do nothing with half of a partial response, so it is sent whole, and any failure is an early one. */
async function sendPartial(
  exchange: Exchange,
  site: Site,
  state: StateInput,
  { order, chunkSize, offload, fragment, ...options }: RenderOptions & { requestPath: string },
  isFound: boolean,
): Promise<void> {
  if (!isFound) return exchange.send({ status: 404, type: JSON_TEXT, vary: 'Accept' }, Buffer.from(NO_ROUTE));
  const head = { status: 200, type: JSON_TEXT, vary: 'Accept, X-WebUI-Inventory, X-WebUI-From' };
  if (exchange.method === 'HEAD') return exchange.send(head);

  const left = exchange.header('x-webui-from');
  const departure = new AbortController();
  const unwatch = exchange.watch(() => departure.abort());
  try {
    const json = await renderPartial(site.protocolUnder(exchange.mount), state, {
      ...options,
      inventory: exchange.header('x-webui-inventory'),
      from: left === undefined ? undefined : below(exchange.mount, left),
      signal: options.signal ? AbortSignal.any([options.signal, departure.signal]) : departure.signal,
    });
    exchange.send(head, Buffer.from(json));
  } catch (error) {
    if (!departure.signal.aborted) throw error;
  } finally {
    unwatch();
  }
}
