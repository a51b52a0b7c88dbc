// Reads a submitted form as the values of its fields.
import type { Data } from '../fields/types.js';
import { LIMITS } from '../limits.js';
import type { FormControl, FormOptions } from './form-types.js';

/** Text that is no JSON, kept so that the form can show it again. */
export class Unparsed {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

export function isJsonField({ type, items, properties }: FormControl): boolean {
  return type === 'json' || (type === 'array' && !items) || (type === 'object' && !properties);
}

export const choicesOf = (field: FormControl) => field.options ?? field.enum;

const isCheckbox = ({ type }: FormControl) => type === 'checkbox' || type === 'boolean';

/** A list's row in which nothing is filled in is dropped, unless that is an answer too, as an unticked box is. */
export function keepsBlankRows(item: FormControl): boolean {
  if (item.properties) return item.required === true || Object.values(item.properties).every(isCheckbox);
  return isCheckbox(item) || item.items !== undefined || item.type === 'multiselect';
}

/** These may begin or end with a space on purpose. */
const UNTRIMMED = ['string', 'text', 'textarea', 'markdown', 'richtext', 'password', 'hidden'];

const isBlank = (value: unknown) => value === null || value === false || (Array.isArray(value) && value.length === 0);

function chosenValue(field: FormControl, text: string): string | number {
  const values = choicesOf(field)?.map((choice) => (typeof choice === 'object' ? choice.value : choice));
  return values?.find((value) => String(value) === text) ?? text;
}

/** Text that is not of the field's type stays text, for validation to name. */
function scalarOf(field: FormControl, sent: string): unknown {
  const text = UNTRIMMED.includes(field.type) ? sent.replaceAll('\r\n', '\n') : sent.trim();
  if (text === '') return null;
  const isNumber = (field.type === 'number' || field.type === 'rating') && Number.isFinite(Number(text));
  return isNumber ? Number(text) : chosenValue(field, text);
}

class Reader {
  readonly errors: Record<string, string> = {};
  readonly #sent = new Map<string, string[]>();

  constructor(form: FormData) {
    for (const [name, value] of form) {
      if (typeof value !== 'string') continue;
      if (!this.#sent.get(name)?.push(value)) this.#sent.set(name, [value]);
    }
  }

  members(fields: [string, FormControl][], prefix: string, path: string): Data {
    const entries = fields.map(([name, field]) => [name, this.#value(field, prefix + name, path + name)]);
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  }

  #json(text: string, path: string): unknown {
    try {
      return text.trim() === '' ? null : JSON.parse(text);
    } catch (error) {
      this.errors[path] = `Must be JSON: ${(error as Error).message}`;
      return new Unparsed(text);
    }
  }

  /** Rows are sent under keys of their own. Errors name them by their place, as the form will show them again. */
  #list(item: FormControl, keys: string[], name: string, path: string): unknown[] {
    const items: unknown[] = [];
    const row = { ...item, required: keepsBlankRows(item) };
    for (const key of [...new Set(keys)].filter(Boolean).slice(0, LIMITS.arrayItems + 1)) {
      const value = this.#value(row, `${name}.${key}`, `${path}.${items.length}`);
      if (value !== null && value !== undefined) items.push(value);
    }
    return items;
  }

  /** `undefined` if the form did not have the field. */
  #value(field: FormControl, name: string, path: string): unknown {
    const sent = this.#sent.get(name);
    if (!sent || field.readonly) return undefined;
    const last = sent.at(-1) ?? '';
    if (isJsonField(field)) return this.#json(last, path);
    if (field.items) return this.#list(field.items, sent, name, path);
    if (field.properties) {
      const members = this.members(Object.entries(field.properties), `${name}.`, `${path}.`);
      return Object.values(members).every(isBlank) && !field.required ? null : members;
    }
    if (field.type === 'multiselect') return sent.filter(Boolean).map((text) => chosenValue(field, text));
    return isCheckbox(field) ? last !== '' : scalarOf(field, last);
  }
}

/**
 * Reads what a form of `renderForm` sent. An empty input is `null`, and a field that the form did not have is absent.
 * `errors` has only JSON that cannot be read; validating the values is up to you.
 */
export function parseForm(
  form: FormData,
  options: Pick<FormOptions, 'fields' | 'prefix'>,
): { values: Data; errors: Record<string, string> } {
  const reader = new Reader(form);
  const values = reader.members(
    options.fields.map((field) => [field.name, field]),
    options.prefix ?? '',
    '',
  );
  return { values, errors: reader.errors };
}
