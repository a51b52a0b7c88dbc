// What a form is made from.
import type { Choice, Data, FieldType } from '../fields/types.js';

/** A field of a form, without its name. A collection's field is one. */
export interface FormControl {
  type: FieldType | 'text' | 'boolean' | 'password' | 'hidden' | 'rating';
  label?: string | undefined;
  helpText?: string | undefined;
  placeholder?: string | undefined;
  required?: boolean | undefined;
  /** It is shown, and not sent. */
  readonly?: boolean | undefined;
  autocomplete?: string | undefined;
  /** The keyboard that a phone shows for it. */
  inputMode?: 'numeric' | 'decimal' | 'tel' | undefined;
  /** Shown if the form's `values` have none for it. */
  value?: unknown;
  /** For a new item of an array, and for a form without `values`. */
  default?: unknown;
  minimum?: number | string | undefined;
  /** For a rating, the number of stars. The default is 5. */
  maximum?: number | string | undefined;
  options?: readonly Choice[] | undefined;
  /** The same as `options`. */
  enum?: readonly Choice[] | undefined;
  /** Where a select finds more options: a URL that takes `q`, and gives `{ data: [{ value, label }] }`. */
  searchUrl?: string | undefined;
  /** For a slug: the field that it follows while it has not been typed in. */
  slugOf?: string | undefined;
  accept?: string | readonly string[] | undefined;
  items?: FormControl | undefined;
  properties?: Readonly<Record<string, FormControl>> | undefined;
}

/** The editor's own. With every item's target among its options, a list of references would grow as a square. */
export interface ReferenceControl extends FormControl {
  /** Names a value that is not among the options. */
  nameOf?(id: string): string | undefined;
}

/** A field of a form. */
export interface FormField extends FormControl {
  name: string;
}

/** A submit button. */
export interface Button {
  label: string;
  name?: string | undefined;
  value?: string | undefined;
  tone?: 'primary' | 'danger' | undefined;
  /** A question that must be agreed to first. */
  confirm?: string | undefined;
}

/** What `renderForm` takes. */
export interface FormOptions {
  fields: readonly FormField[];
  /** Unique in the page. The default is `form`. */
  id?: string | undefined;
  action?: string | undefined;
  method?: 'get' | 'post' | undefined;
  /** By field name. To keep what was typed, give the `values` of `parseForm`. */
  values?: Data | undefined;
  /** By field name, or by path as in `lines.0.count`. */
  errors?: Record<string, string> | undefined;
  /** A message about the whole form. */
  error?: string | undefined;
  csrfToken?: string | undefined;
  /** Posts with HTMX. The form is then replaced by the element of the answer that has its id. */
  htmx?: boolean | undefined;
  /** Posts with HTMX, and puts the answer in the element that this selects. */
  hxTarget?: string | undefined;
  /** The default is `Save`. */
  submitLabel?: string | undefined;
  /** In place of the one submit button. */
  buttons?: readonly Button[] | undefined;
  cancelHref?: string | undefined;
  /** Asks before the page is left with input that is not saved. */
  warnUnsaved?: boolean | undefined;
  /** Goes before each input's name. An input named `action` or `elements` hides that property of the form. */
  prefix?: string | undefined;
}
