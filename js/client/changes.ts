// Tells which parts of a template a change of some names can affect.
import { memoized } from './memo.js';
import type { Scope } from './scope.js';
import type { Markers } from './spans.js';
import { keyOf, type TemplateView, walk } from './template.js';

/** The keys of the names that have changed. `undefined` stands for all. */
export type Changes = ReadonlySet<string> | undefined;

/** Brings one part of the DOM up to date. */
export type Update = (changes: Changes) => void;

/** Adopts a view. A node that holds views is given this, since they may hold any node in turn. */
export type AdoptView = (view: TemplateView, scope: Scope, markers: Markers) => Update;

const ANY = '*';

const readsOf = memoized((tree: object) => {
  const keys = new Set<string>();
  walk(tree, (part) => {
    if (!Array.isArray(part)) {
      const [first = '', second] = part.names;
      keys.add(keyOf(first));
      if (first === 'dataset') keys.add(keyOf(`data-${second}`));
    } else if (part[0] === 'include' || part[0] === 'slot') {
      keys.add(ANY);
    }
  });
  return keys;
});

/** Whether a node or an expression may read something that has changed. */
export function affects(changes: Changes, tree: object): boolean {
  if (!changes) return true;
  const keys = readsOf(tree);
  return keys.has(ANY) || [...changes].some((key) => keys.has(key));
}

/** Calls `apply` whenever a text comes out differently than the last time. */
export function watch(text: () => string, apply: (now: string, before: string) => void): () => void {
  let shown = text();
  return () => {
    const before = shown;
    shown = text();
    if (shown !== before) apply(shown, before);
  };
}
