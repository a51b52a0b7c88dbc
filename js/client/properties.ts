// The reactive properties of a component, and the attributes that its leaf bindings are tied to.
import { readAttribute } from './directives.js';
import { memoized } from './memo.js';
import { keyOf, Origin, type Path, type Template, viewsOf, walk } from './template.js';
import { isObject, numeric } from './values.js';

/** A name that a template reads from its component. */
export interface Property {
  /** As the template first spells it. */
  name: string;
  /** The names that it has on the element. */
  aliases: Set<string>;
  /** Whether no path goes through it and no loop over it, so that an attribute can hold it. */
  isLeaf: boolean;
}

/** A template's properties, by attribute key. */
export const propertiesOf = memoized((template: Template) => {
  const properties = new Map<string, Property>();
  const sources = new Set<unknown>();
  const note = (path: Path, variables: unknown[]) => {
    const [name] = path.names;
    if (!name || path.from > Origin.This || name === 'dataset' || variables.includes(name)) return;
    const property = properties.get(keyOf(name)) ?? { name, aliases: new Set([keyOf(name)]), isLeaf: true };
    property.aliases.add(name.replace(/-(.)/g, (_, letter) => letter.toUpperCase()));
    property.isLeaf &&= path.names.length === 1 && !sources.has(path);
    properties.set(keyOf(name), property);
  };
  // A loop comes before the paths in it, so each learns first of the variables around it.
  const variablesOf = new Map<unknown, unknown[]>();
  walk(viewsOf(template), (part) => {
    if (!Array.isArray(part)) return note(part, variablesOf.get(part) ?? []);
    if (part[0] !== 'for' && part[0] !== 'with') return;
    sources.add(part[2]);
    walk(part[3], (inner) => variablesOf.set(inner, [...(variablesOf.get(inner) ?? []), part[5], part[6]]));
  });
  return properties;
});

/** How an element's own class defines a name, if it does. */
export function definedByClass(host: HTMLElement, name: string): PropertyDescriptor | undefined {
  for (let owner = Object.getPrototypeOf(host); owner !== HTMLElement.prototype; owner = Object.getPrototypeOf(owner)) {
    const descriptor = Object.getOwnPropertyDescriptor(owner, name);
    if (descriptor) return descriptor;
  }
  return undefined;
}

/** Whether the DOM needs a name for itself. Those that only mirror an attribute can be taken over. */
export function isReserved(name: string): boolean {
  return name in HTMLElement.prototype && !/^(title|id|lang|dir|hidden|role)$/.test(name);
}

/** The value of a changed attribute, which keeps the type of the value before it. */
export function fromAttribute(text: string | null, before: unknown): unknown {
  if (typeof before === 'boolean') return text !== null && text !== 'false';
  if (text === null) return undefined;
  if (typeof before === 'number') return numeric(text) ?? text;
  return typeof before === 'string' ? text : readAttribute(text);
}

/** The name of the attribute that an element has for a key. */
export function attributeFor(host: HTMLElement, key: string): string | undefined {
  return host.getAttributeNames().find((name) => keyOf(name) === key);
}

/** Writes a property to its attribute. An object has none. */
export function reflect(host: HTMLElement, { name: written }: Property, value: unknown): void {
  const name = attributeFor(host, keyOf(written)) ?? written;
  if (value === undefined || value === null || value === false || isObject(value)) host.removeAttribute(name);
  else host.setAttribute(name, value === true ? '' : `${value}`);
}
