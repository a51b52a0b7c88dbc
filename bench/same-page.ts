// Decides whether two engines wrote the same page, as a browser would parse it.

import { parse, serialize, type DefaultTreeAdapterTypes as Tree } from 'parse5';

function isForRuntime(node: Tree.ChildNode): boolean {
  if (node.nodeName === 'script') return 'attrs' in node && node.attrs.length === 0;
  return node.nodeName === 'meta' && 'attrs' in node && node.attrs.some(({ value }) => value.startsWith('webui-'));
}

/** Puts the keys of the browser's state in order. */
function sortState(json: Tree.TextNode): void {
  const sorted = (_: string, value: unknown) =>
    value?.constructor === Object ? Object.fromEntries(Object.entries(value).sort()) : value;
  json.value = JSON.stringify(JSON.parse(json.value), sorted);
}

/** Removes a template's indentation from the ends of a text. A single space is content, and stays. */
function trimIndentation(node: Tree.TextNode): void {
  node.value = node.value.replaceAll(/^[ \n]{2,}|[ \n]{2,}$/g, '');
}

function isOptional({ name, value }: Tree.Element['attrs'][number]): boolean {
  return name === 'data-w' || (name === 'class' && value === '');
}

/**
 * Drops what frameworks are free to vary: markers, client templates, indentation, an empty `class`, attribute order,
 * and spaces in `style`.
 */
function normalise(parent: Tree.ParentNode): void {
  parent.childNodes = parent.childNodes.filter((node) => node.nodeName !== '#comment' && !isForRuntime(node));
  for (const node of parent.childNodes) {
    if ('value' in node) trimIndentation(node);
    if (!('attrs' in node)) continue;
    node.attrs = node.attrs.filter((attribute) => !isOptional(attribute));
    node.attrs.sort((a, b) => (a.name < b.name ? -1 : 1));
    for (const attribute of node.attrs) {
      if (attribute.name === 'style') attribute.value = attribute.value.replaceAll(/ |;$/g, '');
    }
    if (node.nodeName === 'script' && node.childNodes.length > 0) sortState(node.childNodes[0] as Tree.TextNode);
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
