// Takes over links, forms and history. `client.d.ts` documents it.
import type { NavigateOptions, RouterOptions } from '../../../client.js';
import { isAllowedUrl } from '../escape.js';
import { adoptPage } from '../page.js';
import { invalidate } from './cache.js';
import { ensureLoaded, loadCode } from './components.js';
import { claimEntry, isEntryShown, releaseScrolling } from './history.js';
import { type Intent, intentOfClick, intentOfSubmit, onSubmit } from './intents.js';
import { activeRoutes, noteShown } from './levels.js';
import { cancel, go, shown } from './navigation.js';
import { addressOf, isInApp, pathIn, settings } from './settings.js';
import { loadStandIns } from './stand-in.js';
import { scrollToHash } from './viewpoint.js';

/** A move within the page is left to the browser, which sets `:target` and tells of `hashchange`. */
function isForRouter({ url, body }: Intent): boolean {
  const isWithinPage = !body && url.href.includes('#') && addressOf(url) === addressOf(location);
  return shown.address !== '' && isInApp(url) && !isWithinPage;
}

function intercept<Cause extends Event>(intentOf: (event: Cause) => Intent | undefined): (event: Cause) => void {
  return (event) => {
    const intent = !event.defaultPrevented && intentOf(event);
    if (!intent || !isForRouter(intent)) return;
    event.preventDefault();
    void go(intent, 'push');
  };
}

function followHistory(): void {
  if (addressOf(location) !== shown.address) return void go({ url: new URL(location.href) }, 'traverse');
  const hasMoved = !isEntryShown();
  cancel();
  const viewpoint = claimEntry();
  if (viewpoint && hasMoved) scrollTo(...viewpoint.position);
  else scrollToHash();
}

function start(options?: RouterOptions): void {
  Object.assign(settings, options);
  adoptPage(() => {
    if (shown.address) return;
    shown.address = addressOf(location);
    noteShown(pathIn(location));
    // An entry with a state is one that the user has been at, whose position the browser restores.
    if (!history.state) scrollToHash();
    claimEntry();
    addEventListener('pagehide', releaseScrolling);
    addEventListener('click', intercept(intentOfClick));
    onSubmit(intercept(intentOfSubmit));
    addEventListener('popstate', followHistory);
    loadCode(activeRoutes().map((route) => route.getAttribute('component') as string)).catch(reportError);
    loadStandIns();
  });
}

async function navigate(to: string | URL, { replace }: NavigateOptions = {}): Promise<void> {
  const url = new URL(to, location.href);
  if (isForRouter({ url })) return go({ url }, replace ? 'replace' : 'push');
  if (!isAllowedUrl(url.href)) throw new TypeError(`cannot navigate to a ${url.protocol} URL`);
  location[replace ? 'replace' : 'assign'](url);
}

/** Takes over same-origin links and history. */
export const Router = { start, navigate, ensureLoaded, invalidate };
