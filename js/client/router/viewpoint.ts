// The scroll position and the focus: where they were, and where they go after a navigation.
import { unclobbered } from '../clobbering.js';
import { elementsIn } from '../page.js';

/** Where the user is in a page. */
export interface Viewpoint {
  position: [x: number, y: number];
  /** The markup of the focused element, by which it is known again after its route has been built anew. */
  focused: string | undefined;
}

/** The element that has the focus, however deep in shadow roots. */
export function focusedElement(): Element | undefined {
  const rootOf = (element: Element) => unclobbered(element).getRootNode() as Document;
  return elementsIn(unclobbered(document).body).findLast(
    (element) => unclobbered(rootOf(element)).activeElement === element,
  );
}

export function currentViewpoint(): Viewpoint {
  return { position: [scrollX, scrollY], focused: unclobbered(focusedElement())?.outerHTML };
}

/** Scrolls to the element that the hash names. The browser itself does not look in shadow roots. */
export function scrollToHash(): void {
  const hash = location.hash.slice(1);
  const isNamed = ({ id }: Element) => id === hash || encodeURI(id) === hash;
  if (hash) elementsIn(document).map(unclobbered).find(isNamed)?.scrollIntoView();
}

/** Puts the focus where it was, or else on the new route, so that keyboards and screen readers start there. */
export function moveFocus(route: HTMLElement | undefined, viewpoint: Viewpoint | undefined): void {
  const first = (selector: string) => route && elementsIn(route, selector)[0];
  const wasFocused = (element: Element) => unclobbered(element).outerHTML === viewpoint?.focused;
  const former = viewpoint && elementsIn(unclobbered(document).body).find(wasFocused);
  const target = former ?? first('[autofocus]') ?? first('h1, h2') ?? route;
  if (target && unclobbered(target).tabIndex < 0) target.tabIndex = -1;
  unclobbered(target)?.focus({ preventScroll: true });
}
