// Connects `@event` attributes to a component's methods, and `w-ref` to its fields.
import { unclobbered } from './clobbering.js';
import { attributesIn } from './directives.js';
import { decodeAttribute } from './escape.js';
import { evaluate, type Scope } from './scope.js';
import { type Attribute, Origin, Role, type TemplateView, walk } from './template.js';
import { field } from './values.js';

/** The method and the arguments of a call: quoted texts, and what stands between its punctuation. */
const CALL_PART = /'[^']*'|"[^"]*"|[^\s{}(),]+/g;

/** An argument in `{method(e, e.target.value, item.id, 'text', 3)}`. */
function argument(code: string, event: Event, scope: Scope): unknown {
  const names = code.split('.');
  if (/^\$?e(\.|$)/.test(code)) return names.slice(1).reduce(field, event);
  if (/^['"]/.test(code)) return code.slice(1, -1);
  if (/^(-?\d|(true|false|null)$)/.test(code)) return JSON.parse(code);
  const fact = ['$index', '$first', '$last', '$key'].indexOf(code);
  const path = fact < 0 ? { from: Origin.Scope, names } : { from: Origin.Index + fact, names: [] };
  return evaluate({ ...path, up: 0 }, scope);
}

/** Adds the listeners and sets the refs among some attributes. One that stands in a condition acts while that holds. */
export function listen(element: Element, attributes: TemplateView, scope: Scope): void {
  const { host, refs } = scope.owner;
  walk(attributes, (node) => {
    if (!Array.isArray(node) || node[0] !== 'attr' || node[3] !== Role.Client) return;
    const [, name, value] = node as Attribute;
    const [member = '', ...codes] = decodeAttribute(`${value}`).match(CALL_PART) ?? [];
    if (name.startsWith('@')) {
      unclobbered(element).addEventListener(name.slice(1), (event) => {
        const inner = attributesIn(attributes, scope).find(([attribute]) => attribute === node)?.[1];
        const method: unknown = Reflect.get(host, member);
        if (!inner || typeof method !== 'function') return;
        const operands = codes.map((code) => argument(code, event, inner));
        method.apply(host, operands);
      });
    } else if (name.endsWith('-ref')) {
      refs[member] = element;
      Reflect.set(host, member, element);
    }
  });
}
