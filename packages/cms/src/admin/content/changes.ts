// Tells which of the values that the editor sent were changed in it.
import { isDeepStrictEqual } from 'node:util';
import { timeOf } from '../../fields/formats.js';
import type { Data, Field, Fields } from '../../fields/types.js';
import { own } from '../../fields/walk.js';
import { isRecord } from '../../input.js';
import { isJsonField, keepsBlankRows } from '../../ui/form-values.js';

const MINUTE = 60_000;

function listAsFormSees(item: Field, value: unknown): unknown[] | undefined {
  const rows = Array.isArray(value) ? value.map((each) => asFormSees(item, each)) : [];
  const kept = keepsBlankRows(item) ? rows : rows.filter((row) => row !== undefined);
  return kept.length > 0 ? kept : undefined;
}

function groupAsFormSees(properties: Fields, value: unknown): unknown[] | undefined {
  const group = isRecord(value) ? value : {};
  const members = Object.entries(properties).map(([name, field]) => asFormSees(field, own(group, name)));
  return members.some((member) => member !== undefined) ? members : undefined;
}

/**
 * A form cannot tell an empty value from none, one kind of line end from another, the order of choices, or the seconds
 * of a time. Nor can it show what a list, a group or a checkbox held while it had another type.
 */
function asFormSees(field: Field, value: unknown): unknown {
  if (isJsonField(field)) return value ?? undefined;
  if (field.items) return listAsFormSees(field.items, value);
  if (field.properties) return groupAsFormSees(field.properties, value);
  if (field.type === 'checkbox') return value === true || undefined;
  if (value === null || value === '') return undefined;
  if (field.type === 'multiselect' && Array.isArray(value)) return value.length > 0 ? value.toSorted() : undefined;
  if (typeof value !== 'string') return typeof value === 'object' ? JSON.stringify(value) : value;
  const time = field.type === 'datetime' && value.includes('T') ? timeOf(value) : undefined;
  return time === undefined ? value.replace(/\r\n?/g, '\n') : { minute: Math.floor(time / MINUTE) };
}

/** What was left as it was is not written, so it keeps its exact form, and meets no rule that is newer than it. */
export function changedValues(fields: Fields, shown: Data, sent: Data): Data {
  const changed = Object.entries(sent).filter(([name, value]) => {
    const field = own(fields, name);
    return field && !isDeepStrictEqual(asFormSees(field, own(shown, name)), asFormSees(field, value));
  });
  return Object.fromEntries(changed);
}
