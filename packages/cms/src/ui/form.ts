// Turns a form's fields, values and errors into what its templates show.
import { MarkupBudget } from '../fields/budget.js';
import { labelOf, timeOf } from '../fields/formats.js';
import { escapeHtml, sanitizeHtml } from '../fields/richtext.js';
import { own } from '../fields/walk.js';
import { isRecord } from '../input.js';
import { optionsOf } from './choices.js';
import type { FormControl, FormOptions, ReferenceControl } from './form-types.js';
import { choicesOf, isJsonField, Unparsed } from './form-values.js';

const KINDS: Partial<Record<FormControl['type'], string>> = {
  array: 'list',
  boolean: 'checkbox',
  file: 'media',
  multiselect: 'choices',
  object: 'group',
  radio: 'choices',
};
const INPUT_TYPES = ['email', 'url', 'number', 'date', 'password'];
const ONE_LINE = [...INPUT_TYPES, 'string', 'text', 'slug', 'reference'];
const GROUPS = ['list', 'group', 'choices', 'rating'];

const HTML_NUMBER = /^-?(\d+(\.\d+)?|\.\d+)(e[-+]?\d+)?$/i;

/** A number, date or time input shows nothing for text that it cannot read, and would send that nothing. */
function isUnreadable({ type }: FormControl, text: string): boolean {
  if (text === '') return false;
  if (type === 'number') return !HTML_NUMBER.test(text) || !Number.isFinite(Number(text));
  if (type !== 'date' && type !== 'datetime') return false;
  // Browsers know no year 0.
  return timeOf(text) === undefined || text.startsWith('0000') || (type === 'date' && text.includes('T'));
}

function kindOf(field: FormControl, value: unknown): string {
  if (isJsonField(field)) return 'json';
  const kind = KINDS[field.type] ?? field.type;
  if (choicesOf(field) && kind !== 'choices') return 'select';
  const isPlainTime = kind === 'datetime' && isUnreadable(field, textOf(field, value));
  if (!ONE_LINE.includes(field.type) && !isPlainTime) return kind;
  // An input would drop the line breaks.
  return typeof value === 'string' && /[\r\n]/.test(value) && field.type !== 'password' ? 'textarea' : 'input';
}

/** `undefined` for markup beyond the limits. */
function sanitised(markup: string, budget: MarkupBudget): string | undefined {
  try {
    return sanitizeHtml(markup, budget);
  } catch {
    return undefined;
  }
}

function textOf(field: FormControl, value: unknown): string {
  if (value === undefined || value === null || field.type === 'password') return '';
  if (value instanceof Unparsed) return value.text;
  if (value instanceof Date) return field.type === 'date' ? value.toISOString().slice(0, 10) : value.toISOString();
  if (isJsonField(field)) return JSON.stringify(value, null, 2);
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

function inputTypeOf(field: FormControl, text: string): string {
  const { type } = field;
  if (type === 'radio' || type === 'multiselect') return type === 'radio' ? type : 'checkbox';
  return INPUT_TYPES.includes(type) && !isUnreadable(field, text) ? type : 'text';
}

function starsOf({ maximum = 5, required }: FormControl, text: string) {
  const stars = Array.from({ length: Number(maximum) }, (_, index) => index + 1);
  const options = optionsOf(
    stars.map((value) => ({ value, label: value === 1 ? '1 star' : `${value} stars` })),
    text,
  );
  return required ? options : [...options, { value: '', label: 'No rating', isChosen: text === '' }];
}

interface Place {
  /** With dots, as errors name it. */
  path: string;
  label: string;
  readonly: boolean;
  isRow?: boolean;
  /** Whether defaults are shown for missing values. */
  isNew: boolean;
}

class Builder {
  readonly #options: FormOptions;
  readonly #budget = new MarkupBudget();
  /** By path, the controls that have an error. */
  readonly faulty = new Map<string, { id: string; label: string }>();

  constructor(options: FormOptions) {
    this.#options = options;
  }

  idOf(path: string): string {
    return `${this.#options.id ?? 'form'}-${path.replaceAll('.', '--')}`;
  }

  #rows(item: FormControl, value: unknown, place: Place) {
    const row = (key: string, each: unknown, isNew: boolean) => {
      const at = { ...place, path: `${place.path}.${key}`, label: item.label ?? 'Item', isRow: true, isNew };
      return { key, control: this.control(item, each, at) };
    };
    const items = Array.isArray(value) ? value : [];
    // The script puts a key of its own in this one's place. It differs at each depth, since lists nest.
    const blank = row(`__${place.path.split('.').length}__`, undefined, true);
    return { rows: items.map((each, index) => row(String(index), each, place.isNew)), blank };
  }

  #children(properties: Readonly<Record<string, FormControl>>, value: unknown, { path, readonly, isNew }: Place) {
    return Object.entries(properties).map(([name, field]) => {
      const at = { path: `${path}.${name}`, label: field.label ?? labelOf(name), readonly, isNew };
      return this.control(field, isRecord(value) ? own(value, name) : undefined, at);
    });
  }

  control({ nameOf, ...field }: ReferenceControl, given: unknown, outer: Place): object {
    const place = { ...outer, readonly: outer.readonly || field.readonly === true };
    const { path, label, readonly, isRow } = place;
    const value = given === undefined ? (field.value ?? (place.isNew ? field.default : undefined)) : given;
    const kind = kindOf(field, value);
    const written = kind === 'list' || kind === 'group' ? '' : textOf(field, value);
    const markup = kind === 'richtext' && written ? sanitised(written, this.#budget) : undefined;
    const text = markup ?? written;
    const id = this.idOf(path);
    const { errors = {}, prefix = '' } = this.#options;
    const errorPath = kind === 'choices' ? Object.keys(errors).find((key) => key.startsWith(`${path}.`)) : undefined;
    const error = own(errors, errorPath ?? path);
    if (error && kind !== 'hidden') this.faulty.set(errorPath ?? path, { id, label });
    const time = kind === 'datetime' ? timeOf(text) : undefined;
    const chosen = field.type === 'multiselect' ? value : text;
    return {
      ...field,
      ...(field.items && this.#rows(field.items, value, place)),
      kind,
      id,
      name: prefix + path,
      label,
      text,
      error,
      readonly,
      isRow,
      isGroup: GROUPS.includes(kind),
      hasTwin: !readonly && (GROUPS.includes(kind) || kind === 'checkbox'),
      inputType: inputTypeOf(field, text),
      options:
        kind === 'rating'
          ? starsOf(field, text)
          : optionsOf(choicesOf(field) ?? [], choicesOf(field) && chosen, nameOf),
      children: field.properties && this.#children(field.properties, value, place),
      accept: [field.accept ?? []].flat().join(','),
      slugOf: field.slugOf && this.idOf(field.slugOf),
      utc: time === undefined ? '' : new Date(time).toISOString().slice(0, 16),
      html: kind === 'richtext' && readonly ? (markup ?? escapeHtml(text)) : '',
    };
  }
}

export function formProps(options: FormOptions): object {
  const { id = 'form', fields, values, errors = {}, submitLabel = 'Save', hxTarget } = options;
  const builder = new Builder(options);
  const controls = fields.map((field) => {
    const place = { path: field.name, label: field.label ?? labelOf(field.name), readonly: false, isNew: !values };
    return builder.control(field, own(values, field.name), place);
  });
  const problems = Object.entries(errors).map(([path, message]) => ({
    message,
    ...(builder.faulty.get(path) ?? { label: labelOf(path) }),
  }));
  return {
    ...options,
    id,
    method: options.method ?? 'post',
    htmx: Boolean(options.htmx || hxTarget),
    buttons: options.buttons ?? [{ label: submitLabel, tone: 'primary' }],
    controls,
    problems,
    error: options.error ?? (problems.length === 1 ? 'One field needs a change' : 'Some fields need a change'),
    isRefused: problems.length > 0 || options.error !== undefined,
  };
}
