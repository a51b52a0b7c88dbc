// Asks the server for what the browser lacks, and installs the styles and templates that come back.
import { pageNonce } from '../content.js';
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
  return document.querySelector<HTMLMetaElement>(`meta[name=webui-${name}]`)?.content;
}

/** Fetches JSON. The body is absent if the answer is anything else. */
export async function request<Body>(url: string, init: RequestInit = {}): Promise<[Response, Body | undefined]> {
  inventory ??= meta('inventory') ?? '';
  const headers = { ...init.headers, Accept: 'application/json', 'X-WebUI-Inventory': inventory };
  const response = await fetch(url, { ...init, headers });
  const isJson = response.headers.get('content-type')?.includes('json');
  return [response, isJson ? parseJson<Body>(await response.text()) : undefined];
}

function renewNonces(root: ParentNode): void {
  for (const element of root.querySelectorAll<HTMLElement>('*')) {
    if (element.matches('style[nonce], link[nonce]')) element.setAttribute('nonce', pageNonce());
    if (element.shadowRoot) renewNonces(element.shadowRoot);
  }
}

/** Parses the server's HTML, with its shadow roots. Its styles had the nonce of their request, and get the page's. */
export function parseServerHtml(html: string): DocumentFragment {
  const template = document.createElement('template');
  template.setHTMLUnsafe(html);
  renewNonces(template.content);
  return document.adoptNode(template.content);
}

/** Adds module styles, and then the templates that may use them. */
export function install({ templateStyles, templates, inventory: sent }: Delivery): void {
  document.head.append(parseServerHtml(templateStyles.join('')));
  const text = templates.join('');
  if (text.startsWith('<')) document.body.append(parseServerHtml(text));
  else if (text)
    document.head.appendChild(Object.assign(document.createElement('script'), { nonce: pageNonce(), text })).remove();
  // Two requests may be under way at once, and each knows only its own components.
  const known = inventory ?? '';
  inventory = sent.replace(/./g, (digit, at) => (Number(`0x${digit}`) | Number(`0x${known[at] ?? 0}`)).toString(16));
}
