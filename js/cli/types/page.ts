// Writes the values that one page needs as TypeScript.
import type { NeededValue, PageNeeds } from '../../addon.js';

/** Deeper values get names of their own, which bounds the recursion here. */
const DEEPEST = 12;

const keyOf = (name: string) => (/^[A-Za-z_$][\w$]*$/.test(name) ? name : JSON.stringify(name));
const isIndex = (name: string) => /^\d+$/.test(name);
const hasParts = ({ fields, rows }: NeededValue) => rows !== null || Object.keys(fields).length > 0;
const isRequired = ({ need, isRecursive, passedTo }: NeededValue) =>
  need !== 'never' && !isRecursive && passedTo.length === 0;

/** The types of one page. */
export class PageTypes {
  readonly #values: NeededValue[];
  readonly #prefix: string;
  readonly #declarations: string[];
  readonly #names = new Map<NeededValue, { name: string; index: number }>();

  /** The types that need a name are added to `declarations`, as `prefix` and a number. */
  constructor({ values }: PageNeeds, prefix: string, declarations: string[]) {
    this.#values = values;
    this.#prefix = prefix;
    this.#declarations = declarations;
  }

  /** The type of the state, unless nothing is read from it by name. */
  state(indent: string): string | undefined {
    const fields = Object.entries(this.#at(0).fields);
    const type = fields.length > 0 ? this.#record(fields, indent) : undefined;
    // This also reaches the names that are added on the way.
    for (const [value, { name, index }] of this.#names) {
      this.#declarations[index] = `export type ${name} = ${this.#parts(value, '', true)};`;
    }
    return type;
  }

  #at(id: number): NeededValue {
    return this.#values[id] as NeededValue;
  }

  #nameOf(value: NeededValue): string {
    let known = this.#names.get(value);
    if (!known) {
      const count = this.#declarations.push('');
      known = { name: `${this.#prefix}${count}`, index: count - 1 };
      this.#names.set(value, known);
    }
    return known.name;
  }

  /** Whether only some values will do. One that is written may be a string, unless something must be in it. */
  #isShaped(value: NeededValue): boolean {
    if (!value.isWhole) return hasParts(value);
    return Object.values(value.fields).some((id) => isRequired(this.#at(id)));
  }

  /** The type of a value, unless anything will do. */
  #shape(value: NeededValue, indent: string): string | undefined {
    const all = new Set([value]);
    for (const each of all) for (const id of each.passedTo) all.add(this.#at(id));
    const types = [...all]
      .filter((each) => this.#isShaped(each))
      .map((each) => (each === value && indent.length < 2 * DEEPEST ? this.#parts(each, indent) : this.#nameOf(each)));
    return types.length > 0 ? types.join(' & ') : undefined;
  }

  #parts(value: NeededValue, indent: string, isNamed = false): string {
    const fields = Object.entries(value.fields);
    if (value.rows === null) return this.#record(fields, indent);
    // The items of a list that is looped over are all of one kind.
    const items = fields.filter(([name]) => isIndex(name)).map(([, id]) => this.#at(id));
    const named = fields.filter(([name]) => !isIndex(name));
    const record = named.length > 0 ? [this.#record(named, indent)] : [];
    const rows = this.#at(value.rows);
    const isNested = [rows, ...items].some((each) => each.rows !== null);
    const shapes = [rows, ...items].flatMap((each) => this.#shape(each, isNested ? `${indent}  ` : indent) ?? []);
    const row = shapes.join(' & ') || 'unknown';
    // TypeScript refuses an alias that reaches itself through other aliases alone.
    const isCircular = isNamed && (isNested || rows.passedTo.length > 0);
    const item = `Given<${row}>`;
    const list = isCircular
      ? `((Iterable<${item}> & object) | AsyncIterable<${item}> | { readonly [key: string]: ${item} })`
      : `List<${row}>`;
    return [list, ...record].join(' & ');
  }

  #record(fields: [name: string, id: number][], indent: string): string {
    const inner = `${indent}  `;
    const members: string[] = [];
    const items = new Set<string>();
    for (const [name, id] of fields) {
      const value = this.#at(id);
      const type = this.#member(value, inner);
      // No array type promises an item at a given index, so indexes share one signature.
      if (isIndex(name)) items.add(type);
      else members.push(`${keyOf(name)}${isRequired(value) ? '' : '?'}: ${type}`);
    }
    if (items.size > 0) members.push(`readonly [index: number]: ${[...items].join(' | ')}`);
    return `{\n${members.map((member) => `${inner}${member};\n`).join('')}${indent}}`;
  }

  #member(value: NeededValue, indent: string): string {
    const shape = this.#shape(value, indent);
    if (isRequired(value) && value.need === 'always') return shape ? `Given<${shape}>` : 'Value';
    if (shape) return `Given<${shape} | null | undefined>`;
    return isRequired(value) ? 'Value | undefined' : 'unknown';
  }
}
