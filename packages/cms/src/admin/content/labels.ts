// What the admin site calls documents, their statuses and their values.
import type { Collection } from '../../collections/types.js';
import { plainText } from '../../fields/richtext.js';
import type { Document, Field, Status } from '../../fields/types.js';
import { namesOfType, own } from '../../fields/walk.js';
import type { Tone } from '../../ui/table.js';

export const STATUS_LOOKS: Record<Status, { label: string; tone: Tone | 'neutral' }> = {
  draft: { label: 'Draft', tone: 'neutral' },
  review: { label: 'In review', tone: 'warning' },
  scheduled: { label: 'Scheduled', tone: 'info' },
  published: { label: 'Published', tone: 'success' },
  archived: { label: 'Archived', tone: 'neutral' },
};

export const editPath = (id: string) => `/admin/content/${id}/edit`;

export function shortened(text: string, length = 80): string {
  return text.length > length ? `${text.slice(0, length - 1).toWellFormed()}…` : text;
}

/** The field that names a collection's documents. */
export function titleFieldOf({ fields }: Collection): string | undefined {
  const strings = namesOfType(fields, ['string']);
  const named = strings.find((name) => name === 'title' || name === 'name');
  return named ?? strings[0] ?? namesOfType(fields, ['slug', 'email', 'url', 'textarea'])[0];
}

export function titleOf(collection: Collection, doc: Document): string {
  const value = own(doc.data, titleFieldOf(collection) ?? '');
  // The end of an id is its random part.
  return typeof value === 'string' && value.trim() ? shortened(value) : `Untitled ${doc.id.slice(-4)}`;
}

/** A value in a few words, for a list. `names` has those of what references lead to, by id. */
export function summaryOf(field: Field, value: unknown, names: Map<string, string>): string {
  if (value === undefined) return '';
  if (field.type === 'json') return JSON.stringify(value);
  if (Array.isArray(value)) return value.map((item) => summaryOf(field.items ?? field, item, names)).join(', ');
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  if (typeof value === 'object') {
    const parts = Object.entries(value ?? {}).map(([name, inner]) =>
      summaryOf(own(field.properties, name) ?? field, inner, names),
    );
    return parts.filter(Boolean).join(' · ');
  }
  const text = String(value);
  if (field.type === 'richtext') return plainText(text).trim();
  if (field.type === 'media' || field.type === 'file') return text.split('/').at(-1) ?? '';
  return (field.collection ? names.get(text) : field.enum?.find((choice) => choice.value === value)?.label) ?? text;
}
