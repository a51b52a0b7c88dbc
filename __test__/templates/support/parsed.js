// Reads rendered HTML as a browser's parser does.

import assert from 'node:assert/strict';
import { parse, parseFragment, serialize } from 'parse5';

const childrenOf = (node) => (node.content ?? node).childNodes ?? [];
const descendantsOf = (node) => childrenOf(node).flatMap((child) => [child, ...descendantsOf(child)]);

/** Every element in document order, those in shadow roots included. */
export function elementsOf(html) {
  return descendantsOf(parseFragment(html)).filter((node) => node.tagName);
}

/** The decoded value of the first attribute with this name. */
export function attributeOf(html, name) {
  return elementsOf(html)
    .flatMap((element) => element.attrs)
    .find((attribute) => [attribute.prefix, attribute.name].filter(Boolean).join(':') === name)?.value;
}

/** The decoded text, without scripts and styles. */
export function textOf(html) {
  return descendantsOf(parseFragment(html))
    .filter((node) => node.nodeName === '#text' && !['script', 'style'].includes(node.parentNode.nodeName))
    .map((node) => node.value)
    .join('');
}

/** The nesting of elements and comments, with the names of attributes, and no text or values. */
export function outlineOf(html) {
  const outline = (parent) =>
    childrenOf(parent)
      .filter((node) => node.nodeName !== '#text')
      .map((node) => `${node.nodeName}[${node.attrs?.map(({ name }) => name) ?? ''}](${outline(node)})`)
      .join(' ');
  return outline(parse(html));
}

/** Compares two pages whatever their quoting and their spelling of entities. `source` is shown on failure. */
export function assertSamePage(actual, expected, source) {
  const [left, right] = [actual, expected].map((html) => serialize(parseFragment(html)));
  assert.equal(left, right, source && JSON.stringify({ source, actual: left, expected: right }, null, 2));
}
