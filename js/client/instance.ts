// One component in the page: its values, its properties and attributes, and when it updates.
// It exists whether or not the element has a class, and before that is defined.
import type { Changes, Update } from './changes.js';
import { hasContent, mountContent } from './content.js';
import { readAttribute } from './directives.js';
import { listen } from './listeners.js';
import {
  attributeFor,
  definedByClass,
  fromAttribute,
  isReserved,
  type Property,
  propertiesOf,
  reflect,
} from './properties.js';
import { type Caller, type Owner, page } from './scope.js';
import { keyOf, type Template, templateOf } from './template.js';
import { field, isUnchanged } from './values.js';

const instances = new WeakMap<Element, Instance>();

export class Instance implements Owner {
  readonly host: HTMLElement;
  readonly template: Template;
  readonly given = new Map<string, unknown>();
  readonly refs: Record<string, Element> = {};
  readonly adopt = Instance.adopt;
  /** The initial values of its class's fields, which apply where the server has none. */
  readonly #defaults = new Map<string, unknown>();
  /** The names that its class has getters for, by key. */
  readonly #getters = new Map<string, string>();
  readonly #observer = new MutationObserver((records) => this.#readAttributes(records));
  #passed: Map<string, unknown>;
  #update: Update | undefined;
  #changes: Set<string> | undefined;
  #areAccessorsSet = false;

  static of(host: Element): Instance | undefined {
    return instances.get(host);
  }

  /** Gives an element its instance, if the page has a template for it. */
  static adopt(host: HTMLElement, caller?: Caller): Instance | undefined {
    const template = templateOf(host.localName);
    return instances.get(host) ?? (template && new Instance(host, template, caller));
  }

  private constructor(host: HTMLElement, template: Template, caller: Caller | undefined) {
    this.host = host;
    this.template = template;
    this.#passed = caller?.passed ?? new Map();
    instances.set(host, this);
    for (const { name, value } of host.attributes) this.given.set(keyOf(name), readAttribute(value));
    for (const [key, value] of this.#passed) this.given.set(key, value);
    // The server knew nothing of a class, so its DOM is adopted before the fields apply, and then follows them.
    if (!hasContent(host, template)) this.setAccessors(!caller);
    else if (!host.matches(':defined')) this.setAccessors();
    const scope = { owner: this, children: caller?.children ?? null };
    listen(host, template.root ?? [], scope);
    this.#update = mountContent(scope);
    this.setAccessors();
    this.#observer.observe(host, { attributes: true });
  }

  read(name: string): unknown {
    const getter = this.#getters.get(keyOf(name));
    return getter ? Reflect.get(this.host, getter) : this.#stored(name);
  }

  #stored(name: string): unknown {
    const key = keyOf(name);
    const value = this.given.has(key) ? this.given.get(key) : field(page.state, name);
    return value === undefined ? this.#defaults.get(key) : value;
  }

  /** Takes the accessors off the element, so that its class's constructor can set fields of the same names. */
  clearAccessors(): void {
    this.#areAccessorsSet = false;
    for (const { aliases } of propertiesOf(this.template).values()) {
      for (const alias of aliases) Reflect.deleteProperty(this.host, alias);
    }
  }

  /** Makes the element's properties reactive. If a script has made it, the fields that it has count as set. */
  setAccessors(isMadeByScript = false): void {
    if (this.#areAccessorsSet) return;
    this.#areAccessorsSet = true;
    for (const [key, property] of propertiesOf(this.template)) {
      for (const alias of property.aliases) this.#setAccessor(key, property, alias, isMadeByScript);
    }
    Object.assign(this.host, this.refs);
    this.refresh();
  }

  #setAccessor(key: string, property: Property, alias: string, isMadeByScript: boolean): void {
    const { host } = this;
    const ofClass = definedByClass(host, alias);
    if (ofClass?.get) this.#getters.set(key, alias);
    const stored = this.#stored(property.name);
    if (stored !== undefined) ofClass?.set?.call(host, stored);
    if (ofClass || isReserved(alias) || isReserved(key)) return;

    const initial: unknown = Object.getOwnPropertyDescriptor(host, alias)?.value;
    if (typeof initial === 'function') return;
    if (initial !== undefined) this.#takeField(key, property, initial, isMadeByScript);
    Object.defineProperty(host, alias, {
      configurable: true,
      get: () => {
        this.#readAttributes(this.#observer.takeRecords());
        return this.#stored(property.name);
      },
      set: (value) => {
        this.#quietly(() => property.isLeaf && reflect(host, property, value));
        this.#set(key, value);
      },
    });
  }

  #takeField(key: string, property: Property, value: unknown, isMadeByScript: boolean): void {
    this.#defaults.set(key, value);
    if (this.given.has(key)) {
      this.given.set(key, this.#typed(key, this.given.get(key)));
    } else if (isMadeByScript) {
      this.given.set(key, value);
      if (property.isLeaf) reflect(this.host, property, value);
    }
  }

  /** An attribute's text becomes a number or a boolean if the class's field is one, whoever wrote the attribute. */
  #typed(key: string, value: unknown): unknown {
    const initial = this.#defaults.get(key);
    const isText = typeof value === 'string' && attributeFor(this.host, key);
    return isText && /number|boolean/.test(typeof initial) ? fromAttribute(value, initial) : value;
  }

  /** Changes attributes without taking that for a change of values. */
  #quietly(change: () => void): void {
    this.#readAttributes(this.#observer.takeRecords());
    change();
    this.#observer.takeRecords();
  }

  #readAttributes(records: MutationRecord[]): void {
    for (const name of new Set(records.map((record) => record.attributeName as string))) {
      const key = keyOf(name);
      const property = propertiesOf(this.template).get(key);
      const isRead = property ? property.isLeaf : name.startsWith('data-');
      if (isRead) this.#set(key, fromAttribute(this.host.getAttribute(name), this.#stored(property?.name ?? name)));
    }
  }

  #set(key: string, value: unknown): void {
    if (this.given.has(key) && isUnchanged(this.given.get(key), value)) return;
    this.given.set(key, value);
    if (!this.#changes) queueMicrotask(() => this.#changes && this.refresh(this.#changes));
    this.#changes = (this.#changes ?? new Set()).add(key);
  }

  /** Takes the values that its caller passes now. `writeAttributes` writes those that are text. */
  receive(values: Map<string, unknown>, writeAttributes: () => void): void {
    this.#quietly(writeAttributes);
    for (const key of new Set([...this.#passed.keys(), ...values.keys()])) {
      const value = values.get(key);
      if (isUnchanged(this.#passed.get(key), value)) continue;
      this.#set(key, this.#typed(key, value));
      if (!values.has(key)) this.given.delete(key);
      const getter = this.#getters.get(key);
      if (getter) Reflect.set(this.host, getter, value);
    }
    this.#passed = values;
    this.refresh(new Set());
  }

  /** Follows the page's new state. A class's own setters get their part of it. */
  takeState(): void {
    for (const [key, name] of this.#getters) {
      const value = field(page.state, name);
      if (value !== undefined && !this.given.has(key)) Reflect.set(this.host, name, value);
    }
    this.refresh();
  }

  /** Updates the DOM now, for these changes and for those that are waiting. A getter may depend on anything. */
  refresh(changes?: Changes): void {
    const all = changes && new Set([...changes, ...(this.#changes ?? []), ...this.#getters.keys()]);
    this.#changes = undefined;
    this.#update?.(all);
  }
}
