// Keeps the items of a loop up to date, and reuses their nodes by key.

import { type AdoptView, affects, type Changes, type Update } from './changes.js';
import { unclobbered } from './clobbering.js';
import { attributesIn, attributeValue, itemScopes, unfold } from './directives.js';
import { parseFor } from './fitting.js';
import { marked, render } from './markup.js';
import type { Scope } from './scope.js';
import type { Span } from './spans.js';
import { type Loop, Role, type TemplateView } from './template.js';

interface Item {
  key: unknown;
  scope: Scope;
  span: Span;
  update: Update;
  /** Its position before this change. A new item has none. */
  position?: number;
}

/** The `key` attribute of an item's first element, or else its index or its key in an object. */
function keyOfItem(body: TemplateView, scope: Scope): unknown {
  for (const [node, inner] of unfold(body, scope)) {
    if (typeof node === 'string' || (node[0] !== 'tag' && node[0] !== 'use')) continue;
    const key = attributesIn(node[3], inner).find(([attribute]) => attribute[3] === Role.Key);
    if (key) return attributeValue(...key);
    break;
  }
  return scope.facts?.at(-1);
}

/** Puts items in order. Moving an element takes its focus away, so the others move around the one that has it. */
function arrange(items: Item[], end: Comment): void {
  const active = unclobbered(end.getRootNode() as Document).activeElement;
  const hasFocus = (node: Node) => unclobbered(node).contains(active);
  const pivot = items.findIndex(({ span }) => active && span.contents.some(hasFocus));
  let next: ChildNode = end;
  let lowest = Number.POSITIVE_INFINITY;
  for (let index = items.length - 1; index >= 0; index--) {
    const { span, position = Number.NaN } = items[index] as Item;
    const floor = index > pivot ? (items[pivot]?.position ?? -1) : -1;
    if (position < lowest && position > floor) lowest = position;
    else next.before(...span.nodes);
    next = span.start;
  }
}

/** Adopts a loop. Its update gives whether there is any item. */
export function adoptLoop(node: Loop, scope: Scope, span: Span, adoptView: AdoptView): (changes: Changes) => boolean {
  const [, , source, body] = node;
  const initial = itemScopes(node, scope);
  const unknown = () => ({ owner: scope.owner, outer: scope });
  let items = (span.spans[''] ?? []).map((inner, index) => adoptItem(initial[index] ?? unknown(), inner));

  function adoptItem(scope: Scope, span: Span): Item {
    return { key: keyOfItem(body, scope), scope, span, update: adoptView(body, scope, span) };
  }

  function createItem(scope: Scope): Item {
    const [, markers] = parseFor(span, marked('', render(body, scope)), scope);
    return adoptItem(scope, markers.spans['']?.[0] as Span);
  }

  function reconcile(): void {
    const byKey = new Map(items.map((item) => [item.key, item] as const).reverse());
    const gone = new Set(items);
    for (const [position, item] of items.entries()) item.position = position;
    items = itemScopes(node, scope).map((inner) => {
      const key = keyOfItem(body, inner);
      const item = byKey.get(key);
      if (!item || !gone.delete(item)) return createItem(inner);
      Object.assign(item.scope, inner);
      item.update(undefined);
      return item;
    });
    for (const old of [...gone].flatMap((item) => item.span.nodes)) unclobbered(old).remove();
    arrange(items, span.end);
  }

  return (changes) => {
    if (affects(changes, source)) reconcile();
    else for (const item of items) item.update(changes);
    return items.length > 0;
  };
}
