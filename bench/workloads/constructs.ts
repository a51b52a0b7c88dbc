// The constructs that ../constructs.ts times, and the helpers, files and state that they use.
//
// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these strings are the source of template literals

/**
 * One row as a template, and the same row as the inside of a template literal.
 *
 * The literal sees the row `r`, its `index`, the `state`, and the members of {@link LITERAL_SCOPE}.
 */
export type Construct = [template: string, literal: string];

/** Every construct, by name. To time another, add a line. */
export const CONSTRUCTS: Record<string, Construct> = {
  path: ['{{r.name}}', '${text(r.name)}'],
  'nested path': ['{{r.owner.name}}', '${text(r.owner.name)}'],
  'outer value': ['{{currency}}', '${text(state.currency)}'],
  fraction: ['{{r.share}}', '${r.share}'],
  index: ['{{$index}}', '${index}'],
  date: ['{{r.when}}', '${r.when.toJSON()}'],
  raw: ['{{{r.name}}}', '${r.name}'],
  choice: ["{{r.open ? 'on' : 'off'}}", "${r.open ? 'on' : 'off'}"],
  or: ['{{r.nick || r.name}}', '${text(r.nick || r.name)}'],
  arithmetic: ['{{r.count * 2 + 1}}', '${r.count * 2 + 1}'],
  'text comparison': ['<if condition="r.kind == kind">a</if><else>b</else>', "${r.kind === state.kind ? 'a' : 'b'}"],
  'built-in helper': ['{{upper r.name}}', '${text(r.name.toUpperCase())}'],
  'URL part': ['<a href="/?q={{urlEncode r.kind}}"></a>', '<a href="/?q=${text(encodeURIComponent(r.kind))}"></a>'],
  json: ['{{json r.owner}}', '${text(JSON.stringify(r.owner))}'],
  'helper of a path': ['{{tag r.name}}', '${text(helpers.tag(r.name))}'],
  'helper of a literal': ["{{t 'by'}}", "${text(helpers.t('by'))}"],
  'helper of an outer value': ['{{price r.count currency}}', '${text(helpers.price(r.count, state.currency))}'],
  'helper of a missing value': ['{{price r.count r.nick}}', '${text(helpers.price(r.count, r.nick))}'],
  'helper of the row': ['{{label r}}', '${text(helpers.label(r))}'],
  'helper of a sum': ['{{tag (r.count + $index)}}', '${text(helpers.tag(r.count + index))}'],
  'helper of a helper': ['{{tag (label r)}}', '${text(helpers.tag(helpers.label(r)))}'],
  'helper with a named argument': [
    "{{plural 'other' count=r.count}}",
    "${text(helpers.plural('other', { count: r.count }))}",
  ],
  'helper as a condition': [
    '<if condition="even $index">{{tag r.name}}</if>',
    "${helpers.even(index) ? text(helpers.tag(r.name)) : ''}",
  ],
  'helper in an inner loop': ['<for each="x in r.tags">{{price x r.kind}}</for>', '${pricedTags(r)}'],
  'helper in an include': ['<include src="part.html" text="{{r.name}}" />', '${text(helpers.tag(r.name))}'],
  'helper in a component': ['<x-tag :text="{{r.name}}"></x-tag>', '<x-tag>${text(helpers.tag(r.name))}</x-tag>'],
  'outward lookup': ['{{#with r}}{{name}}{{currency}}{{/with}}', '${text(r.name)}${text(state.currency)}'],
};

/** The files that a construct may include, or use as components. */
export const FILES = { 'part.html': '{{tag text}}', 'x-tag.html': '{{tag text}}' };

function rowOf(index: number, seed: number) {
  const data = {
    name: index % 9 ? `Green leaf no. ${index * seed}` : `Tom & Jo's no. ${index}`,
    owner: { name: `Owner ${index % 17}` },
    kind: (index + seed) % 3 ? 'tea' : 'iced tea',
    count: (index * seed) % 40,
    share: (index + seed) / 8,
    open: (index + seed) % 2 === 0,
    tags: ['new', 'sale'],
  };
  // The round trip gives flat strings and the object shapes of parsed data.
  const parsed: typeof data = JSON.parse(JSON.stringify(data));
  return Object.assign(parsed, { when: new Date(1.7e12 + index * seed * 1e7) });
}

type Row = ReturnType<typeof rowOf>;

/** What every construct is rendered with. */
export interface State {
  currency: string;
  kind: string;
  rows: Row[];
}

/** A state with `rowCount` rows, whose values depend on `seed`. */
export function stateOf(rowCount: number, seed: number): State {
  return { currency: 'EUR', kind: 'tea', rows: Array.from({ length: rowCount }, (_, index) => rowOf(index, seed)) };
}

const WORDS: Record<string, string> = { by: 'written by', one: 'reply', other: 'replies' };

/** The helpers of both the templates and the literals. */
export const helpers = {
  t: (key: string) => WORDS[key],
  tag: (name: string) => `#${name}`,
  price: (amount: number | string, currency?: string) => `${amount} ${currency}`,
  label: (row: Row) => row.name,
  plural: (key: string, { count }: { count: number }) => WORDS[count === 1 ? 'one' : key],
  even: (value: number) => value % 2 === 0,
};

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#x27;' };
const entityOf = (character: string) => ENTITIES[character] as string;

/** Escapes a value with the same entities as this package, so that the bytes can be compared. */
function text(value: unknown): unknown {
  if (typeof value !== 'string') return value ?? '';
  return /[&<>"']/.test(value) ? value.replace(/[&<>"']/g, entityOf) : value;
}

function pricedTags(row: Row): string {
  let html = '';
  for (const tag of row.tags) html += text(helpers.price(tag, row.kind));
  return html;
}

/** What the literals may call. */
export const LITERAL_SCOPE = { helpers, text, pricedTags };
