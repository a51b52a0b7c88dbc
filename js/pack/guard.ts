// Keeps the state's failures from ending the process before the output reaches them, or if it never does.
//
// Nothing here runs a getter, or any `then` but that of a native promise. A proxy's traps do run. What one throws is
// dropped, for that object alone: it will be thrown again when the proxy is packed, where the error has a place.
import { isPromise } from 'node:util/types';
import { ignore } from '../ignore.js';
import { type Fields, isObject } from './fields.js';
import { isNodeStream } from './iterators.js';
import type { Shape } from './plan.js';
import { MOST_DEPTH } from './tape.js';

/** The objects that have been met, for each shape. */
type Seen = Map<Shape, Set<object>>;

const MANY_FIELDS = 16;
/** A proxy can make up new objects without end. */
export const MOST_OBJECTS = 4096;

/** A member that has no getter. */
export function ownData(object: object, name: string): unknown {
  return Object.getOwnPropertyDescriptor(object, name)?.value;
}

/** A subclass may be lazy, and start its work in `then`, so its own method is not called. */
function whenFulfilled(promise: Promise<unknown>, use: (value: unknown) => void): void {
  Promise.prototype.then.call(promise, use, ignore).then(undefined, ignore);
}

/** Guards what a value that is written as JSON holds, nearest first. `promises` have been followed already. */
function guardAll(value: unknown, promises = new Set<object>()): void {
  const objects = new Set(isObject(value) ? [value] : []);
  for (const object of objects) {
    try {
      if (isPromise(object) && !promises.has(object)) {
        const mayFollow = promises.add(object).size <= MOST_OBJECTS;
        whenFulfilled(object, mayFollow ? (fulfilled) => guardAll(fulfilled, promises) : ignore);
      }
      if (objects.size > MOST_OBJECTS || ArrayBuffer.isView(object)) continue;
      for (const name of Array.isArray(object) && object.length > MOST_OBJECTS ? [] : Object.keys(object)) {
        const inner = ownData(object, name);
        if (isObject(inner)) objects.add(inner);
      }
    } catch {}
  }
}

/** Follows the fields of a shape, but not its rows. */
function guardPaths(value: unknown, shape: Shape, seen: Seen, depth: number): void {
  if (!isObject(value) || depth > MOST_DEPTH) return;
  const objects = seen.get(shape) ?? new Set();
  if (objects.has(value)) return;
  seen.set(shape, objects.add(value));
  const mayFollow = objects.size <= MOST_OBJECTS;
  try {
    if (isPromise(value)) {
      whenFulfilled(value, mayFollow ? (fulfilled) => guardPaths(fulfilled, shape, seen, depth) : ignore);
    } else if (mayFollow) {
      guardFields(value, shape, seen, depth);
    }
  } catch {}
}

function guardFields(object: Fields, shape: Shape, seen: Seen, depth: number): void {
  if (shape.rows) guardList(object);
  if (shape.whole) guardAll(object);
  const { fields } = shape;
  // The shape of a state may have the fields of hundreds of routes.
  for (const name of fields.size > MANY_FIELDS && !isIndexed(object) ? Object.keys(object) : fields.keys()) {
    const inner = fields.get(name);
    if (inner) guardPaths(ownData(object, name), inner, seen, depth + 1);
  }
}

/** Listing the keys of these could take any time. */
function isIndexed(object: object): boolean {
  return Array.isArray(object) || ArrayBuffer.isView(object);
}

/** Guards the promises on the paths that a shape names. */
export function guardShape(value: unknown, shape: Shape): void {
  guardPaths(value, shape, new Map(), 0);
}

/** Guards the promises at the top of a state, apart from those that packing it as `packed` will meet. */
export function guardTop(state: unknown, packed?: Shape): void {
  if (!isObject(state)) return;
  try {
    if (state instanceof Promise) whenFulfilled(state, guardTop);
    if (isIndexed(state)) return;
    const met = packed?.fields;
    for (const name in state) {
      if (!met?.has(name)) guardPromise(ownData(state, name));
    }
  } catch {}
}

/** Guards a value if it is a promise, but not what that gives. */
export function guardPromise(value: unknown): void {
  if (isObject(value) && isPromise(value)) Promise.prototype.then.call(value, undefined, ignore);
}

/** Guards a list that is opened only when its loop is reached: a stream, or the promises that an object holds. */
export function guardList(list: Fields): void {
  guardStream(list);
  if (Object.getPrototypeOf(list) === Object.prototype) guardTop(list);
}

/** A Node stream that fails with no listener ends the process. Its iterator still reports the error. */
function guardStream(value: Fields): void {
  if (isNodeStream(value) && value.listenerCount('error') === 0) value.on('error', ignore);
}
