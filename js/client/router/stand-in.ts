// Shows a route's `pending` or `error` component in the place of what is there.
import { createComponent } from './commit.js';

/** Gives the function that takes it away again, or nothing if the route has no such component. */
export function showStandIn(
  route: HTMLElement | undefined,
  kind: 'pending' | 'error',
  error?: unknown,
): (() => void) | undefined {
  const tag = route?.getAttribute(kind);
  if (!route || !tag) return undefined;
  const covered = route.parentNode?.querySelector<HTMLElement>(':scope > webui-route[active]');
  const standIn = Object.assign(createComponent(tag), kind === 'error' ? { error } : {});
  route.before(standIn);
  if (covered) covered.hidden = true;
  return () => {
    standIn.remove();
    if (covered?.hasAttribute('active')) covered.hidden = false;
  };
}
