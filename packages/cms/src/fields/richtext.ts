// Makes rich text safe to put in a page.
import { fromParse5 } from 'hast-util-from-parse5';
import { type Schema, sanitize } from 'hast-util-sanitize';
import { toHtml } from 'hast-util-to-html';
import { type DefaultTreeAdapterMap, defaultTreeAdapter, html, parseFragment, type TreeAdapter } from 'parse5';
import { LIMITS } from '../limits.js';
import { MarkupBudget } from './budget.js';

const INLINE = 'a abbr b br cite code del em i img ins kbd mark q s small span strong sub sup u'.split(' ');
const BLOCKS = 'blockquote dd details div dl dt figcaption figure h1 h2 h3 h4 h5 h6 hr li ol p pre summary ul';
const TABLES = 'caption table tbody td tfoot th thead tr';

/** No `id`, `name`, `style` or free `class`: each lets content reach into the page around it. */
const ALLOWED: Schema = {
  tagNames: [...INLINE, ...BLOCKS.split(' '), ...TABLES.split(' ')],
  attributes: {
    '*': ['title', 'lang', 'dir'],
    a: ['href'],
    img: ['src', 'alt', 'width', 'height'],
    ol: ['start'],
    td: ['colSpan', 'rowSpan'],
    th: ['colSpan', 'rowSpan', 'scope'],
    code: [['className', /^language-[\w-]+$/]],
  },
  protocols: { href: ['http', 'https', 'mailto', 'tel'], src: ['http', 'https'] },
  strip: ['script', 'style', 'template', 'noscript', 'iframe', 'object', 'svg', 'math', 'title'],
};

/** The parser is quadratic in depth and the sanitiser recurses, so both are stopped early. */
function parse(markup: string, budget: MarkupBudget) {
  budget.spend('texts');
  // The parser makes two of its own.
  budget.spend('elements', -2);
  let depth = 0;
  const treeAdapter: TreeAdapter<DefaultTreeAdapterMap> = {
    ...defaultTreeAdapter,
    createElement(name, namespace, attributes) {
      budget.spend('elements');
      // A link that is left open is copied, with its attributes, into every later paragraph.
      for (const attribute of attributes) budget.spend('attributes', attribute.name.length + attribute.value.length);
      return defaultTreeAdapter.createElement(name, namespace, attributes);
    },
    onItemPush() {
      if (++depth > LIMITS.markupDepth + 1) throw new RangeError(`Must not be over ${LIMITS.markupDepth} levels deep`);
    },
    onItemPop() {
      depth--;
    },
  };
  return parseFragment(defaultTreeAdapter.createElement('div', html.NS.HTML, []), markup, { treeAdapter });
}

/** A parser drops the line break that follows `<pre>`, so one that is content needs another before it. */
function keepLeadingBreaks(node: ReturnType<typeof sanitize>): void {
  if (!('children' in node)) return;
  const [first] = node.children;
  const isPre = node.type === 'element' && node.tagName === 'pre';
  if (isPre && first?.type === 'text' && first.value.startsWith('\n')) first.value = `\n${first.value}`;
  node.children.forEach(keepLeadingBreaks);
}

/** Keeps the text and its formatting, and nothing that can run. Throws a `RangeError` for markup beyond the limits. */
export function sanitizeHtml(markup: string, budget = new MarkupBudget()): string {
  const tree = sanitize(fromParse5(parse(markup, budget)), ALLOWED);
  keepLeadingBreaks(tree);
  return toHtml(tree, { characterReferences: { useNamedReferences: true } });
}

const ESCAPES: Record<string, string> = { '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;', '&': '&amp;' };

/** Makes text safe in HTML, and in a quoted attribute. */
export const escapeHtml = (text: string): string => String(text).replace(/[<>"'&]/g, (sign) => ESCAPES[sign] ?? sign);

const ENTITIES = Object.fromEntries(Object.entries(ESCAPES).map(([sign, entity]) => [entity, sign]));

/** The words of sanitised markup. */
export function plainText(sanitised: string): string {
  return sanitised
    .replace(/<\/?(\w+)(?: [\w-]+(?:="[^"]*")?)*>/g, (_, tag) => (INLINE.includes(tag) && tag !== 'br' ? '' : ' '))
    .replace(/&#?\w+;/g, (entity) => ENTITIES[entity] ?? entity);
}
