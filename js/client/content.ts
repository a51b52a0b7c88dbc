// The DOM of one component: the server's if there is any, and else built from its template.
import type { Update } from './changes.js';
import { escapeHtml } from './escape.js';
import { render } from './markup.js';
import type { Scope } from './scope.js';
import { findMarkers, parse } from './spans.js';
import { type Template, walk } from './template.js';
import { adoptView } from './views.js';

/** The comment that a component's content starts with. */
const START = 'w';

/** The nonce of the page's scripts. */
export function pageNonce(): string {
  return document.querySelector<HTMLScriptElement>('script[nonce]')?.nonce ?? '';
}

/** Whether a component has been rendered, on the server or here. */
export function hasContent(host: HTMLElement, template: Template): boolean {
  return template.light ? (host.firstChild as Comment | null)?.data === START : host.shadowRoot !== null;
}

function styleOf({ css, href }: Template): string {
  const nonce = pageNonce() && ` nonce="${escapeHtml(pageNonce())}"`;
  if (href !== undefined) return `<link rel="stylesheet" href="${escapeHtml(href)}"${nonce}>`;
  return css === undefined ? '' : `<style${nonce}>${css}</style>`;
}

const splitsByTemplate = new WeakMap<Template, boolean>();

/** Whether a branch ends an element that it did not start, as in `{{#if url}}</a>{{/if}}`. */
function splitsElements(template: Template): boolean {
  if (!splitsByTemplate.has(template)) {
    splitsByTemplate.set(template, false);
    walk([template.view, Object.values(template.includes ?? {})], (node) => {
      if (!Array.isArray(node) || !['if', 'with', 'for'].includes(node[0] as string)) return;
      for (const branch of [node[3], node[4]]) {
        const text = JSON.stringify(branch ?? null).toLowerCase();
        const isOpened = ([, name]: string[]) => text.includes(`<${name}`) || text.includes(`,"${name}",`);
        if (![...text.matchAll(/<\/([\w-]+)/g)].every(isOpened)) splitsByTemplate.set(template, true);
      }
    });
  }
  return splitsByTemplate.get(template) as boolean;
}

/** Moves the children that a script gave a light DOM component into its slots. */
function fillSlots(content: DocumentFragment, children: ChildNode[]): void {
  for (const slot of content.querySelectorAll<HTMLElement>('[data-w-slot]')) {
    const own = children.filter((child) => (child instanceof Element ? child.slot : '') === slot.dataset.wSlot);
    slot.replaceWith(...(own.length > 0 ? own : slot.childNodes));
  }
}

function build(root: HTMLElement | ShadowRoot, scope: Scope, children: ChildNode[]): [Update, isTangled: boolean] {
  const { template } = scope.owner;
  const content = parse(`${styleOf(template)}<!--${START}-->${render(template.view, scope)}`);
  const markers = findMarkers(content);
  const update = adoptView(template.view, scope, markers);
  fillSlots(content, children);
  root.replaceChildren(content);
  return [update, markers.isTangled];
}

function adopt(root: HTMLElement | ShadowRoot, scope: Scope): [Update, isTangled: boolean] {
  const markers = findMarkers(root);
  return [adoptView(scope.owner.template.view, scope, markers), markers.isTangled];
}

/** Adopts or builds a component's content, and gives what keeps it up to date. */
export function mountContent(scope: Scope): Update {
  const { host, template } = scope.owner;
  const isRendered = hasContent(host, template);
  const delegatesFocus = /delegatesfocus/i.test(JSON.stringify(template.root ?? ''));
  const root = template.light ? host : (host.shadowRoot ?? host.attachShadow({ mode: 'open', delegatesFocus }));
  const children = isRendered ? [] : [...root.childNodes];
  let [update, isTangled] = isRendered ? adopt(root, scope) : build(root, scope, children);
  if (!isTangled && !splitsElements(template)) return update;

  // No range of nodes stands for half an element, so such a component is built anew when its HTML changes.
  let shown = render(template.view, scope);
  return (changes) => {
    const html = render(template.view, scope);
    if (html === shown) update(changes);
    else [update] = build(root, scope, children);
    shown = html;
  };
}
