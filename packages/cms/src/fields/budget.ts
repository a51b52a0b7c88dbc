// Bounds the work that rich text and Markdown cause. Parsing holds up the event loop, and a few lines can take seconds.
import { LIMITS } from '../limits.js';

const counted = (most: number, unit: string) => ({ most, words: `${most} ${unit}` });
const sized = (unit: string) => ({ most: LIMITS.bodyBytes, words: `${LIMITS.bodyBytes >> 20} MiB of ${unit}` });

const ALLOWANCES = {
  texts: counted(LIMITS.markupTexts, 'values of rich text and Markdown'),
  elements: counted(LIMITS.markupElements, 'elements'),
  attributes: sized('attributes'),
  markdown: counted(LIMITS.markdownLength, 'characters of Markdown'),
  links: sized('links'),
  quotations: sized('quotations, each counted up to the next blank line,'),
};

type Cost = keyof typeof ALLOWANCES;

/** The texts of one write, or of one form, share a budget, so that a long list does not multiply the limits. */
export class MarkupBudget {
  readonly #spent = new Map<Cost, number>();

  /** Throws a `RangeError` beyond the limit. */
  spend(cost: Cost, amount = 1): void {
    const spent = (this.#spent.get(cost) ?? 0) + amount;
    this.#spent.set(cost, spent);
    const { most, words } = ALLOWANCES[cost];
    if (spent > most) throw new RangeError(`Must not have over ${words} in one document`);
  }
}
