// Navigates between routes with partial responses. `client.d.ts` documents it.
import type { NavigateOptions, RouterOptions } from '../../../client.js';
import { adoptPage } from '../page.js';
import { templateOf } from '../template.js';
import { type Intent, intentOfClick, intentOfSubmit, onSubmit } from './clicks.js';
import { commit, noteRendered } from './commit.js';
import { type Delivery, install, meta, type Partial, request } from './delivery.js';
import { enter, focusRoute, leaveEntry, restoreScroll, startHistory } from './history.js';
import { activeRoutes, allRoutes, likelyTarget, segmentsOf } from './levels.js';
import { showStandIn } from './stand-in.js';

const PENDING_DELAY_MS = 150;
const MOST_CACHED = 50;
/** A path to come from that shares no level, so that the server renders a page that is shown already. */
const ELSEWHERE = '/_webui/elsewhere';

let options: RouterOptions | undefined;
/** The path and query that the page shows. */
let shown = '';
let current: AbortController | undefined;
const cache = new Map<string, Partial>();
const loaded = new Map<string, Promise<unknown>>();

const addressOf = (url: URL | Location) => url.pathname + url.search;
const base = () =>
  (options?.base ?? /^\w+:\/\/[^/]*(.*)\/_webui\/client\.js/.exec(import.meta.url)?.[1] ?? '').replace(/\/$/, '');
const pathIn = (url: URL | Location) => segmentsOf(url.pathname.slice(base().length));
const isInApp = (url: URL) => url.origin === location.origin && `${url.pathname}/`.startsWith(`${base()}/`);
const usesTemplates = () => options?.render !== 'server' && globalThis.__webui_templates !== undefined;

/** Runs a component's loader, once unless it fails. */
function loadCode(tag: string): Promise<unknown> {
  const loading = loaded.get(tag) ?? Promise.resolve(options?.loaders?.[tag]?.());
  loaded.set(tag, loading);
  loading.catch(() => loaded.delete(tag));
  return loading;
}

async function ensureLoaded(...tags: string[]): Promise<void> {
  const lacking = tags.filter((tag) => !templateOf(tag));
  if (lacking.length > 0) {
    const [response, delivery] = await request<Delivery>(
      `${base()}/_webui/templates?tags=${lacking.map(encodeURIComponent)}`,
    );
    if (!response.ok || !delivery) throw new Error(`cannot load the template of ${lacking}: status ${response.status}`);
    install(delivery);
  }
  await Promise.all(tags.map(loadCode));
}

/** Gets the stand-ins ahead of time, since they are needed just when the server is slow or gone. */
function loadStandIns(): void {
  const tags = allRoutes().flatMap((route) => ['pending', 'error'].flatMap((name) => route.getAttribute(name) ?? []));
  ensureLoaded(...new Set(tags)).catch(() => {});
}

function invalidate(tag?: string): void {
  for (const [address, { chain }] of cache) {
    if (tag === undefined || chain.some((level) => level.cacheTags?.includes(tag))) cache.delete(address);
  }
}

/** Gives the response and where it came from, or no response if only a full load can show it. */
async function load({ url, body }: Intent, signal: AbortSignal): Promise<[URL, Partial | undefined]> {
  const cached = body ? undefined : cache.get(addressOf(url));
  if (cached) return [url, cached];
  const from = body || addressOf(url) === shown ? base() + ELSEWHERE : shown;
  const headers: HeadersInit = usesTemplates() ? {} : { 'X-WebUI-From': from };
  const [response, partial] = await request<Partial>(url.href, {
    method: body ? 'POST' : 'GET',
    body,
    headers,
    signal,
  });
  const source = Object.assign(new URL(response.url), { hash: url.hash });
  if (response.status >= 500) throw new Error(`status ${response.status}`);
  if (!partial?.chain || partial.build !== meta('build')) return [source, undefined];
  install(partial);
  if (body) invalidateAfterChange(partial);
  // HTML from the server fits only the page that it was asked from.
  if (response.ok && partial.html === undefined && partial.chain.some((level) => level.cacheTags)) {
    cache.set(addressOf(source), partial);
    if (cache.size > MOST_CACHED) cache.delete(cache.keys().next().value as string);
  }
  return [source, partial];
}

let shownChain: Partial['chain'] | undefined;

/** A change makes stale what its routes name. The page that was loaded whole has not said, so that counts as all. */
function invalidateAfterChange({ chain }: Partial): void {
  if (!shownChain) invalidate();
  for (const tag of [...(shownChain ?? []), ...chain].flatMap((level) => level.invalidates ?? [])) invalidate(tag);
}

async function go(intent: Intent, how: 'push' | 'replace' | 'traverse'): Promise<void> {
  current?.abort();
  current = new AbortController();
  const { signal } = current;
  const target = likelyTarget(pathIn(intent.url));
  let removePending: (() => void) | undefined;
  const timer = setTimeout(() => {
    removePending = showStandIn(target, 'pending');
  }, PENDING_DELAY_MS);
  const endPending = () => {
    clearTimeout(timer);
    removePending?.();
  };
  const loadWhole = (url: URL) => (how === 'push' ? location.assign(url) : location.replace(url));
  const arrive = (url: URL) => enter(url, how !== 'push' || url.href === location.href);
  signal.addEventListener('abort', endPending);
  try {
    const [url, partial] = await load(intent, signal);
    await Promise.all(partial?.chain.map((level) => loadCode(level.component)) ?? []);
    if (signal.aborted) return;
    endPending();
    if (!partial) return url.href === location.href ? location.reload() : loadWhole(url);
    if (how !== 'traverse' || url.href !== location.href) arrive(url);
    const changed = commit(partial, pathIn(url));
    [shown, shownChain] = [addressOf(url), partial.chain];
    if (changed || how !== 'replace') restoreScroll(how === 'traverse');
    if (changed) focusRoute(changed);
    loadStandIns();
    dispatchEvent(new CustomEvent('webui:navigated', { detail: { url, chain: partial.chain, state: partial.state } }));
  } catch (error) {
    if (signal.aborted) return;
    endPending();
    const removeError = showStandIn(target, 'error', error);
    if (removeError) signal.addEventListener('abort', removeError);
    // A form keeps what was typed into it, since sending it again could repeat its effect.
    if (intent.body) reportError(error);
    else if (removeError) arrive(intent.url);
    else if (intent.url.href === location.href) location.reload();
    else loadWhole(intent.url);
  }
}

function intercept<Cause extends Event>(intentOf: (event: Cause) => Intent | undefined): (event: Cause) => void {
  return (event) => {
    const intent = event.defaultPrevented ? undefined : intentOf(event);
    if (!intent || !isInApp(intent.url)) return;
    if (!intent.body && intent.url.href.includes('#') && addressOf(intent.url) === addressOf(location)) return;
    event.preventDefault();
    void go(intent, 'push');
  };
}

function start(given: RouterOptions = {}): void {
  const isStarted = options !== undefined;
  options = given;
  if (isStarted) return;
  adoptPage(() => {
    shown = addressOf(location);
    startHistory();
    noteRendered(pathIn(location));
    addEventListener('click', intercept(intentOfClick));
    onSubmit(intercept(intentOfSubmit));
    addEventListener('popstate', () => {
      leaveEntry();
      if (addressOf(location) !== shown) return void go({ url: new URL(location.href) }, 'traverse');
      current?.abort();
      restoreScroll(true);
    });
    for (const route of activeRoutes()) loadCode(route.getAttribute('component') as string).catch(reportError);
    loadStandIns();
  });
}

async function navigate(to: string | URL, { replace }: NavigateOptions = {}): Promise<void> {
  const url = new URL(to, location.href);
  if (options && isInApp(url)) return go({ url }, replace ? 'replace' : 'push');
  if (!/^https?:$/.test(url.protocol)) throw new TypeError(`cannot navigate to a ${url.protocol} URL`);
  location.assign(url);
}

/** Takes over same-origin links and history. */
export const Router = { start, navigate, ensureLoaded, invalidate };
