// Reads pages and partial responses as a browser would.
import { renderPartial } from '@webui/node';

/** A partial response, parsed. */
export const partialOf = async (protocol, state, options) =>
  JSON.parse(await renderPartial(protocol, state, { requestPath: '/', ...options }));

/** The browser's state in a page, or `undefined` if it has none. */
export function stateIn(html) {
  const text = /<script type="application\/json" id="webui-state"[^>]*>(.*?)<\/script>/s.exec(html)?.[1];
  return text && JSON.parse(text);
}

export const inventoryIn = (html) => /<meta name="webui-inventory" content="(\w*)">/.exec(html)?.[1];

/** The tags that an inventory holds. */
export function tagsOf(protocol, inventory) {
  const has = (index) => Number.parseInt(inventory.slice((index >> 3) * 2).slice(0, 2), 16) & (1 << (index % 8));
  return protocol.components.filter((_, index) => has(index));
}

/** The tags of the FAST templates in some markup. */
export const fastTemplatesIn = (html) => [...String(html).matchAll(/<f-template name="(.*?)">/g)].map(([, tag]) => tag);

/** The text of some HTML, without its tags, comments and styles. */
export const textOf = (html) => html.replace(/<style.*?<\/style>|<[^>]*>/g, '');

export const countOf = (text, part) => text.split(part).length - 1;
