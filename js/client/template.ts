// The client templates that `plugin/webui.rs` writes. The numbers are those of `webui.proto`.

/** What a marker in the page has for this node. A node without one is rendered once, and never updated. */
export type Id = number | null;

/** A path: its origin, how many scopes it steps out of, and its names. */
export interface Path {
  from: number;
  up: number;
  names: string[];
}

/** A path, a literal, a number as it is spelled, or an operator or helper and its operands. */
export type Expression = Path | { is: unknown } | { number: string } | Operation;
export type Operation = [operator: string, ...operands: Expression[]];

export type Binding = ['value', Id, Expression, escape: Escape];
export type Condition = ['if', Id, Expression, body: TemplateView, otherwise: TemplateView | null];
export type With = ['with', Id, Expression, body: TemplateView, otherwise: TemplateView | null, name: string | null];
export type Loop = [
  'for',
  Id,
  Expression,
  body: TemplateView,
  otherwise: TemplateView | null,
  item: string | null,
  key: string | null,
  setsContext: boolean,
];
/** `text` is the content of a `<textarea>` or the like, where that has bindings. */
export type Tag = ['tag', Id, name: string, attributes: TemplateView, end: string, text: TemplateView | null];
export type Use = ['use', Id, tag: string, attributes: TemplateView, children: TemplateView];
export type Attribute = ['attr', name: string, value: TemplateView | null, role: Role, urlCheck: UrlCheck];
export type Include = [
  'include',
  template: number,
  attributes: TemplateView,
  children: TemplateView,
  context: Expression | null,
];
export type Slot = ['slot', name: string, fallback: TemplateView];
export type Fill = ['fill', name: string, body: TemplateView];

export type Directive = Binding | Condition | With | Loop | Tag | Use | Attribute | Include | Slot | Fill;
/** HTML text, and directives. */
export type TemplateView = (string | Directive)[];

export enum Origin {
  Scope,
  This,
  Root,
  Index,
}

export enum Escape {
  Html,
  None,
  CodeString,
  CodeValue,
  Script,
  Style,
  ForeignScript,
}

export enum Role {
  Plain,
  Boolean,
  Property,
  Key,
  Client,
}

export enum UrlCheck {
  None,
  Link,
  Media,
}

/** Whether a node chooses or repeats a view. */
export function isBranching(node: unknown): node is Condition | With | Loop {
  return Array.isArray(node) && ['if', 'with', 'for'].includes(node[0]);
}

/** One component. */
export interface Template {
  view: TemplateView;
  /** The attributes of its own `<template>`. */
  root?: TemplateView;
  includes?: Record<number, TemplateView>;
  light?: boolean;
  /** Its style, as text or as a link. */
  css?: string;
  href?: string;
}

declare global {
  var __webui_templates: Record<string, Template> | undefined;
}

/** The template of a tag, if the page has it. */
export function templateOf(tag: string): Template | undefined {
  return tag.includes('-') ? globalThis.__webui_templates?.[tag] : undefined;
}

/** Names and attributes match whatever their letter case and dashes. */
export function keyOf(name: string): string {
  return name.replaceAll('-', '').toLowerCase();
}

/** Calls `visit` for a tree and for every list and path in it. */
export function walk(tree: unknown, visit: (part: unknown[] | Path) => void): void {
  if (Array.isArray(tree)) {
    visit(tree);
    for (const part of tree) walk(part, visit);
  } else if (typeof tree === 'object' && tree !== null && 'names' in tree) {
    visit(tree as Path);
  }
}

/** Every view of a template. */
export function viewsOf({ view, root, includes }: Template): unknown[] {
  return [view, root, Object.values(includes ?? {})];
}

/** The binding that is the whole of a value. */
export function soleBinding(value: TemplateView | null): Binding | undefined {
  const [first] = value ?? [];
  return value?.length === 1 && Array.isArray(first) && first[0] === 'value' ? first : undefined;
}
