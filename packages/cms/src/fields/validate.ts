// Checks values against their fields.
import { z } from 'zod';
import { messagesOf } from '../input.js';
import { LIMITS } from '../limits.js';
import { HEX_COLOR, isAccepted, timeOf } from './formats.js';
import { takeIn } from './intake.js';
import { mismatches, patternOf, type Trial } from './patterns.js';
import { plainText } from './richtext.js';
import type { Data, Field, Fields, FieldType } from './types.js';
import { mapValues } from './walk.js';

const SLUG = /^(?![-_])(?!.*[-_]{2})[\p{Ll}\p{Lo}\p{Lm}\p{M}\p{Nd}_-]+(?<![-_])$/u;
const ANY_ORIGIN = 'https://example.com';

const text = (message = 'Must be text') => z.string({ error: message });

function fileAddress({ accept }: Field) {
  const isAddress = (value: string) => /^https?:$/.test(URL.parse(value, ANY_ORIGIN)?.protocol ?? '');
  const isAllowed = (value: string) => !accept || isAccepted(new URL(value, ANY_ORIGIN).pathname, accept);
  return text('Must be the address of a file')
    .refine(isAddress, { error: 'Must be the address of a file', abort: true })
    .refine(isAllowed, `Must be a file of the kind ${accept?.join(', ')}`);
}

function choice(field: Field) {
  const values = field.enum?.map(({ value }) => value) ?? [];
  return z.literal(values, `Must be one of: ${values.join(', ')}`);
}

const list = (item: z.ZodType) =>
  z
    .array(z.unknown(), 'Must be a list')
    .max(LIMITS.arrayItems, `Must have at most ${LIMITS.arrayItems} items`)
    .pipe(z.array(item));

const SCHEMAS: Record<FieldType, (field: Field) => z.ZodType> = {
  string: () => text(),
  textarea: () => text(),
  markdown: () => text(),
  richtext: () => text(),
  email: () =>
    z.email({
      pattern: /^[^\s@<>]{1,64}@(?:[^\s@.<>]{1,63}\.){1,9}[^\s@.<>]{2,63}$/,
      error: 'Must be an email address',
    }),
  url: () => z.url({ protocol: /^https?$/, error: 'Must be an address that starts with http:// or https://' }),
  slug: () => text().regex(SLUG, 'Must be lower-case letters and digits, joined by hyphens'),
  color: () => text().regex(HEX_COLOR, 'Must be a colour such as #3366ff'),
  json: () => z.unknown(),
  number: () => z.number('Must be a number'),
  date: () => z.iso.date('Must be a date such as 2030-01-31'),
  datetime: () => z.iso.datetime({ offset: true, local: true, error: 'Must be a time such as 2030-01-31T09:00:00Z' }),
  select: choice,
  radio: choice,
  multiselect: (field) =>
    list(choice(field)).refine((values) => new Set(values).size === values.length, 'Must not repeat a value'),
  checkbox: () => z.boolean('Must be true or false'),
  media: fileAddress,
  file: fileAddress,
  reference: () => text('Must be an id'),
  array: ({ items }) => list(items ? schemaOf(items) : z.unknown()),
  object: ({ properties }) =>
    properties ? objectSchema(properties) : z.record(z.string(), z.unknown(), 'Must be an object'),
};

function isEmpty(field: Field, value: unknown): boolean {
  if (field.type === 'json') return false;
  if (typeof value !== 'string') return Array.isArray(value) && value.length === 0;
  if (field.type !== 'richtext') return value.trim() === '';
  return !value.includes('<img') && plainText(value).trim() === '';
}

function lengthFault({ type, minLength = 0, maxLength = Infinity }: Field, value: unknown): string | undefined {
  if (typeof value !== 'string' && !Array.isArray(value)) return undefined;
  const isText = typeof value === 'string';
  const { length } = isText ? [...(type === 'richtext' ? plainText(value).trim() : value)] : value;
  const count = (limit: number) => `${limit} ${isText ? 'character' : 'item'}${limit === 1 ? '' : 's'}`;
  if (length < minLength) return `Must have at least ${count(minLength)}`;
  return length > maxLength ? `Must have at most ${count(maxLength)}` : undefined;
}

function rangeFault({ type, minimum, maximum }: Field, value: unknown): string | undefined {
  const size = (point: unknown) => (typeof point === 'string' ? Number(timeOf(point)) : Number(point));
  const isNumber = type === 'number';
  if (minimum !== undefined && size(value) < size(minimum))
    return `Must ${isNumber ? 'be at least' : 'not be before'} ${minimum}`;
  if (maximum !== undefined && size(value) > size(maximum))
    return `Must ${isNumber ? 'be at most' : 'not be after'} ${maximum}`;
  return undefined;
}

function ruleFault(field: Field, value: unknown): string | undefined {
  if (field.required && isEmpty(field, value)) return 'Required';
  if (!field.required && (value === '' || (Array.isArray(value) && value.length === 0))) return undefined;
  const fault = lengthFault(field, value) ?? rangeFault(field, value);
  if (fault) return fault;
  if (field.enum && field.type !== 'multiselect') return choice(field).safeParse(value).error?.issues[0]?.message;
  return undefined;
}

const schemas = new WeakMap<Field, z.ZodType>();

function schemaOf(field: Field): z.ZodType {
  const known = schemas.get(field);
  if (known) return known;
  const rules = z.unknown().superRefine((value, context) => {
    const message = ruleFault(field, value);
    if (message) context.addIssue({ code: 'custom', message });
  });
  const schema = SCHEMAS[field.type](field).pipe(rules);
  schemas.set(field, schema);
  return schema;
}

function objectSchema(fields: Fields) {
  const present = z.unknown().refine((value): boolean => value !== undefined, 'Required');
  const shape = Object.entries(fields).map(([name, field]) => [
    name,
    field.required ? z.any().optional().pipe(present).pipe(schemaOf(field)) : schemaOf(field).optional(),
  ]);
  return z.strictObject(Object.fromEntries(shape), 'Must be an object');
}

/** A document's patterns are matched together, so that a long list does not multiply their time limit. */
function patternFaults(fields: Fields, data: Data): Record<string, string> {
  const trials: (Trial & { path: string; source: string })[] = [];
  mapValues(fields, data, (text, { pattern: source }, path) => {
    if (!source || typeof text !== 'string' || text === '') return;
    trials.push({ pattern: patternOf(source), text, path: path.join('.'), source });
  });
  return Object.fromEntries(mismatches(trials).map(({ path, source }) => [path, `Must match the pattern ${source}`]));
}

type Checked = { data: Data; errors?: undefined } | { data?: undefined; errors: Record<string, string> };

/** Gives the values as they are to be stored, where `undefined` is no value, or else a message for each wrong one. */
export function validate(fields: Fields, data: Data): Checked {
  const { input, fault } = takeIn(fields, data);
  if (fault) return { errors: fault };
  const result = objectSchema(fields).safeParse(input);
  const errors = { ...patternFaults(fields, result.data ?? input), ...(result.error && messagesOf(result.error)) };
  return result.success && Object.keys(errors).length === 0 ? { data: result.data } : { errors };
}
