// The types that the builder offers, and the inputs that set a field's options.
import { CHOICE_TYPES, TAKEN_BY } from '../../../fields/definition.js';
import { FIELD_TYPES, type Field, type FieldType } from '../../../fields/types.js';
import type { FormControl } from '../../../ui/form-types.js';

/** In the order in which they are offered. */
export const TYPE_LABELS: Record<FieldType, string> = {
  string: 'Text',
  textarea: 'Long text',
  richtext: 'Rich text',
  markdown: 'Markdown',
  slug: 'Slug',
  media: 'Image',
  file: 'File',
  number: 'Number',
  checkbox: 'Checkbox',
  date: 'Date',
  datetime: 'Date and time',
  select: 'Dropdown',
  radio: 'Radio buttons',
  multiselect: 'Multiple choice',
  email: 'Email',
  url: 'Web address',
  color: 'Colour',
  reference: 'Reference',
  array: 'List',
  object: 'Group',
  json: 'JSON',
};

/** One input. Several may set the same option, for different types. */
export interface OptionInput {
  name: string;
  key: keyof Field;
  types: readonly FieldType[];
  control: FormControl & { label: string };
  /** The type cannot do without it, so it is not folded away. */
  isMain?: boolean;
  show?(field: Field): string | undefined;
  /** It is given text that is not blank, and what the inputs before it set. It may throw a `SyntaxError`. */
  read?(text: string, field: Partial<Field>): unknown;
}

const LIST_TYPES: FieldType[] = ['array', 'multiselect'];
const JSON_TYPES: FieldType[] = ['json', 'array', 'object'];

const without = (types: readonly FieldType[], ...others: FieldType[]) => types.filter((type) => !others.includes(type));

const partsOf = (text: string, separator: string) =>
  text
    .split(separator)
    .map((part) => part.trim())
    .filter(Boolean);

/** Text that is no number stays text, for the definition's checks to name. */
const numberOf = (text: string) => (text.trim() !== '' && Number.isFinite(Number(text)) ? Number(text) : text.trim());

function wholeNumberOf(text: string): number {
  if (!/^\d{1,15}$/.test(text.trim())) throw new SyntaxError('Must be a whole number');
  return Number(text);
}

function jsonOf(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new SyntaxError(`Must be JSON: ${(error as Error).message}`);
  }
}

/** A choice that is a number stays one, since stored content holds it so. */
function valueFrom(text: string, field: Partial<Field>): string | number {
  const known = field.enum?.find(({ value }) => String(value) === text);
  return field.type === 'number' ? numberOf(text) : (known?.value ?? text);
}

function showChoices(field: Field): string | undefined {
  const lines = field.enum?.map(({ value, label }) => {
    const written = String(value).replaceAll('|', '\\|');
    return label === String(value) ? written : `${written} | ${label}`;
  });
  return lines?.join('\n');
}

function readChoices(text: string, field: Partial<Field>): Field['enum'] {
  const choices = partsOf(text, '\n').map((line) => {
    const [written = '', ...rest] = line.split(/(?<!\\)\|/);
    const value = written.trim().replaceAll('\\|', '|');
    if (!value) throw new SyntaxError('Each line must start with a value');
    return { value: valueFrom(value, field), label: rest.join('|').trim() || value };
  });
  if (new Set(choices.map(({ value }) => value)).size < choices.length)
    throw new SyntaxError('Must not repeat a value');
  return choices;
}

const CHOICES = { key: 'enum', show: showChoices, read: readChoices } as const;
const CHOICES_HELP = 'One on each line. To show other words than are stored, write: value | Label';

const LENGTH = { types: without(TAKEN_BY.minLength, ...LIST_TYPES), read: wholeNumberOf };
const COUNT = { types: LIST_TYPES, read: wholeNumberOf };
const SIZE = { types: ['number'], read: numberOf } as const;
const TIME = { types: without(TAKEN_BY.minimum, 'number'), read: (text: string) => text.trim() };

const line = (label: string, placeholder?: string) => ({ type: 'text', label, placeholder }) as const;

export const OPTION_INPUTS: OptionInput[] = [
  {
    ...CHOICES,
    name: 'choices',
    types: CHOICE_TYPES,
    control: { type: 'textarea', label: 'Choices', required: true, helpText: CHOICES_HELP },
    isMain: true,
  },
  {
    name: 'collection',
    key: 'collection',
    types: TAKEN_BY.collection,
    control: { type: 'select', label: 'Refers to', required: true },
    isMain: true,
  },
  { name: 'helpText', key: 'helpText', types: FIELD_TYPES, control: line('Help text') },
  { name: 'placeholder', key: 'placeholder', types: FIELD_TYPES, control: line('Placeholder') },
  { ...LENGTH, name: 'minLength', key: 'minLength', control: line('Fewest characters') },
  { ...LENGTH, name: 'maxLength', key: 'maxLength', control: line('Most characters') },
  { ...COUNT, name: 'minItems', key: 'minLength', control: line('Fewest items') },
  { ...COUNT, name: 'maxItems', key: 'maxLength', control: line('Most items') },
  { ...SIZE, name: 'minimum', key: 'minimum', control: line('Minimum') },
  { ...SIZE, name: 'maximum', key: 'maximum', control: line('Maximum') },
  { ...TIME, name: 'earliest', key: 'minimum', control: line('Earliest', 'YYYY-MM-DD') },
  { ...TIME, name: 'latest', key: 'maximum', control: line('Latest', 'YYYY-MM-DD') },
  {
    name: 'accept',
    key: 'accept',
    types: TAKEN_BY.accept,
    control: { type: 'text', label: 'Accepted files', helpText: 'Such as: image/*, .pdf' },
    show: ({ accept }) => accept?.join(', '),
    read: (text) => partsOf(text, ','),
  },
  {
    name: 'pattern',
    key: 'pattern',
    types: TAKEN_BY.pattern,
    control: { type: 'text', label: 'Pattern', helpText: 'A regular expression that the value must match.' },
  },
  {
    ...CHOICES,
    name: 'allowed',
    types: without(TAKEN_BY.enum, ...CHOICE_TYPES),
    control: { type: 'textarea', label: 'Allowed values', helpText: CHOICES_HELP },
  },
  {
    name: 'default',
    key: 'default',
    types: without(FIELD_TYPES, 'checkbox', 'multiselect', ...JSON_TYPES),
    control: line('Default value'),
    read: valueFrom,
  },
  {
    name: 'ticked',
    key: 'default',
    types: ['checkbox'],
    control: { type: 'checkbox', label: 'Ticked by default' },
    show: (field) => (field.default ? 'true' : ''),
    read: () => true,
  },
  {
    name: 'chosen',
    key: 'default',
    types: ['multiselect'],
    control: { type: 'textarea', label: 'Chosen by default', helpText: 'One value on each line.' },
    show: (field) => [field.default ?? []].flat().join('\n'),
    read: (text, field) => partsOf(text, '\n').map((line) => valueFrom(line, field)),
  },
  {
    name: 'defaultJson',
    key: 'default',
    types: JSON_TYPES,
    control: { type: 'textarea', label: 'Default, as JSON' },
    show: (field) => JSON.stringify(field.default),
    read: jsonOf,
  },
];

export const inputsFor = (type: string) => OPTION_INPUTS.filter(({ types }) => types.some((each) => each === type));

/** A form has one kind of line end. */
export const withPlainLines = (text: string) => text.replace(/\r\n?/g, '\n');

export function textOf(input: OptionInput, field: Field): string {
  return withPlainLines(String((input.show ? input.show(field) : field[input.key]) ?? ''));
}

export function rulesInWords(field: Field): string[] {
  const rules = inputsFor(field.type)
    .filter((input) => input.key !== 'helpText' && input.key !== 'placeholder' && textOf(input, field) !== '')
    .map((input) => `${input.control.label}: ${textOf(input, field).replaceAll('\n', ', ')}`);
  return field.required ? ['Required', ...rules] : rules;
}
