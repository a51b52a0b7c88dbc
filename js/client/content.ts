// The DOM of one component: the server's if there is any, and else built from its template.

import type { Update } from './changes.js';
import { unclobbered } from './clobbering.js';
import { escapeHtml } from './escape.js';
import { render } from './markup.js';
import { memoized } from './memo.js';
import type { Scope } from './scope.js';
import { findMarkers, parse } from './spans.js';
import { isBranching, type Template, type TemplateView, viewsOf, walk } from './template.js';
import { adoptView } from './views.js';

/** The comment that a component's content starts with. */
const START = 'w';

/** The nonce of the page's scripts. */
export function pageNonce(): string {
  return unclobbered(document).querySelector<HTMLScriptElement>('script[nonce]')?.nonce ?? '';
}

/** Whether a component has been rendered, on the server or here. */
export function hasContent(host: HTMLElement, template: Template): boolean {
  return template.light ? (host.firstChild as Comment | null)?.data === START : host.shadowRoot !== null;
}

function styleOf({ css, href }: Template): string {
  const nonce = ` nonce="${escapeHtml(pageNonce())}"`;
  if (href !== undefined) return `<link rel="stylesheet" href="${escapeHtml(href)}"${nonce}>`;
  return css === undefined ? '' : `<style${nonce}>${css}</style>`;
}

const sheetOf = memoized((style: Element) => {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(style.textContent);
  return sheet;
});

/** The page's own script gives module styles only to a root that is there when its host is inserted. */
function createRoot(host: HTMLElement, template: Template): ShadowRoot {
  const root = host.attachShadow({ mode: 'open', delegatesFocus: /delegatesfocus/i.test(`${template.root}`) });
  const style = unclobbered(document).head.querySelector(`style[specifier="${host.localName}"]`);
  if (style) root.adoptedStyleSheets = [sheetOf(style)];
  return root;
}

/** Whether a branch ends an element that it did not start, as in `{{#if url}}</a>{{/if}}`. */
function endsOuterElement(branch: TemplateView | null): boolean {
  const text = JSON.stringify(branch ?? null).toLowerCase();
  const isOpened = ([, name]: string[]) => text.includes(`<${name}`) || text.includes(`,"${name}",`);
  return ![...text.matchAll(/<\/([\w-]+)/g)].every(isOpened);
}

const splitsElements = memoized((template: Template) => {
  let splits = false;
  walk(viewsOf(template), (node) => {
    splits ||= isBranching(node) && [node[3], node[4]].some(endsOuterElement);
  });
  return splits;
});

/** Moves the children that a script gave a light DOM component into its slots. */
function fillSlots(content: DocumentFragment, children: ChildNode[]): void {
  for (const slot of content.querySelectorAll('[data-w-slot]')) {
    const own = children.filter(
      (child) => (child instanceof Element ? unclobbered(child).slot : '') === slot.getAttribute('data-w-slot'),
    );
    slot.replaceWith(...(own.length > 0 ? own : slot.childNodes));
  }
}

function adopt(root: ParentNode, scope: Scope): Update {
  const { owner } = scope;
  const markers = findMarkers(root);
  owner.isTangled = markers.isTangled || splitsElements(owner.template);
  return adoptView(owner.template.view, scope, markers);
}

function build(root: HTMLElement | ShadowRoot, scope: Scope, children: ChildNode[]): Update {
  const { template } = scope.owner;
  const content = parse(`${styleOf(template)}<!--${START}-->${render(template.view, scope)}`);
  const update = adopt(content, scope);
  fillSlots(content, children);
  root.replaceChildren(content);
  return update;
}

/** Adopts or builds a component's content, and gives what keeps it up to date. */
export function mountContent(scope: Scope): Update {
  const { owner } = scope;
  const { host, template } = owner;
  const isRendered = hasContent(host, template);
  const root = template.light ? host : (host.shadowRoot ?? createRoot(host, template));
  const children = isRendered ? [] : [...root.childNodes];
  let update = isRendered ? adopt(root, scope) : build(root, scope, children);

  // No range of nodes stands for half an element, so a tangled component is built anew when its HTML changes.
  const htmlIfTangled = () => owner.isTangled && render(template.view, scope);
  let shown = htmlIfTangled();
  return (changes) => {
    if (htmlIfTangled() === shown) update(changes);
    // That update may itself have tangled it.
    if (htmlIfTangled() === shown) return;
    update = build(root, scope, children);
    shown = htmlIfTangled();
  };
}
