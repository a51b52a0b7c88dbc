// Keeps an element up to date: its attributes, properties and text, or the component that it is.

import { type AdoptView, affects, type Update, watch } from './changes.js';
import { unclobbered } from './clobbering.js';
import { attributesIn, attributeValue, passedValues } from './directives.js';
import { isAllowedUrl, REFUSED_URL } from './escape.js';
import { listen } from './listeners.js';
import { render } from './markup.js';
import type { Scope } from './scope.js';
import { type Markers, parse } from './spans.js';
import { Role, type Tag, type TemplateView, UrlCheck, type Use } from './template.js';
import { isUnchanged } from './values.js';

/** Once the user has touched a control, these attributes no longer set what it shows. */
const LIVE = /^(value|checked|selected)$/;
const URL_PROPERTY = /^(href|src|action|formAction|poster|data)$/;

/** Changes only the attributes that differ from the last render, so those that other code has set stay. */
function patchAttributes(element: Element, now: string, before: string): void {
  const parsed = (html: string) =>
    parse(`<a${html}>`, unclobbered(element).closest('svg, math') && element).firstChild as Element;
  const [fresh, old] = [parsed(now), parsed(before)];
  for (const name of new Set([...old.getAttributeNames(), ...fresh.getAttributeNames()])) {
    const attribute = fresh.getAttributeNode(name);
    if (attribute?.value === old.getAttributeNode(name)?.value) continue;
    if (attribute) unclobbered(element).setAttributeNode(fresh.removeAttributeNode(attribute));
    else unclobbered(element).removeAttribute(name);
    if (!LIVE.test(name) || !unclobbered(element).matches('input, option')) continue;
    if (name !== 'value') Reflect.set(element, name, attribute !== null);
    else if (attribute) Reflect.set(element, name, attribute.value);
  }
}

/** Sets a property. A built-in element gets no script URL, and shows a missing text as an empty one. */
function setProperty(element: Element, name: string, given: unknown): void {
  let value = given;
  const { localName } = unclobbered(element);
  if (!localName.includes('-')) {
    const check = unclobbered(element).matches('img, audio, video, source') ? UrlCheck.Media : UrlCheck.Link;
    if (URL_PROPERTY.test(name) && !isAllowedUrl(`${value}`, check)) value = REFUSED_URL;
    if (typeof Reflect.get(unclobbered(element), name) === 'string') value ??= '';
  }
  Reflect.set(element, name, value);
  // The options of a select come after it in the template, so this update has yet to reach them.
  if (localName === 'select') queueMicrotask(() => Reflect.set(element, name, value));
}

function bindProperties(element: Element, attributes: TemplateView, scope: Scope): () => void {
  const shown = new Map<string, unknown>();
  const update = () => {
    for (const [attribute, inner] of attributesIn(attributes, scope)) {
      const [, name, , role] = attribute;
      if (role !== Role.Property) continue;
      const value = attributeValue(attribute, inner);
      // What the user typed before the page was adopted stays.
      const stays = shown.has(name) ? isUnchanged(shown.get(name), value) : name === 'value' && isEdited(element);
      shown.set(name, value);
      if (!stays) setProperty(element, name, value);
    }
  };
  update();
  return update;
}

function isEdited(control: Element): boolean {
  const { value, defaultValue = value } = control as HTMLInputElement;
  return unclobbered(control).matches(':read-write') && value !== defaultValue;
}

function bindText(element: Element, text: TemplateView, scope: Scope): () => void {
  return watch(
    () => render(text, scope),
    (html) => {
      element.textContent = parse(`<${element.localName}>${html}`, element.parentNode).textContent;
      if (element.localName === 'textarea') Reflect.set(element, 'value', element.textContent);
    },
  );
}

/** Adopts an element that has bindings, or a use of a component. */
export function adoptElement(
  node: Tag | Use,
  scope: Scope,
  markers: Markers,
  adoptView: AdoptView,
): Update | undefined {
  const element = markers.takeElement(node[1]);
  if (!element) return undefined;
  const attributes = node[3];
  listen(element, attributes, scope);
  const updateAttributes = watch(
    () => render(attributes, scope, node[0] === 'use'),
    (now, before) => patchAttributes(element, now, before),
  );
  if (node[0] === 'tag') {
    const updates = [
      updateAttributes,
      bindProperties(element, attributes, scope),
      bindText(element, node[5] ?? [], scope),
    ];
    return () => {
      for (const update of updates) update();
    };
  }

  const children = { view: node[4], scope };
  const isLight = scope.owner.template.light;
  const child = scope.owner.adopt(element as HTMLElement, { passed: passedValues(attributes, scope), children });
  const updateChildren = isLight ? () => child?.refresh(new Set()) : adoptView(children.view, scope, markers);
  return (changes) => {
    if (affects(changes, attributes)) child?.receive(passedValues(attributes, scope), updateAttributes);
    updateChildren(changes);
  };
}
