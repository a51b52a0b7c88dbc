// Turns columns and rows into what a table's template shows.
import { timeOf } from '../fields/formats.js';
import type { Button } from './form-types.js';
import { withQuery } from './links.js';
import { valueText } from './value-text.js';

/** The colour of a badge or an alert. */
export type Tone = 'success' | 'error' | 'warning' | 'info';

/** One column of a table. */
export interface TableColumn<Row> {
  /** The property of a row that it shows, unless `value` is given. */
  key: string;
  label: string;
  value?(row: Row): unknown;
  sortable?: boolean | undefined;
  /** How its values are sorted and shown. The default is `text`. */
  sortType?: 'text' | 'number' | 'date' | 'boolean' | undefined;
  /** Gives a cell's text. */
  format?(value: unknown, row: Row): string;
  /** Shows a cell as a badge of this colour. */
  badge?(value: unknown, row: Row): Tone | 'neutral' | undefined;
  /** Gives a cell's HTML, which is not escaped: pass users' text through `escapeHtml`. */
  render?(value: unknown, row: Row): string;
  /** It is left out on a narrow screen. */
  secondary?: boolean | undefined;
}

/** What `renderTable` takes. */
export interface TableOptions<Row> {
  columns: readonly TableColumn<Row>[];
  rows: readonly Row[];
  /** What a screen reader calls it. */
  label?: string | undefined;
  /** Makes the first cell a link, which a click anywhere on the row follows. */
  rowLink?(row: Row): string | undefined;
  /** Gives each row a checkbox named `ids`, whose value is the row's `id`. */
  selectable?: boolean | undefined;
  /** Buttons that post the selected rows. */
  bulk?: { id?: string; action: string; csrfToken: string; buttons: readonly Button[] } | undefined;
  /** The page's URL, to sort on the server by links that set `sort` to `key` or `-key`. Without it the browser sorts. */
  sortUrl?: string | undefined;
  /** The order that the rows are in, as `key` or `-key`. */
  sort?: string | undefined;
  emptyTitle?: string | undefined;
  emptyMessage?: string | undefined;
}

const TIME = new Intl.DateTimeFormat('en', { dateStyle: 'medium', timeStyle: 'short', timeZone: 'UTC' });

/** For a page without script. With it, the reader's own time takes this one's place. */
export const timeText = (time: Date | string | number) => `${TIME.format(new Date(time))} UTC`;

/** `Date` would read a time without a zone as the server's own. */
function dateOf(value: unknown): Date {
  if (typeof value === 'number' || value instanceof Date) return new Date(value);
  return new Date(typeof value === 'string' ? (timeOf(value) ?? value) : Number.NaN);
}

function cellOf<Row extends object>(column: TableColumn<Row>, row: Row) {
  const value = column.value ? column.value(row) : Reflect.get(row, column.key);
  const date = dateOf(column.sortType === 'date' ? value : undefined);
  const isDay = typeof value === 'string' && /^\d{4}-\d\d-\d\d$/.test(value);
  const time = isDay || column.format ? undefined : date.toJSON();
  let text = valueText(value);
  if (column.sortType === 'boolean' || typeof value === 'boolean') text = value ? 'Yes' : 'No';
  const sortValues = { text, number: text, date: date.getTime() || '', boolean: Number(Boolean(value)) };
  return {
    text: column.format?.(value, row) ?? (time ? timeText(time) : text),
    time,
    html: column.render?.(value, row),
    tone: column.badge?.(value, row),
    sortValue: sortValues[column.sortType ?? 'text'],
    isSecondary: column.secondary,
  };
}

function headingOf<Row>(
  { key, label, sortable, sortType = 'text', secondary }: TableColumn<Row>,
  { sortUrl, sort }: TableOptions<Row>,
) {
  const order = sort === key ? 'ascending' : sort === `-${key}` && 'descending';
  const sortHref =
    sortable && sortUrl !== undefined && withQuery(sortUrl, { sort: sort === key ? `-${key}` : key, page: undefined });
  return { label, order, sortHref, sortType: sortable && sortType, isSecondary: secondary };
}

export function tableProps<Row extends object>(options: TableOptions<Row>): object {
  const { columns, bulk } = options;
  const rows = options.rows.map((row) => {
    const [first, ...rest] = columns.map((column) => cellOf(column, row));
    return { id: Reflect.get(row, 'id'), cells: [{ ...first, href: options.rowLink?.(row) }, ...rest] };
  });
  return {
    label: options.label ?? 'Table',
    columns: columns.map((column) => headingOf(column, options)),
    rows,
    selectable: options.selectable || bulk !== undefined,
    bulk: bulk && { id: 'bulk', ...bulk },
    emptyTitle: options.emptyTitle ?? 'Nothing here yet',
    emptyMessage: options.emptyMessage,
  };
}
