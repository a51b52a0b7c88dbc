// The routes in the page: which are active, what they were made for, and which a path would change.
import { unclobbered } from '../clobbering.js';
import { isObject } from '../values.js';
import type { Level } from './delivery.js';
import { consumed, prefixes, weightOf } from './matching.js';

/** The start of the path that each route's component was made for. */
export const madeFor = new WeakMap<Element, string | undefined>();

export const pathOf = (route: Element): string => route.getAttribute('path') ?? '';
export const isActive = (route: Element): boolean => route.hasAttribute('active');

/** The elements of a tag under a route, or at the top, that no other route holds. Shadow roots are searched too. */
function nearest(parent: HTMLElement | undefined, tag: string): HTMLElement[] {
  const below = (element: Element): HTMLElement[] => {
    const { shadowRoot, children } = unclobbered(element);
    return [...(shadowRoot?.children ?? []), ...children].flatMap((child) => {
      const { localName } = unclobbered(child);
      if (localName === tag) return child as HTMLElement;
      return localName === 'webui-route' ? [] : below(child);
    });
  };
  return below(parent ?? unclobbered(document).body);
}

/** The routes one level below a route, or at the top. */
export function routesIn(parent: HTMLElement | undefined): HTMLElement[] {
  return nearest(parent, 'webui-route');
}

/** The routes that are shown, from the outermost. */
export function activeRoutes(parent?: HTMLElement): HTMLElement[] {
  const route = routesIn(parent).find(isActive);
  return route ? [route, ...activeRoutes(route)] : [];
}

/** Notes the path that the active routes show. */
export function noteShown(path: string[]): void {
  const routes = activeRoutes();
  const starts = prefixes(routes.map(pathOf), path);
  for (const [depth, route] of routes.entries()) madeFor.set(route, starts[depth]);
}

/** The first route that going to a path would probably change, or else the last that the page knows on the way. */
export function likelyTarget(path: string[], parent?: HTMLElement, start = 0): HTMLElement | undefined {
  const rest = path.slice(start);
  const [best] = routesIn(parent)
    .filter((route) => consumed(pathOf(route), rest) >= (route.hasAttribute('exact') ? rest.length : 0))
    .sort((left, right) => weightOf(pathOf(right)) - weightOf(pathOf(left)));
  if (!best) return parent;
  const end = start + consumed(pathOf(best), rest);
  const stays = isActive(best) && madeFor.get(best) === path.slice(0, end).join('/');
  return stays ? likelyTarget(path, best, end) : best;
}

export function isRouteOf(route: Element, level: Level | undefined): boolean {
  return pathOf(route) === level?.path && route.getAttribute('component') === level.component;
}

/** The element for a level. An outlet that was built here starts with none, and a condition may hide the outlet. */
export function routeFor(level: Level, parent: HTMLElement | undefined): HTMLElement | undefined {
  const known = routesIn(parent).find((route) => isRouteOf(route, level));
  if (known || !parent) return known;
  const route = unclobbered(document).createElement('webui-route');
  for (const [name, value] of Object.entries(level)) {
    if (!isObject(value)) route.setAttribute(name.replace('Alive', '-alive'), value === true ? '' : value);
  }
  const [outlet] = nearest(parent, 'webui-outlet');
  outlet?.append(route);
  return outlet && route;
}

/** Shows or hides a route. The component of a hidden one stays only under `keep-alive`. */
export function setActive(route: HTMLElement, active: boolean): void {
  if (!active && !route.hasAttribute('keep-alive')) route.replaceChildren();
  route.toggleAttribute('active', active);
  route.hidden = !active;
}
