// Keeps an element up to date: its attributes, properties, listeners, ref and text, or the component that it is.
import { affects, type Update } from './changes.js';
import { attributesIn, attributeValue, passedValues } from './directives.js';
import { decodeAttribute, isAllowedUrl, REFUSED_URL } from './escape.js';
import { Instance } from './instance.js';
import { render } from './markup.js';
import { evaluate, type Scope } from './scope.js';
import { type Markers, parse } from './spans.js';
import { type Attribute, ORIGIN, ROLE, type Tag, type Use, type View, walk } from './template.js';
import { isObject } from './values.js';
import { adoptView } from './views.js';

type Fields = Record<string, unknown>;

/** Once the user has touched a control, these attributes no longer set what it shows. */
const LIVE = /^(value|checked|selected)$/;
const URL_PROPERTY = /^(href|src|action|formAction|poster|data)$/;

/** An argument in `{method(e, item.id, 'text', 3)}`. */
function argument(code: string, event: Event, scope: Scope): unknown {
  if (/^\$?e$/.test(code)) return event;
  if (/^['"]/.test(code)) return code.slice(1, -1);
  if (/^(-?\d|(true|false|null)$)/.test(code)) return JSON.parse(code);
  const fact = ['$index', '$first', '$last', '$key'].indexOf(code);
  const path = fact < 0 ? { from: ORIGIN.scope, names: code.split('.') } : { from: ORIGIN.index + fact, names: [] };
  return evaluate({ ...path, up: 0 }, scope);
}

/** Adds the listeners and sets the refs among some attributes. One that stands in a condition acts while that holds. */
export function listen(element: Element, attributes: View, scope: Scope): void {
  const { host, refs } = scope.owner;
  walk(attributes, (node) => {
    if (!Array.isArray(node) || node[0] !== 'attr' || node[3] !== ROLE.client) return;
    const [, name, value] = node as Attribute;
    const [method = '', ...args] = decodeAttribute(`${value}`).match(/'[^']*'|"[^"]*"|[^\s{}(),]+/g) ?? [];
    if (name.endsWith('-ref')) Reflect.set(host, method, Object.assign(refs, { [method]: element })[method]);
    if (!name.startsWith('@')) return;
    element.addEventListener(name.slice(1), (event) => {
      const inner = attributesIn(attributes, scope).find(([attribute]) => attribute === node)?.[1];
      const handler = (host as unknown as Fields)[method];
      if (inner && typeof handler === 'function')
        handler.apply(
          host,
          args.map((code) => argument(code, event, inner)),
        );
    });
  });
}

/** Calls `apply` whenever some HTML comes out differently than the last time. */
function watch(html: () => string, apply: (now: string, before: string) => void): () => void {
  let shown = html();
  return () => {
    const before = shown;
    shown = html();
    if (shown !== before) apply(shown, before);
  };
}

/** Changes only the attributes that differ from the last render, so those that other code has set stay. */
function patchAttributes(element: Element, now: string, before: string): void {
  const parsed = (html: string) => parse(`<a${html}>`, element.closest('svg, math') && element).firstChild as Element;
  const [fresh, old] = [parsed(now), parsed(before)];
  for (const name of new Set([...old.getAttributeNames(), ...fresh.getAttributeNames()])) {
    const attribute = fresh.getAttributeNode(name);
    if (attribute?.value === old.getAttributeNode(name)?.value) continue;
    if (attribute) element.setAttributeNodeNS(attribute.cloneNode() as Attr);
    else element.removeAttribute(name);
    const isControl = /^(input|option)$/.test(element.localName) && LIVE.test(name);
    if (isControl && (name !== 'value' || attribute))
      Reflect.set(element, name, name === 'value' ? attribute?.value : !!attribute);
  }
}

function bindProperties(element: Element, attributes: View, scope: Scope): () => void {
  const shown = new Map<string, unknown>();
  const update = () => {
    for (const [attribute, inner] of attributesIn(attributes, scope)) {
      const [, name, , role] = attribute;
      if (role !== ROLE.property) continue;
      let value = attributeValue(attribute, inner);
      if (shown.has(name) && Object.is(shown.get(name), value) && !isObject(value)) continue;
      // What the user typed before the page was adopted stays.
      const isTyped = name === 'value' && !shown.has(name) && element.matches('input, textarea') && isEdited(element);
      shown.set(name, value);
      const isNative = !element.localName.includes('-');
      const check = element.matches('img, audio, video, source') ? 2 : 1;
      if (isNative && URL_PROPERTY.test(name) && !isAllowedUrl(`${value}`, check)) value = REFUSED_URL;
      if (!isTyped)
        Reflect.set(element, name, isNative && typeof Reflect.get(element, name) === 'string' ? (value ?? '') : value);
    }
  };
  update();
  return update;
}

function isEdited(control: Element): boolean {
  const { value, defaultValue, type } = control as HTMLInputElement;
  return /^(text|search|email|url|tel|password|number)/.test(type) && value !== defaultValue;
}

function bindText(element: Element, text: View, scope: Scope): () => void {
  return watch(
    () => render(text, scope),
    (html) => {
      element.textContent = parse(`<${element.localName}>${html}`, element.parentNode).textContent;
      if (element instanceof HTMLTextAreaElement) element.value = element.defaultValue;
    },
  );
}

/** Adopts an element that has bindings, or a use of a component. */
export function adoptElement(node: Tag | Use, scope: Scope, markers: Markers): Update | undefined {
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
  const child = Instance.adopt(element as HTMLElement, { values: passedValues(attributes, scope), children });
  const updateChildren = isLight ? () => child?.refresh(new Set()) : adoptView(children.view, scope, markers);
  return (changes) => {
    if (affects(changes, attributes)) child?.receive(passedValues(attributes, scope), updateAttributes);
    updateChildren(changes);
  };
}
