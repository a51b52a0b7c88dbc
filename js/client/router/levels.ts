// The routes in the page: which are active, which a path would match, and how one takes another's place.
import { eachElement } from '../page.js';
import type { Level } from './delivery.js';

/** The elements of a tag under a root, in shadow roots too, that no route under it holds. */
function nearest(root: ParentNode, tag: string): HTMLElement[] {
  const inside = (element: Element): HTMLElement[] => {
    if (element.localName === tag) return [element as HTMLElement];
    if (element.localName === 'webui-route') return [];
    return [...(element.shadowRoot?.children ?? []), ...element.children].flatMap(inside);
  };
  return [...root.children].flatMap(inside);
}

/** The routes one level below a route, or at the top. */
export function routesIn(parent: HTMLElement | undefined): HTMLElement[] {
  return nearest(parent ?? document, 'webui-route');
}

/** The routes that are shown, from the outermost. */
export function activeRoutes(): HTMLElement[] {
  const chain: HTMLElement[] = [];
  for (;;) {
    const route = routesIn(chain.at(-1)).find((each) => each.hasAttribute('active'));
    if (!route) return chain;
    chain.push(route);
  }
}

/** Every route that the page shows or could show next. */
export function allRoutes(): HTMLElement[] {
  const routes: HTMLElement[] = [];
  eachElement(document, (element) => element.localName === 'webui-route' && routes.push(element));
  return routes;
}

export const segmentsOf = (path: string): string[] => path.split('/').filter((it) => it !== '' && it !== '.');

/** How many of a path's segments a route's own path takes, or -1. The server's match is the one that counts. */
export function consumed(pattern: string, path: string[]): number {
  let count = 0;
  for (const segment of segmentsOf(pattern)) {
    if (segment.startsWith('*')) return path.length;
    const fits = segment.startsWith(':')
      ? count < path.length
      : [segment, encodeURI(segment)].includes(path[count] ?? '');
    if (fits) count++;
    else if (!segment.endsWith('?')) return -1;
  }
  return count;
}

/** For each level, the start of the path up to its end. A level with the same route and start has not changed. */
export function prefixes(patterns: string[], path: string[]): string[] {
  let end = 0;
  return patterns.map((pattern) => {
    end += Math.max(0, consumed(pattern, path.slice(end)));
    return path.slice(0, end).join('/');
  });
}

export const pathOf = (route: Element): string => route.getAttribute('path') ?? '';

/** The first route that going to a path would probably change, as far as the page knows its routes. */
export function likelyTarget(path: string[]): HTMLElement | undefined {
  const weight = (route: Element) =>
    segmentsOf(pathOf(route)).reduce((sum, it) => sum + ({ ':': 9, '*': -1 }[it[0] as string] ?? 999), 0);
  let rest = path;
  let found: HTMLElement | undefined;
  do {
    const fits = (route: Element) => consumed(pathOf(route), rest) >= (route.hasAttribute('exact') ? rest.length : 0);
    const [best] = routesIn(found)
      .filter(fits)
      .sort((left, right) => weight(right) - weight(left));
    if (!best) break;
    found = best;
    rest = rest.slice(consumed(pathOf(best), rest));
  } while (found.hasAttribute('active'));
  return found;
}

export function isRouteOf(route: Element, { path, component }: Level): boolean {
  return pathOf(route) === path && route.getAttribute('component') === component;
}

/** The element for a level. An outlet that was built here starts with none, and a condition may hide the outlet. */
export function routeFor(level: Level, parent: HTMLElement | undefined): HTMLElement | undefined {
  const known = routesIn(parent).find((route) => isRouteOf(route, level));
  if (known || !parent) return known;
  const route = document.createElement('webui-route');
  const { path, component, exact, keepAlive, pending, error } = level;
  for (const [name, value] of Object.entries({ path, component, exact, 'keep-alive': keepAlive, pending, error })) {
    if (value !== undefined) route.setAttribute(name, value === true ? '' : `${value}`);
  }
  return nearest(parent, 'webui-outlet')[0]?.appendChild(route);
}

/** Hides a route. Its component stays only under `keep-alive`. */
export function deactivate(route: HTMLElement): void {
  if (!route.hasAttribute('keep-alive')) route.replaceChildren();
  route.removeAttribute('active');
  route.hidden = true;
}
