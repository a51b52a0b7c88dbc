// Puts a partial response into the page, replacing only the levels that changed.
import { Instance } from '../instance.js';
import { adoptTree, refreshTree } from '../page.js';
import { page } from '../scope.js';
import { parse } from '../spans.js';
import { type Partial, parseServerHtml } from './delivery.js';
import { activeRoutes, isActive, isRouteOf, madeFor, noteShown, routeFor, routesIn, setActive } from './levels.js';
import { prefixes } from './matching.js';
import { addressOf, pathIn } from './settings.js';

/** The address at which each route was left. What the server rendered for it fits no other. */
const leftAt = new WeakMap<Element, string>();

/** A component from its client template. It is built before it is upgraded, like one from the server. */
export function createComponent(tag: string): HTMLElement {
  const element = parse(`<${tag}>`).firstChild as HTMLElement;
  Instance.adopt(element, { passed: new Map() });
  adoptTree(element);
  return element;
}

/** The content of the route that the server has rendered. */
function fromServer(html: string): Node[] {
  const fragment = parseServerHtml(html);
  adoptTree(fragment);
  return [...(fragment.firstChild?.childNodes ?? [])];
}

/** Shows the response for `url` in the place of the address `from`. Gives the first route that has changed. */
export function commit(
  { chain, state, level: rendered, html }: Partial,
  url: URL,
  from: string,
): HTMLElement | undefined {
  const patterns = chain.map((level) => level.path);
  const starts = prefixes(patterns, pathIn(url));
  const fits = (route: Element, depth: number) =>
    isRouteOf(route, chain[depth]) && madeFor.get(route) === starts[depth];

  // What is left goes first, so that it is never updated with the state of another route.
  const before = activeRoutes();
  const firstLeft = rendered ?? before.findIndex((route, depth) => !fits(route, depth));
  for (const route of firstLeft < 0 ? [] : before.slice(firstLeft)) {
    setActive(route, false);
    leftAt.set(route, from);
  }
  page.state = state;
  refreshTree(document);

  let parent: HTMLElement | undefined;
  let changed: HTMLElement | undefined;
  for (const [depth, level] of chain.entries()) {
    const route = routeFor(level, parent);
    if (!route) break;
    // A condition may have hidden this outlet while other routes came and went.
    for (const other of routesIn(parent)) if (other !== route && isActive(other)) setActive(other, false);

    const isUsable = html === undefined ? fits(route, depth) : isRenderedFor(route, depth);
    const isKept = route.firstChild && isUsable;
    if (!isKept || !isActive(route)) changed ??= route;
    if (isKept && !isActive(route)) refreshTree(route);
    setActive(route, true);
    if (!isKept) route.replaceChildren(...(html === undefined ? [createComponent(level.component)] : fromServer(html)));
    parent = route;
  }
  noteShown(pathIn(url));
  return changed;

  /** The server's HTML takes its level, unless that is the last and was kept alive from this very address. */
  function isRenderedFor(route: HTMLElement, depth: number): boolean {
    const isRevisited = !before.includes(route) && leftAt.get(route) === addressOf(url);
    return depth !== rendered || (isRevisited && depth === chain.length - 1);
  }
}
