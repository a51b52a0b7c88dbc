// A collection as the builder's form holds it: all text, so that whatever was typed can be shown again.
import { SEARCHED_TYPES } from '../../../collections/define.js';
import type { Definition } from '../../../collections/types.js';
import { labelOf } from '../../../fields/formats.js';
import type { Field, Fields } from '../../../fields/types.js';
import { own } from '../../../fields/walk.js';
import { inputsFor, OPTION_INPUTS, TYPE_LABELS, textOf, withPlainLines } from './options.js';

/** By the name of the input. A ticked box is `true`. */
export type Texts = Record<string, string>;

/** A collection's field, a list's item, or a group's property. The form ends at properties. */
export type Level = 'field' | 'item' | 'property';

export interface Row {
  /** `was` is the name under which it is stored, if it is. */
  texts: Texts;
  item?: Row | undefined;
  properties: Row[];
}

export interface Draft {
  texts: Texts;
  rows: Row[];
  /** The field that the collection is sorted by, whatever it comes to be named. */
  sortRow?: Row | undefined;
}

const SETTINGS = ['displayName', 'name', 'description', 'icon', 'color', 'isActive', 'defaultSort', 'defaultSortOrder'];
const ROW_INPUTS = ['was', 'label', 'name', 'type', 'required', 'isListed', 'isSearched'];

const tick = (isOn: boolean) => (isOn ? 'true' : '');

function rowOf(name: string, field: Field, level: Level): Row {
  const { type, items, properties = {} } = field;
  const label = withPlainLines(field.label ?? labelOf(name));
  const options = inputsFor(type).map((input) => [input.name, textOf(input, field)]);
  return {
    texts: { was: name, name, label, type, required: tick(field.required), ...Object.fromEntries(options) },
    item: items && level === 'field' ? rowOf('', items, 'item') : undefined,
    properties: level === 'property' ? [] : rowsOf(properties, 'property'),
  };
}

const rowsOf = (fields: Fields, level: Level) =>
  Object.entries(fields).map(([name, field]) => rowOf(name, field, level));

export function draftOf(stored: Definition): Draft {
  const { fields, listFields, searchFields, isActive } = stored;
  const rows = rowsOf(fields, 'field');
  for (const { texts } of rows) {
    texts.isListed = tick(listFields.includes(texts.was ?? ''));
    texts.isSearched = tick(searchFields.includes(texts.was ?? ''));
  }
  const settings = Object.fromEntries(SETTINGS.map((name) => [name, String(Reflect.get(stored, name))]));
  const sortRow = rows.find(({ texts }) => texts.was === stored.defaultSort);
  return { texts: { ...settings, isActive: tick(isActive) }, rows, sortRow };
}

export function newRow(type: string, label = own<string>(TYPE_LABELS, type) ?? ''): Row {
  const item = { texts: { type: 'string' }, properties: [] };
  return { texts: { type, label, isSearched: tick(SEARCHED_TYPES.includes(type)) }, item, properties: [] };
}

export function newDraft(): Draft {
  const title = newRow('string', 'Title');
  Object.assign(title.texts, { name: 'title', required: 'true' });
  return { texts: { isActive: 'true', defaultSort: 'createdAt', defaultSortOrder: 'desc' }, rows: [title] };
}

/** Without script, adding, moving and removing a row are posts: `_edit` is a verb, a path and, to add, a type. */
function edited(rows: Row[], listPath: string, paths: string[], edit: string): Row[] {
  const [verb, path = '', type = 'string'] = edit.split(' ');
  if (verb === 'add' && path === listPath) return [...rows, newRow(type)];
  const index = paths.indexOf(path);
  const row = rows[index];
  if (!row) return rows;
  const others = rows.toSpliced(index, 1);
  return verb === 'remove' ? others : others.toSpliced(Math.max(0, verb === 'up' ? index - 1 : index + 1), 0, row);
}

/** Rows are sent under keys of their own. The order of the keys is that of the rows. */
export function readDraft(form: FormData): Draft {
  const sent = new Map([...form].map(([name, value]) => [name, withPlainLines(String(value))]));
  const textsAt = (path: string, names: string[]) =>
    Object.fromEntries(names.map((name) => [name, sent.get(`${path}.${name}`) ?? '']));
  const byPath = new Map<string, Row>();

  function readRow(path: string, level: Level): Row {
    const row = {
      texts: textsAt(path, [...ROW_INPUTS, ...OPTION_INPUTS.map(({ name }) => name)]),
      item: level === 'field' ? readRow(`${path}.item`, 'item') : undefined,
      properties: level === 'property' ? [] : readRows(`${path}.properties`, 'property'),
    };
    byPath.set(path, row);
    return row;
  }

  function readRows(listPath: string, level: Level): Row[] {
    const paths = [...new Set(form.getAll(listPath))].map((key) => `${listPath}.${key}`);
    const rows = paths.map((path) => readRow(path, level));
    return edited(rows, listPath, paths, sent.get('_edit') ?? '');
  }

  const rows = readRows('fields', 'field');
  const texts = textsAt('settings', SETTINGS);
  const [, sortPath] = /^row (.+)/.exec(texts.defaultSort ?? '') ?? [];
  if (sortPath) texts.defaultSort = 'createdAt';
  return { texts, rows, sortRow: rows.find((row) => row === byPath.get(sortPath ?? '')) };
}
