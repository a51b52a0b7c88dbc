// History entries, and the scroll position and focus that go with a navigation.
import { eachElement } from '../page.js';

/** The scroll position of each entry that has been left, by the key in its state. */
const positions = new Map<number, [number, number]>();
let currentKey = 0;

const keyOfEntry = (): number | undefined => history.state?.webui;

function claimEntry(): void {
  currentKey = keyOfEntry() ?? Math.random();
  history.replaceState({ ...history.state, webui: currentKey }, '');
}

/** Takes scrolling over from the browser, which would restore it before the content is there. */
export function startHistory(): void {
  const takeOver = () => {
    history.scrollRestoration = 'manual';
  };
  claimEntry();
  // On a full load the browser's own restoration is right, so it gets to finish first.
  if (document.readyState === 'complete') takeOver();
  addEventListener('pageshow', () => setTimeout(takeOver));
  addEventListener('pagehide', () => {
    history.scrollRestoration = 'auto';
  });
}

/** Notes the position of the entry that was shown, and makes the history's current one the one that is. */
export function leaveEntry(): void {
  positions.set(currentKey, [scrollX, scrollY]);
  claimEntry();
}

/** Shows a URL in the address bar, as a new entry or in the place of the current one. */
export function enter(url: URL, replace: boolean): void {
  leaveEntry();
  if (replace) history.replaceState(history.state, '', url);
  else history.pushState(null, '', url);
  claimEntry();
}

function findDeep(root: ParentNode, selector: string): HTMLElement | undefined {
  let found: HTMLElement | undefined;
  eachElement(root, (element) => {
    if (element.matches(selector)) found ??= element;
  });
  return found;
}

/** Scrolls to where the entry was left, or else to its hash, or else to the top. */
export function restoreScroll(wasVisited: boolean): void {
  const position = wasVisited ? positions.get(currentKey) : undefined;
  const hash = new URLSearchParams(`id=${location.hash.slice(1).replace(/[+&]/g, encodeURIComponent)}`).get('id');
  const target = hash ? findDeep(document, `#${CSS.escape(hash)}`) : undefined;
  if (target && !position) target.scrollIntoView();
  else scrollTo(...(position ?? [0, 0]));
}

/** Moves the focus to new content, as a page load would, so that keyboards and screen readers start there. */
export function focusRoute(route: HTMLElement): void {
  const target = findDeep(route, '[autofocus]') ?? findDeep(route, 'h1, h2') ?? route;
  if (target.tabIndex < 0) target.tabIndex = -1;
  target.focus({ preventScroll: true });
}
