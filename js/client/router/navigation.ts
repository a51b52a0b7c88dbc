// One navigation, from its request to the page that it shows. A later one takes over from it.
import { cache, invalidateFor, remember } from './cache.js';
import { commit } from './commit.js';
import { loadCode } from './components.js';
import { failureOf, install, type Level, meta, type Partial, request } from './delivery.js';
import { claimEntry, leaveEntry, pushEntry } from './history.js';
import type { Intent } from './intents.js';
import { likelyTarget } from './levels.js';
import { addressOf, base, pathIn, settings } from './settings.js';
import { loadStandIns, removeStandIn, showStandIn } from './stand-in.js';
import { focusedElement, moveFocus, scrollToHash } from './viewpoint.js';

/** What a navigation does to the history. */
type Move = 'push' | 'replace' | 'traverse';

const PENDING_DELAY_MS = 150;
/** A path to come from that matches no page, so that the server renders one that is shown already. */
const ELSEWHERE = '/_webui/elsewhere';

/** The path and query that the routes show, and their chain once the server has told it. */
export const shown: { address: string; chain: Level[] } = { address: '', chain: [] };
let current: AbortController | undefined;
let pendingTimer: number | undefined;

/** Gives the response and where it came from, or no response if only a full load can show it. */
async function load({ url, body }: Intent, signal: AbortSignal): Promise<[URL, Partial?]> {
  const isRefresh = body || addressOf(url) === shown.address;
  const cached = !isRefresh && cache.get(addressOf(url));
  if (cached) return [url, cached];
  // The change may be made even if its response never arrives.
  if (body) invalidateFor(shown.chain);

  const usesTemplates = settings.render !== 'server' && globalThis.__webui_templates;
  const headers: HeadersInit = usesTemplates ? {} : { 'X-WebUI-From': isRefresh ? base() + ELSEWHERE : shown.address };
  const [response, partial] = await request<Partial>(url, { method: body && 'POST', body, headers, signal });
  if (response.status >= 500) throw failureOf(response);
  const source = new URL(response.url + url.hash);
  if (!partial?.chain || partial.build !== meta('build')) {
    // A full load is a GET. It cannot show what a POST was answered with, unless that was a redirect or a page.
    if (body && !response.redirected && !(response.ok && partial?.chain)) throw failureOf(response);
    return [source];
  }

  install(partial);
  if (body) invalidateFor(partial.chain);
  else if (response.ok) remember(addressOf(source), partial);
  return [source, partial];
}

/** Leaves a URL to the browser. */
function loadWhole(url: URL, move: Move): void {
  if (url.href === location.href) location.reload();
  else if (move === 'push') location.assign(url);
  else location.replace(url);
}

/** Shows a URL in the address bar. Gives where its entry was left, if the user has come back to it. */
function enter(url: URL, move: Move) {
  if (move === 'push' && url.href !== location.href) pushEntry(url);
  else history.replaceState(history.state, '', url);
  const viewpoint = claimEntry();
  return move === 'traverse' ? viewpoint : undefined;
}

function show(partial: Partial, url: URL, move: Move): void {
  const { chain, state } = partial;
  const viewpoint = enter(url, move);
  const changed = commit(partial, url, shown.address);
  shown.address = addressOf(url);
  shown.chain = chain;

  // A search that replaces its entry with each letter must not take the user out of its field.
  if (move !== 'replace' || (changed && !focusedElement())) {
    scrollTo(...(viewpoint?.position ?? [0, 0]));
    if (!viewpoint) scrollToHash();
    moveFocus(changed, viewpoint);
  }
  loadStandIns();
  dispatchEvent(new CustomEvent('webui:navigated', { detail: { url, chain, state } }));
}

function fail(error: unknown, { url, body }: Intent, move: Move): void {
  // A form stays with what was typed into it, and is not sent again, since that could repeat its effect.
  const standIn = showStandIn(likelyTarget(pathIn(body ? location : url)), 'error', !body);
  if (standIn) Object.assign(standIn, { error });
  else if (body) reportError(error);

  if (body) claimEntry();
  else if (standIn) enter(url, move);
  else loadWhole(url, move);
}

function endStandIn(): void {
  clearTimeout(pendingTimer);
  removeStandIn();
}

/** Drops the navigation that is under way, and what an earlier one has left in the place of a route. */
export function cancel(): void {
  leaveEntry();
  current?.abort();
  endStandIn();
}

export async function go(intent: Intent, move: Move): Promise<void> {
  cancel();
  current = new AbortController();
  const { signal } = current;
  // A page that sends a form, or changes only its query, stays in sight.
  if (!intent.body && intent.url.pathname !== shown.address.split('?')[0]) {
    pendingTimer = setTimeout(() => showStandIn(likelyTarget(pathIn(intent.url)), 'pending', true), PENDING_DELAY_MS);
  }
  try {
    const [url, partial] = await load(intent, signal);
    await loadCode(partial?.chain.map((level) => level.component) ?? []);
    if (signal.aborted) return;
    endStandIn();
    if (partial) show(partial, url, move);
    else loadWhole(url, move);
  } catch (error) {
    if (signal.aborted) return;
    endStandIn();
    fail(error, intent, move);
  }
}
