// What each directive stands for in a scope. Rendering and updating both follow it.
import { decodeAttribute } from './escape.js';
import { type Children, evaluate, type Scope } from './scope.js';
import {
  type Attribute,
  type Condition,
  type Include,
  isBranching,
  keyOf,
  type Loop,
  Role,
  type Slot,
  soleBinding,
  type TemplateView,
  type With,
} from './template.js';
import { isTruthy, parseJson, rowsOf, toText } from './values.js';

/** The scope of the body of a condition or a `with`, if it applies. */
export function bodyScope(node: Condition | With, scope: Scope): Scope | undefined {
  const value = evaluate(node[2], scope);
  if (!isTruthy(value)) return undefined;
  return node[0] === 'if' ? scope : { owner: scope.owner, outer: scope, value, name: node[5], isContext: true };
}

/** The scope of each item of a loop. */
export function itemScopes([, , source, , , name, keyName, isContext]: Loop, outer: Scope): Scope[] {
  return rowsOf(evaluate(source, outer)).map(([key, value], index, all) => {
    const facts = [index, index === 0, index === all.length - 1, key];
    return { owner: outer.owner, outer, value, name, keyName, isContext, facts };
  });
}

/** One scope for each time that the body of a node applies. */
export function scopesOf(node: Condition | With | Loop, scope: Scope): Scope[] {
  return node[0] === 'for' ? itemScopes(node, scope) : [bodyScope(node, scope) ?? []].flat();
}

/** The text and the other nodes of a view that apply now, with conditions and loops unfolded. */
export function unfold(view: TemplateView, scope: Scope): [TemplateView[number], Scope][] {
  return view.flatMap((node): [TemplateView[number], Scope][] => {
    if (!isBranching(node)) return [[node, scope]];
    const scopes = scopesOf(node, scope);
    return scopes.length > 0 ? scopes.flatMap((inner) => unfold(node[3], inner)) : unfold(node[4] ?? [], scope);
  });
}

/** The attributes among some nodes that apply now. */
export function attributesIn(view: TemplateView, scope: Scope): [Attribute, Scope][] {
  return unfold(view, scope).filter((entry): entry is [Attribute, Scope] => entry[0][0] === 'attr');
}

/** What an attribute's text means to a component: JSON if it is an array or an object, and else itself. */
export function readAttribute(text: string): unknown {
  try {
    return /^\s*[[{]/.test(text) ? parseJson(text) : text;
  } catch {
    return text;
  }
}

/** The value that an attribute passes. */
export function attributeValue([, , value, role]: Attribute, scope: Scope): unknown {
  if (!value) return true;
  const sole = soleBinding(value);
  if (sole) return role === Role.Boolean ? isTruthy(evaluate(sole[2], scope)) : evaluate(sole[2], scope);
  const parts = unfold(value, scope).map(([node, inner]) =>
    typeof node === 'string' ? decodeAttribute(node) : toText(node[0] === 'value' ? evaluate(node[2], inner) : ''),
  );
  return value.every((node) => typeof node === 'string') ? readAttribute(parts.join('')) : parts.join('');
}

/** What a component or an include is given. As in HTML, the first attribute of a name wins. */
export function passedValues(attributes: TemplateView, scope: Scope): Map<string, unknown> {
  const found = attributesIn(attributes, scope).reverse();
  return new Map(found.map(([attribute, inner]) => [keyOf(attribute[1]), attributeValue(attribute, inner)]));
}

/** The part of a caller's children that goes into one slot. */
function forSlot(view: TemplateView, name: string): TemplateView {
  return view.flatMap((node): TemplateView => {
    if (typeof node === 'string') return name ? [] : [node];
    if (node[0] === 'fill') return node[1] === name ? node[2] : [];
    if (!isBranching(node)) return name ? [] : [node];
    const narrowed = [...node] as typeof node;
    narrowed[3] = forSlot(node[3], name);
    narrowed[4] = node[4] && forSlot(node[4], name);
    return narrowed[3].length > 0 || narrowed[4]?.length ? [narrowed] : [];
  });
}

function isBlank(view: TemplateView | null): boolean {
  return (view ?? []).every((node) => {
    if (typeof node === 'string') return !/[^ \t\n\r\f]/.test(node);
    return isBranching(node) && isBlank(node[3]) && isBlank(node[4]);
  });
}

/** What stands in the place of an include or a slot. Null where only the server knew what filled the slot. */
export function contentOf(node: Include | Slot, scope: Scope): Children | null {
  if (node[0] === 'include') {
    const [, template, attributes, view, context] = node;
    const { owner } = scope;
    const outer: Scope = {
      owner,
      outer: scope,
      isContext: context !== null,
      get value() {
        return context && evaluate(context, scope);
      },
    };
    const inner = { owner, outer, attributes: () => passedValues(attributes, scope), children: { view, scope } };
    return { view: owner.template.includes?.[template] ?? [], scope: inner };
  }
  let holder = scope;
  while (holder.children === undefined && holder.outer) holder = holder.outer;
  if (!holder.children) return null;
  const view = forSlot(holder.children.view, node[1]);
  return isBlank(view) ? { view: node[2], scope } : { view, scope: holder.children.scope };
}
