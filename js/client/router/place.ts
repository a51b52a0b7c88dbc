// The scroll position and the focus: where they were, and where they go after a navigation.
import { elementsIn } from '../page.js';

/** Where the user is in a page. */
export interface Place {
  position: [x: number, y: number];
  /** The markup of the focused element, by which it is known again after its route has been built anew. */
  focused: string | undefined;
}

/** The element that has the focus, however deep in shadow roots. */
export function focusedElement(): Element | undefined {
  return elementsIn(document.body).findLast((element) => (element.getRootNode() as Document).activeElement === element);
}

export function currentPlace(): Place {
  return { position: [scrollX, scrollY], focused: focusedElement()?.outerHTML };
}

/** Scrolls to the element that the hash names. The browser itself does not look in shadow roots. */
export function scrollToHash(): void {
  const hash = location.hash.slice(1);
  const target = hash ? elementsIn(document).find(({ id }) => id === hash || encodeURI(id) === hash) : undefined;
  target?.scrollIntoView();
}

/** Puts the focus where it was, or else on the new route, so that keyboards and screen readers start there. */
export function moveFocus(route: HTMLElement | undefined, place: Place | undefined): void {
  const inRoute = route ? elementsIn(route) : [];
  const first = (selector: string) => inRoute.find((element) => element.matches(selector));
  const former = place && elementsIn(document.body).find((element) => element.outerHTML === place.focused);
  const target = former ?? first('[autofocus]') ?? first('h1, h2') ?? route;
  if (target && target.tabIndex < 0) target.tabIndex = -1;
  target?.focus({ preventScroll: true });
}
