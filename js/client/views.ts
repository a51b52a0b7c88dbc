// Adopts the DOM of a view, and keeps it up to date. New DOM is rendered as HTML, and then adopted like the server's.
import { affects, type Changes, type Update, watch } from './changes.js';
import { bodyScope, contentOf } from './directives.js';
import { adoptElement } from './elements.js';
import { parseFor } from './fitting.js';
import { adoptLoop } from './loops.js';
import { render } from './markup.js';
import { evaluate, type Scope } from './scope.js';
import { type Markers, parse, type Span } from './spans.js';
import {
  type Binding,
  type Condition,
  type Directive,
  Escape,
  type Loop,
  type TemplateView,
  type With,
} from './template.js';
import { toText } from './values.js';

/** Adopts what a view rendered. A node whose markers are absent, as under a `<catch>`, is left alone. */
export function adoptView(view: TemplateView, scope: Scope, markers: Markers): Update {
  const nodes = view.filter((node) => typeof node !== 'string');
  const updates = nodes.map((node) => adoptNode(node, scope, markers));
  return (changes) => {
    for (const [index, node] of nodes.entries()) {
      if (affects(changes, node)) updates[index]?.(changes);
    }
  };
}

function adoptNode(node: Directive, scope: Scope, markers: Markers): Update | undefined {
  switch (node[0]) {
    case 'attr':
      return undefined;
    case 'fill':
      return adoptView(node[2], scope, markers);
    case 'include':
    case 'slot': {
      const content = contentOf(node, scope);
      const update = content && adoptView(content.view, content.scope, markers);
      // What its names stand for is decided by its caller.
      return () => update?.(undefined);
    }
    case 'tag':
    case 'use':
      return adoptElement(node, scope, markers, adoptView);
    default: {
      const span = markers.takeSpan(node[1]);
      if (!span) return undefined;
      return node[0] === 'value' ? adoptBinding(node, scope, span) : adoptBranching(node, scope, span, markers);
    }
  }
}

function adoptBinding([, , value, escaping]: Binding, scope: Scope, span: Span): Update {
  const show = (text: string) => {
    const [only, another] = span.contents;
    if (escaping === Escape.Html && only instanceof Text && !another) {
      only.data = text;
    } else {
      span.clear();
      span.end.before(escaping === Escape.Html ? text : parse(text, span.end.parentNode));
    }
  };
  return watch(() => toText(evaluate(value, scope)), show);
}

/** Shows a view in a span, or with no scope, nothing. */
type Toggle = (scope: Scope | undefined, changes: Changes) => void;

function adoptBranch(view: TemplateView, initial: Scope, span: Span): Toggle {
  let scope = initial;
  let update = span.start.nextSibling === span.end ? undefined : adoptView(view, scope, span);
  let isShown = update !== undefined;
  let kept: ChildNode[] = [];
  return (next, changes) => {
    if (!next) {
      // Only the server could render a route, or what a caller of its own put in a slot, again.
      if (isShown && /"slot"|<webui-outlet/.test(JSON.stringify(view))) kept = span.contents;
      span.clear();
      isShown = false;
    } else if (isShown || kept.length > 0) {
      span.end.before(...kept.splice(0));
      Object.assign(scope, next);
      update?.(isShown ? changes : undefined);
      isShown = true;
    } else {
      scope = next;
      const [fragment, markers] = parseFor(span, render(view, scope), scope);
      update = adoptView(view, scope, markers);
      span.end.before(fragment);
      isShown = true;
    }
  };
}

function adoptBranching(node: Condition | With | Loop, scope: Scope, span: Span, markers: Markers): Update {
  const updateBody = node[0] === 'for' ? adoptLoop(node, scope, span, adoptView) : adoptBody(node, scope, span);
  const second = node[4] && markers.takeSpan(node[1]);
  const toggle = second && adoptBranch(node[4] as TemplateView, scope, second);
  return (changes) => {
    const hasBody = updateBody(changes);
    toggle?.(hasBody ? undefined : scope, changes);
  };
}

function adoptBody(node: Condition | With, scope: Scope, span: Span): (changes: Changes) => boolean {
  const isWith = node[0] === 'with';
  const toggle = adoptBranch(
    node[3],
    bodyScope(node, scope) ?? (isWith ? { owner: scope.owner, outer: scope } : scope),
    span,
  );
  return (changes) => {
    const inner = bodyScope(node, scope);
    toggle(inner, isWith && affects(changes, node[2]) ? undefined : changes);
    return inner !== undefined;
  };
}
