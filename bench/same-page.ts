// Decides whether two engines wrote the same page, as a browser would parse it.

import { parse, serialize, type DefaultTreeAdapterTypes as Tree } from 'parse5';

/** Drops what frameworks are free to vary: comments, attribute order, and spaces in `style`. */
function normalise(parent: Tree.ParentNode): void {
  parent.childNodes = parent.childNodes.filter((node) => node.nodeName !== '#comment');
  for (const node of parent.childNodes) {
    if (!('attrs' in node)) continue;
    node.attrs.sort((a, b) => (a.name < b.name ? -1 : 1));
    for (const attribute of node.attrs) {
      if (attribute.name === 'style') attribute.value = attribute.value.replaceAll(/ |;$/g, '');
    }
    normalise('content' in node ? node.content : node);
  }
}

/** The page in one spelling, so that equal pages are equal strings. */
export function canonical(bytes: Uint8Array): string {
  const document = parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes));
  normalise(document);
  return serialize(document);
}

/** Both pages around the first place where they differ, or `undefined` if they are the same. */
export function difference(expected: string, actual: string): string | undefined {
  if (expected === actual) return undefined;
  let index = 0;
  while (expected[index] === actual[index]) index++;
  const start = Math.max(0, index - 60);
  const end = index + 80;
  return `  expected …${expected.slice(start, end)}…\n  actual   …${actual.slice(start, end)}…`;
}
