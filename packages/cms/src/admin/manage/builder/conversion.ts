// Turns a draft into a collection's definition, and the definition's errors into those of the form's inputs.

import { collectionSchema } from '../../../collections/define.js';
import type { Definition } from '../../../collections/types.js';
import { HEX_COLOR, labelOf } from '../../../fields/formats.js';
import { nameFrom } from '../../../fields/names.js';
import type { Data, Field, Fields } from '../../../fields/types.js';
import { own } from '../../../fields/walk.js';
import { messagesOf } from '../../../input.js';
import type { Draft, Level, Row } from './draft.js';
import { inputsFor, textOf, withPlainLines } from './options.js';

/** Where something is in the form, and where it is in the definition. */
interface Place {
  input: string;
  defined: string;
}

const nameOf = ({ texts }: Row) => texts.name?.trim() || nameFrom(texts.label ?? '');

/** An option whose input was left as it was keeps its stored value, even one that no input could spell. */
export class Conversion {
  readonly definition: Data;
  /** What is wrong with the text itself, by input. */
  readonly #faults = new Map<string, string>();
  /** By path in the definition, the input that sets it. */
  readonly #inputs = new Map<string, string>();

  constructor({ texts, rows, sortRow }: Draft, stored: Definition | undefined) {
    const { displayName = '', description, icon = '', color = '', defaultSortOrder } = texts;
    if (!displayName.trim() && !texts.name?.trim()) this.#faults.set('settings.displayName', 'Required');
    if (color !== stored?.color && color.trim() !== '' && !HEX_COLOR.test(color.trim())) {
      this.#faults.set('settings.color', 'Must be a colour such as #3366ff');
    }
    const settings = {
      name: stored?.name ?? (texts.name?.trim() || nameFrom(displayName)),
      displayName,
      description,
      icon: icon.trim(),
      color: color.trim(),
      isActive: Boolean(texts.isActive),
      defaultSort: sortRow ? nameOf(sortRow) : texts.defaultSort || undefined,
      defaultSortOrder: defaultSortOrder || undefined,
    };
    for (const name of Object.keys(settings)) this.#inputs.set(name, `settings.${name}`);
    this.definition = {
      ...settings,
      fields: this.#fields(rows, stored?.fields, 'field', { input: 'fields', defined: 'fields' }),
      listFields: tickedNames(rows, 'isListed', stored?.listFields, stored?.fields),
      searchFields: tickedNames(rows, 'isSearched', stored?.searchFields, stored?.fields),
    };
  }

  /** All that can be known to be wrong without the database, by input. */
  errors(): Record<string, string> {
    const { error } = collectionSchema.safeParse(this.definition);
    return { ...this.atInputs(error ? messagesOf(error) : {}), ...Object.fromEntries(this.#faults) };
  }

  atInputs(errors: Record<string, string>): Record<string, string> {
    const inputOf = (path: string): string | undefined =>
      this.#inputs.get(path) ?? (path.includes('.') ? inputOf(path.slice(0, path.lastIndexOf('.'))) : undefined);
    // The registry writes a list's items as `*`, and has no step for a group's properties.
    const spelt = (path: string) =>
      [...this.#inputs.keys()].find(
        (each) => each.replaceAll('.properties.', '.').replaceAll('.items.', '.*.') === path,
      );
    const entries = Object.entries(errors).map(([path, message]) => [inputOf(spelt(path) ?? path) ?? path, message]);
    return Object.fromEntries(entries);
  }

  #fields(rows: Row[], stored: Fields | undefined, level: Level, list: Place): Data {
    const fields = new Map<string, Data>();
    for (const [index, row] of rows.entries()) {
      const name = nameOf(row);
      const place = { input: `${list.input}.${index}`, defined: `${list.defined}.${name}` };
      const nameInput = `${place.input}.name`;
      if (!name) this.#faults.set(nameInput, 'Required');
      else if (!/^\p{L}/u.test(name)) this.#faults.set(nameInput, 'Must start with a letter');
      else if (fields.has(name)) this.#faults.set(nameInput, 'Another field has this name');
      else {
        this.#inputs.set(place.defined, nameInput);
        fields.set(name, this.#field(row, own(stored, row.texts.was ?? ''), level, place));
      }
    }
    return Object.fromEntries(fields);
  }

  #field(row: Row, stored: Field | undefined, level: Level, place: Place): Data {
    const { type = '', label = '', required } = row.texts;
    const name = level === 'item' ? '' : nameOf(row);
    const isLabelKept = stored && label === withPlainLines(stored.label ?? labelOf(name));
    this.#inputs.set(`${place.defined}.type`, `${place.input}.type`);
    const field = {
      type,
      label: isLabelKept ? stored.label : label.trim() || undefined,
      required: Boolean(required),
      ...this.#options(row, stored, place),
    };
    if (type === 'array') return { ...field, items: this.#items(row, stored, level, place) };
    return type === 'object' ? { ...field, properties: this.#properties(row, stored, level, place) } : field;
  }

  #options({ texts }: Row, stored: Field | undefined, place: Place): Data {
    const options: Data = {};
    for (const input of inputsFor(texts.type ?? '')) {
      const [path, text] = [`${place.input}.${input.name}`, texts[input.name] ?? ''];
      this.#inputs.set(`${place.defined}.${input.key}`, path);
      const known = { enum: stored?.enum, ...options, type: texts.type } as Partial<Field>;
      try {
        if (stored && stored.type === texts.type && text === textOf(input, stored))
          options[input.key] = stored[input.key];
        else if (text.trim() !== '') options[input.key] = input.read ? input.read(text, known) : text;
      } catch (error) {
        if (!(error instanceof SyntaxError)) throw error;
        this.#faults.set(path, error.message);
      }
    }
    return options;
  }

  #items({ item }: Row, stored: Field | undefined, level: Level, place: Place): unknown {
    if (level !== 'field') return stored?.items;
    if (!item?.texts.type) return undefined;
    return this.#field(item, stored?.items, 'item', {
      input: `${place.input}.item`,
      defined: `${place.defined}.items`,
    });
  }

  #properties({ properties }: Row, stored: Field | undefined, level: Level, place: Place): unknown {
    if (level === 'property') return stored?.properties;
    if (properties.length === 0 && !stored?.properties) return undefined;
    const list = { input: `${place.input}.properties`, defined: `${place.defined}.properties` };
    return this.#fields(properties, stored?.properties, 'property', list);
  }
}

/** The stored order stays, and so do names that are not fields, such as `status`. */
function tickedNames(rows: Row[], box: string, stored: string[] = [], storedFields: Fields = {}): string[] {
  const ticked = rows.filter(({ texts }) => texts[box]);
  const kept = stored.flatMap((name) =>
    own(storedFields, name) ? ticked.filter(({ texts }) => texts.was === name).map(nameOf) : [name],
  );
  return [...new Set([...kept, ...ticked.map(nameOf)])];
}
