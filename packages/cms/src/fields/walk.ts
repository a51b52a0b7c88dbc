// Goes through data along its fields.
import { isRecord } from '../input.js';
import type { Data, Field, Fields } from './types.js';

/** A field may have a name that every object inherits, such as `valueOf`. */
export function own<Value>(record: Readonly<Record<string, Value>> | undefined, name: string): Value | undefined {
  return record && Object.hasOwn(record, name) ? record[name] : undefined;
}

/** Of the top-level fields, in their order. */
export function namesOfType(fields: Fields, types: readonly string[]): string[] {
  return Object.keys(fields).filter((name) => types.includes(fields[name]?.type ?? ''));
}

type Visit = (value: unknown, field: Field, path: string[]) => unknown;

function mapValue(field: Field, value: unknown, visit: Visit, path: string[]): unknown {
  const { items, properties } = field;
  if (properties && isRecord(value)) return mapValues(properties, value, visit, path);
  if (!items || !Array.isArray(value)) return visit(value, field, path);
  const mapped = value.map((item, index) => mapValue(items, item, visit, [...path, String(index)]));
  return mapped.filter((item) => item !== undefined);
}

/** A copy with what `visit` gives for each innermost value. `undefined` leaves one out, as does having no field. */
export function mapValues(fields: Fields, data: Data, visit: Visit, path: string[] = []): Data {
  const copy: Data = {};
  for (const [name, field] of Object.entries(fields)) {
    const value = own(data, name);
    const mapped = value === undefined ? undefined : mapValue(field, value, visit, [...path, name]);
    if (mapped !== undefined) copy[name] = mapped;
  }
  return copy;
}

/** Every field at every depth, by its path. An array's items have the step `*`. */
export function* allFields(fields: Fields, prefix = ''): Generator<[path: string, field: Field]> {
  for (const [name, field] of Object.entries(fields)) {
    yield [prefix + name, field];
    yield* allFields(field.items ? { '*': field.items } : (field.properties ?? {}), `${prefix}${name}.`);
  }
}
