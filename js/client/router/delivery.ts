// Asks the server for what the browser lacks, and installs the styles and templates that come back.
import { unclobbered } from '../clobbering.js';
import { pageNonce } from '../content.js';
import { elementsIn } from '../page.js';
import { parseJson } from '../values.js';

/** One level of a chain. */
export interface Level {
  component: string;
  path: string;
  exact?: boolean;
  keepAlive?: boolean;
  pending?: string;
  error?: string;
  cacheTags?: string[];
  invalidates?: string[];
}

/** The styles and templates of some components. */
export interface Delivery {
  templateStyles: string[];
  templates: string[];
  inventory: string;
}

/** A partial response. */
export interface Partial extends Delivery {
  state: Record<string, unknown>;
  chain: Level[];
  build: string;
  level?: number;
  html?: string;
}

let inventory: string | undefined;

/** The content of one of the page's `<meta>` elements. */
export function meta(name: string): string | undefined {
  return unclobbered(document).querySelector<HTMLMetaElement>(`meta[name=webui-${name}]`)?.content;
}

/** Fetches JSON. The body is absent if the answer is anything else. */
export async function request<Body>(url: string | URL, init: RequestInit = {}): Promise<[Response, Body | undefined]> {
  inventory ??= meta('inventory') ?? '';
  const headers = { ...init.headers, Accept: 'application/json', 'X-WebUI-Inventory': inventory };
  // The answer holds code, so a redirect must not fetch it from another site.
  const response = await fetch(url, { ...init, headers, mode: 'same-origin' });
  const isJson = response.headers.get('content-type')?.includes('json');
  return [response, isJson ? parseJson<Body>(await response.text()) : undefined];
}

export function failureOf({ url, status }: Response): Error {
  return new Error(`cannot load ${url}: status ${status}`);
}

/** Parses the server's HTML, with its shadow roots. The renderer's styles get the page's nonce, not their request's. */
export function parseServerHtml(html: string): DocumentFragment {
  const template = unclobbered(document).createElement('template');
  template.setHTMLUnsafe(html);
  for (const element of elementsIn(template.content, 'style[nonce], link[nonce], style[specifier]')) {
    element.setAttribute('nonce', pageNonce());
  }
  return unclobbered(document).adoptNode(template.content);
}

function runScript(text: string): void {
  unclobbered(document).head.append(
    Object.assign(unclobbered(document).createElement('script'), { nonce: pageNonce(), text }),
  );
}

/** The bits of two inventories. Two requests may be under way at once, and each knows only its own components. */
function union(left: string, right = ''): string {
  const bits = (digit = '0') => Number.parseInt(digit, 16);
  return left.replace(/./g, (digit, at) => (bits(digit) | bits(right[at])).toString(16));
}

/** Adds module styles, and then the templates that may use them. */
export function install({ templateStyles, templates, inventory: sent }: Delivery): void {
  unclobbered(document).head.append(parseServerHtml(templateStyles.join('')));
  const text = templates.join('');
  // FAST's templates are markup, and ours are code.
  if (text.startsWith('<')) unclobbered(document).body.append(parseServerHtml(text));
  else if (text) runScript(text);
  inventory = union(sent, inventory);
}
