// Turns a draft and its errors into what the builder's templates show.
import { SEARCHED_TYPES } from '../../../collections/define.js';
import { labelOf } from '../../../fields/formats.js';
import { own } from '../../../fields/walk.js';
import { formProps } from '../../../ui/form.js';
import type { FormControl } from '../../../ui/form-types.js';
import type { Named } from '../../content/references.js';
import { type Draft, type Level, newRow, type Row, type Texts } from './draft.js';
import { OPTION_INPUTS, TYPE_LABELS } from './options.js';

type Labelled = FormControl & { label: string };

const TYPES = Object.entries(TYPE_LABELS).map(([value, label]) => ({ value, label }));
const UNSORTABLE = ['json', 'array', 'object', 'multiselect', 'reference'];

const SORTED_BY_FACT = [
  { value: 'createdAt', label: 'When it was created' },
  { value: 'updatedAt', label: 'When it was updated' },
  { value: 'publishedAt', label: 'When it was published' },
  { value: 'status', label: 'Its status' },
];

const ORDERS = [
  { value: 'desc', label: 'Descending: newest or highest first' },
  { value: 'asc', label: 'Ascending: oldest or lowest first' },
];

export class Controls {
  /** The errors, each with a link to its input. */
  readonly problems: { id: string; label: string; message: string }[] = [];
  readonly #errors: Record<string, string>;
  /** What a reference may lead to. */
  readonly #targets: Named[];

  constructor(errors: Record<string, string>, targets: Named[]) {
    this.#errors = errors;
    this.#targets = targets;
  }

  /** Gives a maker of forms of one field each. `owner` names their row in the list of errors. */
  #inputsAt(path: string, texts: Texts, owner?: string) {
    return (input: string, control: Labelled) => {
      const name = `${path}.${input}`;
      const message = own(this.#errors, name);
      const label = owner ? `${owner}, ${control.label.toLowerCase()}` : control.label;
      if (message) this.problems.push({ id: `builder-${name.replaceAll('.', '--')}`, label, message });
      const fields = [{ autocomplete: 'off', ...control, name, value: texts[input] }];
      return formProps({ id: 'builder', fields, errors: message ? { [name]: message } : {} });
    };
  }

  settings({ texts, rows, sortRow }: Draft, isStored: boolean) {
    const sortValue = (row: Row) => `row fields.${rows.indexOf(row)}`;
    const byField = rows
      .filter((row) => row === sortRow || !UNSORTABLE.includes(row.texts.type ?? ''))
      .map((row) => ({ value: sortValue(row), label: row.texts.label || row.texts.name || 'Field' }));
    const input = this.#inputsAt('settings', sortRow ? { ...texts, defaultSort: sortValue(sortRow) } : texts);
    const nameHelp = isStored ? 'How the API knows it.' : 'How the API knows it. It cannot be changed later.';
    const sorts = [...SORTED_BY_FACT, ...byField];
    return {
      displayName: input('displayName', { type: 'text', label: 'Display name', required: true, placeholder: 'Posts' }),
      name: input('name', { type: 'text', label: 'Name', readonly: isStored, helpText: nameHelp }),
      description: input('description', { type: 'text', label: 'Description' }),
      icon: input('icon', { type: 'text', label: 'Icon', helpText: 'An emoji, or the name of an icon.' }),
      color: input('color', { type: 'color', label: 'Colour' }),
      defaultSort: input('defaultSort', { type: 'select', label: 'Sort by', required: true, options: sorts }),
      defaultSortOrder: input('defaultSortOrder', { type: 'select', label: 'Order', required: true, options: ORDERS }),
      isActive: input('isActive', {
        type: 'checkbox',
        label: 'Active',
        helpText: 'While it is not, its content is kept, but can be neither read nor written.',
      }),
    };
  }

  rows(rows: Row[], listPath: string, level: Level): object {
    const shown = rows.map((row, index) => this.#row(row, `${listPath}.${index}`, level));
    return { path: listPath, rows: shown };
  }

  /** What the script copies for a new row. It puts the row's path in the place of `__path__`. */
  blanks() {
    const blank = (level: Level) => this.#row(newRow('string', ''), '__path__', level);
    return { field: blank('field'), item: blank('item'), property: blank('property') };
  }

  #row({ texts, item, properties }: Row, path: string, level: Level): object {
    const title = level === 'item' ? 'Each item' : texts.label || labelOf(texts.name ?? '') || 'Field';
    const input = this.#inputsAt(path, texts, title);
    const isItem = level === 'item';
    const type: Labelled = isItem
      ? { type: 'select', label: 'Type of each item', options: TYPES, placeholder: 'Any JSON' }
      : { type: 'select', label: 'Type', options: TYPES, required: true };
    const box = (name: string, label: string) => input(name, { type: 'checkbox', label });
    const head = [
      input('label', { type: 'text', label: isItem ? 'Label of each item' : 'Label' }),
      ...(isItem ? [] : [input('name', { type: 'text', label: 'Name' })]),
      input('type', type),
    ];
    const options = OPTION_INPUTS.map(({ name, types, control, isMain }) => ({
      isMain,
      types: types.join(' '),
      applies: types.some((each) => each === texts.type),
      hasError: Boolean(own(this.#errors, `${path}.${name}`)),
      form: input(name, name === 'collection' ? { ...control, options: this.#targets } : control),
    }));
    const listBoxes = level === 'field' ? [box('isListed', 'Column in the list'), box('isSearched', 'Searched')] : [];
    const dot = path.lastIndexOf('.');
    return {
      path,
      listPath: path.slice(0, Math.max(0, dot)),
      key: path.slice(dot + 1),
      title,
      isItem,
      was: texts.was,
      type: texts.type,
      head,
      boxes: [box('required', 'Required'), ...listBoxes],
      main: options.filter(({ isMain }) => isMain),
      more: options.filter(({ isMain }) => !isMain),
      isOpen: options.some(({ isMain, hasError }) => hasError && !isMain),
      item:
        level === 'field' &&
        texts.type === 'array' &&
        this.#row(item ?? { texts: {}, properties: [] }, `${path}.item`, 'item'),
      properties: level !== 'property' && this.rows(properties, `${path}.properties`, 'property'),
    };
  }
}

/** The buttons that add a field. */
export const PALETTE = TYPES.map((type) => ({
  ...type,
  isSearched: SEARCHED_TYPES.includes(type.value),
  isSortable: !UNSORTABLE.includes(type.value),
}));
