// Checks a field's definition, and brings its spellings into the one model.
import { z } from 'zod';
import { callback } from '../setup.js';
import { timeOf } from './formats.js';
import { patternOf, patternText } from './patterns.js';
import { FIELD_TYPES, type Field, type FieldAccess, type Fields, type FieldType } from './types.js';
import { validate } from './validate.js';
import { own } from './walk.js';

const ALIASES: Record<string, FieldType> = { text: 'string', boolean: 'checkbox' };
const TEXTS: FieldType[] = ['string', 'textarea', 'email', 'url', 'slug', 'color', 'richtext', 'markdown'];
export const CHOICE_TYPES: FieldType[] = ['select', 'multiselect', 'radio'];

/** The types that take each option. One that would do nothing is refused, since its writer relies on it. */
export const TAKEN_BY = {
  minLength: [...TEXTS, 'array', 'multiselect'],
  maxLength: [...TEXTS, 'array', 'multiselect'],
  minimum: ['number', 'date', 'datetime'],
  maximum: ['number', 'date', 'datetime'],
  pattern: [...TEXTS, 'media', 'file'],
  enum: [...TEXTS, ...CHOICE_TYPES, 'number'],
  accept: ['media', 'file'],
  collection: ['reference'],
  items: ['array'],
  properties: ['object'],
} satisfies Partial<Record<keyof Field, FieldType[]>>;

export const rule = z.union([z.boolean(), callback()], 'Must be a boolean or a function').optional();

export const fieldAccess = z.strictObject({ create: rule, read: rule, update: rule }) as z.ZodType<FieldAccess>;

const scalar = z.union([z.string().min(1), z.number()]);
const choices = z
  .array(
    z.union([scalar, z.strictObject({ value: scalar, label: z.string() })], 'Must be a value, or { value, label }'),
  )
  .min(1, 'Must have at least one choice')
  .transform((list) => list.map((item) => (typeof item === 'object' ? item : { value: item, label: String(item) })));

const accept = z.union([z.string().transform((kinds) => kinds.split(',')), z.array(z.string())]).pipe(
  z
    .array(
      z
        .string()
        .trim()
        .toLowerCase()
        .regex(/^\.\S+$|^\S+\/\S+$/, 'Must be like .pdf or image/*'),
    )
    .min(1),
);

const pattern = z
  .union([z.string(), z.instanceof(RegExp)])
  .transform(patternText)
  .superRefine((source, context) => {
    try {
      patternOf(source);
    } catch (error) {
      context.addIssue({ code: 'custom', message: (error as Error).message });
    }
  });

const nested: z.ZodType<Field> = z
  .lazy(() => definition)
  .refine((field) => !field.access, { path: ['access'], error: 'Only a top-level field can have access rules' });

export function fieldsByName<Schema extends z.ZodType>(field: Schema) {
  const message = 'A name must start with a letter, and have up to 64 letters, digits, _ and -';
  return z.record(z.string().regex(/^\p{L}[\p{L}\p{N}_-]{0,63}$/u), field, {
    error: (issue) => (issue.code === 'invalid_key' ? message : 'Must be an object of fields'),
  });
}

const written = z.strictObject({
  type: z.preprocess(
    (type) => (typeof type === 'string' && own(ALIASES, type)) || type,
    z.enum(FIELD_TYPES, `Must be one of: ${FIELD_TYPES.join(', ')}`),
  ),
  label: z.string().optional(),
  title: z.string().optional(),
  helpText: z.string().optional(),
  description: z.string().optional(),
  placeholder: z.string().optional(),
  required: z.union([z.boolean(), z.array(z.string())]).default(false),
  minLength: z.int().min(0).optional(),
  maxLength: z.int().min(0).optional(),
  minimum: scalar.optional(),
  maximum: scalar.optional(),
  pattern: pattern.optional(),
  enum: choices.optional(),
  options: choices.optional(),
  default: z.json().optional(),
  accept: accept.optional(),
  collection: z.string().min(1).optional(),
  items: nested.optional(),
  properties: fieldsByName(nested).optional(),
  fields: fieldsByName(nested).optional(),
  access: fieldAccess.optional(),
});

/** Applies a JSON Schema's list of required names. */
export function requireListed(fields: Fields | undefined, names: string[], context: z.RefinementCtx): void {
  for (const name of names) {
    const field = own(fields, name);
    if (field) field.required = true;
    else context.addIssue({ code: 'custom', path: ['required'], message: `There is no field ${name}` });
  }
}

function* faultsOf(field: Field): Generator<[option: string, message: string]> {
  const { type } = field;
  for (const [option, types] of Object.entries<FieldType[]>(TAKEN_BY)) {
    const isGiven = Reflect.get(field, option) !== undefined;
    if (isGiven && !types.includes(type)) yield [option, `A ${type} field does not take this`];
  }
  if (CHOICE_TYPES.includes(type) && !field.enum) yield ['enum', 'List the choices'];
  if (type === 'reference' && !field.collection) yield ['collection', 'Name a collection, or users'];

  const sizeOf = (bound: unknown) => (type === 'number' ? bound : timeOf(String(bound)));
  for (const option of ['minimum', 'maximum'] as const) {
    const isWrong = field[option] !== undefined && typeof sizeOf(field[option]) !== 'number';
    if (isWrong) yield [option, type === 'number' ? 'Must be a number' : 'Must be a date such as 2030-01-31'];
  }
  if (Number(sizeOf(field.minimum)) > Number(sizeOf(field.maximum))) yield ['maximum', 'Must not be under the minimum'];
  if (Number(field.minLength) > Number(field.maxLength)) yield ['maxLength', 'Must not be under the least length'];
}

export const definition: z.ZodType<Field & { access?: FieldAccess | undefined }> = written.transform(
  (input, context) => {
    const { title, description, options, fields, required, ...rest } = input;
    const field = {
      ...rest,
      label: rest.label ?? title,
      helpText: rest.helpText ?? description,
      enum: rest.enum ?? options,
      properties: rest.properties ?? fields,
      required: required === true,
    };
    if (Array.isArray(required)) requireListed(field.properties, required, context);

    const faults = [...faultsOf(field)];
    if (faults.length === 0 && field.default !== undefined) {
      const [message] = Object.values(validate({ value: { ...field, required: false } }, {}).errors ?? {});
      if (message) faults.push(['default', message]);
    }
    for (const [option, message] of faults) context.addIssue({ code: 'custom', path: [option], message });
    return field;
  },
);
