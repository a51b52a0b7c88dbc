// History entries, and where the user was in each when it was left.
import { currentViewpoint, type Viewpoint } from './viewpoint.js';

/** By the key in an entry's state. */
const viewpoints = new Map<number, Viewpoint>();
/** The key of the entry that the page shows. There is none while a navigation is under way. */
let shownKey: number | undefined;

/** Takes the history's current entry for the one that is shown. Gives where it was left, if it has been. */
export function claimEntry(): Viewpoint | undefined {
  const key: number = history.state?.webui ?? Math.random();
  history.replaceState({ ...history.state, webui: key }, '');
  shownKey = key;
  return viewpoints.get(key);
}

/** Whether the history's current entry is the one that is shown, as after a second click on a link to a hash. */
export function isEntryShown(): boolean {
  return history.state?.webui === shownKey;
}

/** Notes where the user is, before a stand-in or new content changes that. */
export function leaveEntry(): void {
  if (shownKey) viewpoints.set(shownKey, currentViewpoint());
  shownKey = undefined;
}

/** Adds an entry. The browser would restore the scroll position of the one before it ahead of its content. */
export function pushEntry(url: URL): void {
  history.scrollRestoration = 'manual';
  history.pushState(null, '', url);
}

/** Gives scrolling back to the browser, whose own restoration is right for a full load. */
export function releaseScrolling(): void {
  history.scrollRestoration = 'auto';
}
