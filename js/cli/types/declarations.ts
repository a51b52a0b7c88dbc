// Lays out the module of types: one for each entry, and one for each of its routes.
import type { PageNeeds } from '../../addon.js';
import { PageTypes } from './page.js';

/** The first line of the module, by which it is known again. */
export const HEADER = '// Written by `webui types`. Run it again when the templates change.';

const PRELUDE = `/** A value, or a promise of it. */
export type Given<T> = T | PromiseLike<T>;
/** What a template can write. */
export type Value = string | number | bigint | boolean | object | null;
/** What a template can loop over. */
export type List<Row> =
  | (Iterable<Given<Row>> & object)
  | AsyncIterable<Given<Row>>
  | { readonly [key: string]: Given<Row> };`;

/** `pages/about-us.html` gives `PagesAboutUs`, and a name that is taken gets a number. */
function nameOf(entry: string, taken: Set<string>): string {
  const words = entry.replace(/\.[^./]*$/, '').match(/[\p{L}\p{Nd}]+/gu) ?? [];
  const base = words.map((word) => word.replace(/^./u, (first) => first.toUpperCase())).join('');
  const first = /^\p{L}/u.test(base) ? base : `Page${base}`;
  let name = first;
  for (let count = 2; taken.has(name); count++) name = `${first}${count}`;
  taken.add(name);
  return name;
}

function entryTypes(name: string, pages: PageNeeds[]): string[] {
  const named: string[] = [];
  const types = pages.map((page) => new PageTypes(page, `${name}Part`, named));
  if (pages[0]?.route === null) {
    return [`export type ${name}State = ${types[0]?.state('') ?? 'object'};`, ...named];
  }
  const routes = new Map<string, string[]>();
  for (const [index, { route }] of pages.entries()) {
    // Any object would pass for `object`, and so for the union of the routes.
    const type = types[index]?.state('  ') ?? 'Record<string, never>';
    routes.set(route ?? '', [...(routes.get(route ?? '') ?? []), type]);
  }
  const members = [...routes].map(([route, all]) => `  ${JSON.stringify(route)}: ${all.join(' | ')};\n`);
  return [
    `export type ${name}State = ${name}Routes[keyof ${name}Routes];`,
    `export interface ${name}Routes {\n${members.join('')}}`,
    ...named,
  ];
}

/** The text of a TypeScript module, which holds types alone. */
export function declarationsOf(entries: [entry: string, pages: PageNeeds[]][]): string {
  const taken = new Set<string>();
  const types = entries.flatMap(([entry, pages]) => entryTypes(nameOf(entry, taken), pages));
  return `${[HEADER, ...types, PRELUDE].join('\n\n')}\n`;
}
