// Turns Markdown into HTML, and stops at text whose few lines would become a huge page, or take long to parse.
import MarkdownIt from 'markdown-it';
import { MarkupBudget } from './budget.js';
import { escapeHtml } from './richtext.js';

const markdown = new MarkdownIt({ html: false, linkify: true });

/** What the parser carries along for one text. */
type Env = { budget: MarkupBudget };

markdown.block.State = class extends markdown.block.State {
  override push(type: string, tag: string, nesting: -1 | 0 | 1) {
    const { budget } = this.env as Env;
    // A table's short rows are filled with cells, so blocks are counted as they are made.
    if (tag && nesting !== -1) budget.spend('elements');
    if (type === 'blockquote_open') budget.spend('quotations', this.#lengthReadAhead());
    return super.push(type, tag, nesting);
  }

  /** A quotation may go on without `>`, so each one reads ahead to a blank line. Many in a row take quadratic time. */
  #lengthReadAhead(): number {
    const rest = this.src.slice(this.bMarks[this.line], this.bMarks[this.lineMax]);
    return /\n[ \t]*\n/.exec(rest)?.index ?? rest.length;
  }
};

function parse(source: string, budget: MarkupBudget) {
  budget.spend('texts');
  budget.spend('markdown', source.length);
  // The parser looks far ahead from each bracket, whether or not it begins a link.
  budget.spend('elements', source.split('[').length - 1);
  const tokens = markdown.parse(source, { budget } satisfies Env);

  // Each use of a link's definition repeats its address and title.
  const attributes = tokens.flatMap(({ children }) => children ?? []).flatMap(({ attrs }) => attrs ?? []);
  for (const [, value] of attributes) budget.spend('links', String(value).length);
  return tokens;
}

/** Gives the text back. Throws a `RangeError` if it is beyond the limits. */
export function checkMarkdown(source: string, budget: MarkupBudget): string {
  parse(source, budget);
  return source;
}

/** Turns Markdown into HTML that is safe in a page. Markup in it shows as text, as does all of one beyond the limits. */
export function renderMarkdown(source: string): string {
  try {
    return markdown.renderer.render(parse(source, new MarkupBudget()), markdown.options, {});
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return `<pre>${escapeHtml(source)}</pre>\n`;
  }
}
