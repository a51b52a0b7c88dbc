// Tells which parts of a template a change of some names can affect.
import { keyOf, walk } from './template.js';

/** The keys of the names that have changed. `undefined` stands for all. */
export type Changes = ReadonlySet<string> | undefined;

/** Brings one part of the DOM up to date. */
export type Update = (changes: Changes) => void;

const ANY = '*';
const readsByTree = new WeakMap<object, Set<string>>();

function readsOf(tree: object): Set<string> {
  let keys = readsByTree.get(tree);
  if (!keys) {
    const found = new Set<string>();
    walk(tree, (part) => {
      if (!Array.isArray(part)) found.add(keyOf(part.names.slice(0, part.names[0] === 'dataset' ? 2 : 1).join('')));
      else if (part[0] === 'include' || part[0] === 'slot') found.add(ANY);
    });
    keys = new Set([...found].flatMap((key) => [key, key.replace(/^dataset/, 'data')]));
    readsByTree.set(tree, keys);
  }
  return keys;
}

/** Whether a node or an expression may read something that has changed. */
export function affects(changes: Changes, tree: object): boolean {
  if (!changes) return true;
  const keys = readsOf(tree);
  return keys.has(ANY) || [...changes].some((key) => keys.has(key));
}
