// Shows a route's `pending` or `error` component in the place of what is there.
import { elementsIn } from '../page.js';
import { templateOf } from '../template.js';
import { createComponent } from './commit.js';
import { ensureLoaded } from './components.js';
import { activeRoutes } from './levels.js';

const KINDS = ['pending', 'error'] as const;

let standIn: HTMLElement | undefined;
let covered: HTMLElement | undefined;

/** Gets the stand-ins ahead of time, since they are needed just when the server is slow or gone. */
export function loadStandIns(): void {
  const routes = elementsIn(document, 'webui-route');
  const tags = routes.flatMap((route) => KINDS.flatMap((kind) => route.getAttribute(kind) ?? []));
  if (globalThis.__webui_templates) ensureLoaded(...new Set(tags)).catch(() => {});
}

/** Gives the component, or nothing if the route has none that the browser can build. */
export function showStandIn(route: HTMLElement | undefined, kind: (typeof KINDS)[number], covers: boolean) {
  const tag = route?.getAttribute(kind);
  if (!route || !tag || !(templateOf(tag) || customElements.get(tag))) return undefined;
  standIn = createComponent(tag);
  route.before(standIn);
  covered = covers ? activeRoutes().find((shown) => shown.parentNode === route.parentNode) : undefined;
  if (covered) covered.hidden = true;
  return standIn;
}

export function removeStandIn(): void {
  standIn?.remove();
  if (covered) covered.hidden = false;
  standIn = covered = undefined;
}
