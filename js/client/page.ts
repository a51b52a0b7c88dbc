// Adopts the components of a whole page, from the outermost, so that each gets its values from its caller.
import { Instance } from './instance.js';
import { page } from './scope.js';
import { parseJson } from './values.js';

type Values = Record<string, unknown>;

/** What the entry passes to its own components, by the number in their `data-w-given`. */
let given: Values[] | undefined;

function readScript<Value>(id: string): Value | undefined {
  const text = document.querySelector(`script#${id}`)?.textContent;
  return text ? parseJson(text) : undefined;
}

/** Calls `visit` for each element under a root, also in shadow roots, but not in a route that was left. */
export function eachElement(root: ParentNode, visit: (element: HTMLElement) => void): void {
  for (let element = root.firstElementChild; element; element = element.nextElementSibling) {
    visit(element as HTMLElement);
    if (element.localName === 'webui-route' && element.hasAttribute('hidden')) continue;
    if (element.shadowRoot) eachElement(element.shadowRoot, visit);
    eachElement(element, visit);
  }
}

function adopt(element: HTMLElement): void {
  if (!element.localName.includes('-')) return;
  const [number, ...keys] = element.dataset.wGiven?.split(' ') ?? [];
  const values = new Map(keys.map((key) => [key, given?.[Number(number)]?.[key]]));
  try {
    Instance.adopt(element, number === undefined ? undefined : { values });
  } catch (error) {
    // One broken component must not leave the others without their listeners.
    reportError(error);
  }
}

/** Adopts an element and the components in it. */
export function adoptTree(element: HTMLElement): void {
  adopt(element);
  if (element.shadowRoot) eachElement(element.shadowRoot, adopt);
  eachElement(element, adopt);
}

/** Adopts the page once it has arrived whole, since its state and templates come last. Then calls `next`. */
export function adoptPage(next?: () => void): void {
  if (document.readyState === 'loading') {
    document.addEventListener('DOMContentLoaded', () => adoptPage(next), { once: true });
    return;
  }
  if (!given) {
    given = readScript('webui-given') ?? [];
    page.state = readScript('webui-state') ?? {};
    eachElement(document, adopt);
  }
  next?.();
}

/** Updates every component that is shown, after the page's state has been replaced. */
export function refreshPage(): void {
  eachElement(document, (element) => Instance.of(element)?.refresh(undefined));
}
