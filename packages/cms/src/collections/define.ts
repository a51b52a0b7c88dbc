// Checks a collection in either form, and brings it into the one model.
import { z } from 'zod';
import { definition, fieldAccess, fieldsByName, requireListed, rule } from '../fields/definition.js';
import { labelOf } from '../fields/formats.js';
import type { ValuesOf } from '../fields/infer.js';
import type { FieldAccess, FieldInputs, Fields } from '../fields/types.js';
import { namesOfType, own } from '../fields/walk.js';
import { callback, checkSetup } from '../setup.js';
import { columnOf, FACTS, isSortable } from './columns.js';
import type { Access, Collection, CollectionOptions, Hooks } from './types.js';

const name = z
  .string()
  .regex(/^[a-zA-Z][\w-]{0,63}$/, 'Must start with a letter, and have up to 64 letters, digits, _ and -')
  .refine((value) => value !== 'users', 'The name users is kept for references to accounts');

const filter = z
  .union([rule, z.record(z.string(), z.unknown())], 'Must be a boolean, a function or field values')
  .optional();

const access = z.strictObject({
  read: rule,
  create: rule,
  update: rule,
  delete: rule,
  publish: rule,
  schedule: rule,
  operation: z.strictObject({ create: rule, read: rule, update: rule, delete: rule }).optional(),
  filter: z.strictObject({ read: filter, update: filter, delete: filter }).optional(),
  item: z.strictObject({ read: rule, update: rule, delete: rule }).optional(),
  fields: z.record(z.string(), fieldAccess).optional(),
}) as z.ZodType<Access>;

const hooks = z.strictObject({
  resolveInput: z.strictObject({ create: callback().optional(), update: callback().optional() }).optional(),
}) as z.ZodType<Hooks>;

const schemaForm = z
  .strictObject({
    type: z.literal('object'),
    properties: fieldsByName(definition),
    required: z.array(z.string()).default([]),
  })
  .transform(({ properties, required }, context) => {
    requireListed(properties, required, context);
    return properties;
  });

const written = z.strictObject({
  slug: name.optional(),
  name: z.string().optional(),
  fields: fieldsByName(definition).optional(),
  schema: schemaForm.optional(),
  displayName: z.string().trim().max(100).optional(),
  description: z.string().max(1000).default(''),
  icon: z.string().max(64).default(''),
  color: z.string().max(64).default(''),
  isActive: z.boolean().default(true),
  defaultSort: z.string().default('createdAt'),
  defaultSortOrder: z.enum(['asc', 'desc']).optional(),
  listFields: z.array(z.string()).optional(),
  searchFields: z.array(z.string()).optional(),
  access: access.default({}),
  hooks: hooks.default({}),
});

/** What a search looks through, unless `searchFields` says otherwise. */
export const SEARCHED_TYPES: readonly string[] = ['string', 'textarea', 'richtext', 'markdown', 'slug'];

function* faultsOf(collection: Collection): Generator<[option: string, message: string]> {
  const { fields, defaultSort, listFields, searchFields } = collection;
  if (!isSortable(columnOf(fields, defaultSort))) yield ['defaultSort', `Nothing can be sorted by ${defaultSort}`];
  const lists = { listFields: listFields.filter((key) => !own(FACTS, key)), searchFields };
  for (const [option, keys] of Object.entries({ ...lists, 'access.fields': [...collection.fieldAccess.keys()] })) {
    for (const key of keys) if (!own(fields, key)) yield [option, `There is no field ${key}`];
  }
}

/** Gives a collection whose source is `config`. */
export const collectionSchema = written.transform((input, context): Collection => {
  const fault = (option: string, message: string) => context.addIssue({ code: 'custom', path: [option], message });
  const id = input.slug ?? input.name ?? '';
  const nameFault = name.safeParse(id).error?.issues[0]?.message;
  if (nameFault) fault('name', nameFault);
  if (!input.fields === !input.schema) fault('fields', 'Give either fields or a schema');

  const { fields: listedRules = {}, ...rules } = input.access;
  const fields: Fields = {};
  const fieldRules = new Map<string, FieldAccess[]>();
  for (const [key, listed] of Object.entries(listedRules)) if (listed) fieldRules.set(key, [listed]);
  for (const [key, { access: ownRules, ...field }] of Object.entries(input.fields ?? input.schema ?? {})) {
    fields[key] = field;
    if (ownRules) fieldRules.set(key, [ownRules, ...(fieldRules.get(key) ?? [])]);
  }

  const isByTime = own<{ type: string }>(FACTS, input.defaultSort)?.type === 'datetime';
  const collection: Collection = {
    name: id,
    displayName: input.displayName || (input.slug && input.name) || labelOf(id),
    description: input.description,
    icon: input.icon,
    color: input.color,
    isActive: input.isActive,
    defaultSort: input.defaultSort,
    defaultSortOrder: input.defaultSortOrder ?? (isByTime ? 'desc' : 'asc'),
    listFields: input.listFields ?? [],
    searchFields: input.searchFields ?? namesOfType(fields, SEARCHED_TYPES),
    fields,
    source: 'config',
    access: rules,
    fieldAccess: fieldRules,
    hooks: input.hooks,
  };
  for (const [option, message] of faultsOf(collection)) fault(option, message);
  return collection;
});

export function checkCollection(input: unknown, file?: string): Collection {
  const { slug, name: given } = Object(input);
  return checkSetup(
    `The collection ${slug ?? given ?? 'without a name'}${file ? ` in ${file}` : ''}`,
    collectionSchema,
    input,
  );
}

type FieldsForm<Fields> = { slug: string; name?: string; fields: Fields } & CollectionOptions<
  NoInfer<ValuesOf<Fields>>
>;

type SchemaForm<Fields, Listed> = {
  name: string;
  schema: { type: 'object'; properties: Fields; required?: readonly Listed[] };
} & CollectionOptions<NoInfer<ValuesOf<Fields, Listed>>>;

/** Checks a collection at once, and gives it back with the type of its documents inferred. */
export function defineCollection<const Fields extends FieldInputs>(collection: FieldsForm<Fields>): FieldsForm<Fields>;
export function defineCollection<const Fields extends FieldInputs, const Listed extends string = never>(
  collection: SchemaForm<Fields, Listed>,
): SchemaForm<Fields, Listed> & { schema: { required: readonly Listed[] } };
export function defineCollection(collection: unknown): unknown {
  checkCollection(collection);
  return collection;
}
