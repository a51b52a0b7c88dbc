// Puts a partial response into the page, replacing only the levels that changed.
import { Instance } from '../instance.js';
import { adoptTree, refreshPage } from '../page.js';
import { page } from '../scope.js';
import { type Partial, parseServerHtml } from './delivery.js';
import { activeRoutes, deactivate, isRouteOf, pathOf, prefixes, routeFor, routesIn } from './levels.js';

/** The start of the path that each route's component was made for. */
const madeFor = new WeakMap<Element, string | undefined>();

/** Notes what the server's own levels were rendered for. */
export function noteRendered(path: string[]): void {
  const routes = activeRoutes();
  const starts = prefixes(routes.map(pathOf), path);
  for (const [depth, route] of routes.entries()) madeFor.set(route, starts[depth]);
}

/** A component from its client template. It is built before it is upgraded, like one from the server. */
export function createComponent(tag: string): HTMLElement {
  const element = document.adoptNode(document.createElement('template').content.ownerDocument.createElement(tag));
  Instance.adopt(element, { values: new Map() });
  return element;
}

function fromServer(html: string): Node[] {
  const route = parseServerHtml(html).firstElementChild as HTMLElement | null;
  if (route) adoptTree(route);
  return [...(route?.childNodes ?? [])];
}

function leaveAll(routes: HTMLElement[], except?: HTMLElement): void {
  for (const route of routes) {
    if (route !== except && route.hasAttribute('active')) deactivate(route);
  }
}

/** Shows a response, and gives the first route that has new content. */
export function commit(partial: Partial, path: string[]): HTMLElement | undefined {
  const { chain, level: firstRendered, html } = partial;
  const starts = prefixes(
    chain.map((level) => level.path),
    path,
  );
  // What is left goes first, so that it is never updated with the state of another route.
  const isKept = (route: HTMLElement, depth: number) =>
    chain[depth] !== undefined && isRouteOf(route, chain[depth]) && madeFor.get(route) === starts[depth];
  const left = activeRoutes().find((route, depth) => !isKept(route, depth));
  if (left) deactivate(left);
  page.state = partial.state;
  refreshPage();

  let parent: HTMLElement | undefined;
  let changed: HTMLElement | undefined;
  for (const [depth, level] of chain.entries()) {
    const route = routeFor(level, parent);
    leaveAll(routesIn(parent), route);
    if (!route) break;
    const wasHidden = !route.hasAttribute('active');
    const isAlive = route.firstChild !== null && madeFor.get(route) === starts[depth];
    // A kept-alive component can stay only if the server's HTML brings nothing below it.
    const keeps = isAlive && wasHidden && depth === chain.length - 1;
    route.hidden = false;
    route.setAttribute('active', '');
    if (depth === firstRendered && !keeps) route.replaceChildren(...fromServer(html ?? ''));
    else if (firstRendered === undefined && !isAlive) route.replaceChildren(createComponent(level.component));
    if (wasHidden && isAlive) refreshPage();
    if (wasHidden || !isAlive) changed ??= route;
    madeFor.set(route, starts[depth]);
    parent = route;
  }
  return changed;
}
