// Adopts the components of a whole page, from the outermost, so that each gets its values from its caller.
import { unclobbered } from './clobbering.js';
import { Instance } from './instance.js';
import { page } from './scope.js';
import { parseJson } from './values.js';

type Values = Record<string, unknown>;

/** What the entry passes to its own components, by the number in their `data-w-given`. */
let given: Record<string, Values> | undefined;

function readScript<Value>(id: string): Value | undefined {
  const text = unclobbered(document).querySelector(`script#${id}`)?.textContent;
  return text ? parseJson(text) : undefined;
}

/** Calls `visit` for each element under a root, also in shadow roots, but not in a route that was left. */
function eachElement(root: Node, visit: (element: HTMLElement) => void): void {
  const { shadowRoot, children = [] } = unclobbered(root) as Partial<Element>;
  if (shadowRoot) eachElement(shadowRoot, visit);
  for (const element of children) {
    visit(element as HTMLElement);
    if (!unclobbered(element).matches('webui-route[hidden]')) eachElement(element, visit);
  }
}

/** The elements that match under a root, in shadow roots too, and not in a route that was left. */
export function elementsIn(root: ParentNode, selector = '*'): HTMLElement[] {
  const elements: HTMLElement[] = [];
  eachElement(root, (element) => elements.push(element));
  return elements.filter((element) => unclobbered(element).matches(selector));
}

function adopt(element: HTMLElement): void {
  if (!unclobbered(element).localName.includes('-')) return;
  const [number, ...keys] = element.getAttribute('data-w-given')?.split(' ') ?? [];
  const passed = new Map(keys.map((key) => [key, given?.[number as string]?.[key]]));
  try {
    const caller = number === undefined ? undefined : { passed };
    if (Instance.adopt(element, caller) && element.shadowRoot) adoptInsertions(element.shadowRoot);
  } catch (error) {
    // One broken component must not leave the others without their listeners.
    reportError(error);
  }
}

/** Adopts the components at and under a root. */
export function adoptTree(root: Node): void {
  if (root instanceof HTMLElement) adopt(root);
  eachElement(root, adopt);
}

let insertions: MutationObserver | undefined;

/** Adopts what scripts insert under a root from now on. A component with no class has no callback to tell of that. */
function adoptInsertions(root: Node): void {
  insertions ??= new MutationObserver((records) => {
    for (const { addedNodes } of records) addedNodes.forEach(adoptTree);
  });
  insertions.observe(root, { childList: true, subtree: true });
}

/** Adopts the page once it has arrived whole, since its state and templates come last. Then calls `next`. */
export function adoptPage(next?: () => void): void {
  if (unclobbered(document).readyState === 'loading') {
    addEventListener('DOMContentLoaded', () => adoptPage(next));
    return;
  }
  if (!given) {
    given = readScript('webui-given') ?? {};
    page.state = readScript('webui-state') ?? {};
    adoptTree(document);
    adoptInsertions(document);
  }
  next?.();
}

/** Updates every component that is shown under a root, after the page's state has been replaced. */
export function refreshTree(root: ParentNode): void {
  eachElement(root, (element) => Instance.of(element)?.takeState());
}
