// Readies values for their checks: puts in the defaults, takes out what was cleared, and reads the markup.
import { isRecord } from '../input.js';
import { MarkupBudget } from './budget.js';
import { checkMarkdown } from './markdown.js';
import { sanitizeHtml } from './richtext.js';
import type { Data, Field, Fields, FieldType } from './types.js';
import { own } from './walk.js';

/** For these an empty string is a value. For the rest it is how a form says "nothing". */
const KEEPS_EMPTY: FieldType[] = ['string', 'textarea', 'richtext', 'markdown', 'json'];

/** Each gives the text to store, or throws a `RangeError` for one beyond the limits. */
const MARKUP_READERS: Partial<Record<FieldType, (source: string, budget: MarkupBudget) => string>> = {
  markdown: checkMarkdown,
  richtext: sanitizeHtml,
};

class Intake {
  /** The first text that is beyond the limits, by its path. No markup is read after it. */
  fault: Record<string, string> | undefined;
  readonly #budget = new MarkupBudget();

  members(fields: Fields, data: Data, prefix: string): Data {
    const copy: Data = Object.assign(Object.create(null), data);
    for (const [name, field] of Object.entries(fields)) {
      const given = own(data, name);
      const value = given === undefined ? structuredClone(field.default) : given;
      const isCleared = value === undefined || value === null || (value === '' && !KEEPS_EMPTY.includes(field.type));
      copy[name] = isCleared ? undefined : this.#value(field, value, prefix + name);
    }
    return copy;
  }

  #value(field: Field, value: unknown, path: string): unknown {
    const { items, properties } = field;
    if (properties && isRecord(value)) return this.members(properties, value, `${path}.`);
    if (items && Array.isArray(value)) return value.map((item, index) => this.#value(items, item, `${path}.${index}`));
    return typeof value === 'string' ? this.#text(field, value, path) : value;
  }

  #text({ type }: Field, text: string, path: string): string {
    const read = MARKUP_READERS[type];
    if (!read || this.fault) return text;
    try {
      return read(text, this.#budget);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      this.fault = { [path]: error.message };
      return text;
    }
  }
}

/** Gives a copy of the data, which is of no use if there is a fault. */
export function takeIn(fields: Fields, data: Data): { input: Data; fault: Record<string, string> | undefined } {
  const intake = new Intake();
  const input = intake.members(fields, data, '');
  return { input, fault: intake.fault };
}
