// Keeps the state's failures from ending the process before the output reaches them, or if it never does.
//
// Nothing here runs the user's code: no getter, and no `then` but that of a native promise.
import { type Fields, isObject } from './fields.js';
import type { Shape } from './plan.js';
import { MOST_DEPTH } from './tape.js';

type Seen = Map<Shape, Set<object>>;

const MANY_FIELDS = 16;
const MOST_OBJECTS = 4096;

const ignore = () => {};

function ownData(object: object, name: string): unknown {
  return Object.getOwnPropertyDescriptor(object, name)?.value;
}

/** A subclass may be lazy, and start its work in `then`, so its own method is not called. */
function whenFulfilled(promise: Promise<unknown>, use: (value: unknown) => void): void {
  Promise.prototype.then.call(promise, use, ignore).then(undefined, ignore);
}

/** Guards what a value that is written as JSON holds, nearest first. */
function guardAll(value: unknown): void {
  const objects = new Set(isObject(value) ? [value] : []);
  for (const object of objects) {
    if (object instanceof Promise) whenFulfilled(object, guardAll);
    if (objects.size > MOST_OBJECTS || ArrayBuffer.isView(object)) continue;
    for (const name of Array.isArray(object) && object.length > MOST_OBJECTS ? [] : Object.keys(object)) {
      const inner = ownData(object, name);
      if (isObject(inner)) objects.add(inner);
    }
  }
}

/** Follows the fields of a shape, but not its rows. */
function guardPaths(value: unknown, shape: Shape, seen: Seen, depth: number): void {
  if (!isObject(value) || depth > MOST_DEPTH) return;
  const objects = seen.get(shape) ?? new Set();
  if (objects.has(value)) return;
  seen.set(shape, objects.add(value));
  if (value instanceof Promise) {
    whenFulfilled(value, (fulfilled) => guardPaths(fulfilled, shape, seen, depth));
    return;
  }
  if (shape.rows) guardStream(value);
  if (shape.whole) guardAll(value);
  const { fields } = shape;
  // The shape of a state may have the fields of hundreds of routes.
  for (const name of fields.size > MANY_FIELDS && !Array.isArray(value) ? Object.keys(value) : fields.keys()) {
    const inner = fields.get(name);
    if (inner) guardPaths(ownData(value, name), inner, seen, depth + 1);
  }
}

/** Guards a promise, and those that are read from what it gives. */
export function guardPromise(value: object, shape: Shape): void {
  if (value instanceof Promise) guardPaths(value, shape, new Map(), 0);
}

/** A Node stream that fails with no listener ends the process. Its iterator still reports the error. */
export function guardStream(value: Fields): void {
  if (isNodeStream(value) && value.listenerCount('error') === 0) value.on('error', ignore);
}

/** Whether an object is a readable Node stream. */
export function isNodeStream(value: object): value is NodeJS.ReadableStream & { destroy?(): void } {
  return Symbol.asyncIterator in value && 'pipe' in value && 'listenerCount' in value;
}

/** Guards the promises at the top of a state, or given its shape, those on the paths that it names. */
export function guardPromises(state: unknown, shape?: Shape): void {
  if (!isObject(state)) return;
  try {
    if (shape) guardPaths(state, shape, new Map(), 0);
    else if (state instanceof Promise) whenFulfilled(state, guardPromises);
    else guardKeys(state);
  } catch {
    // A proxy that throws will throw again when it is packed, where the error has a place.
  }
}

/** Guards the promises at the top of a state that packing it with this shape will not meet. */
export function guardUnread(state: unknown, shape: Shape): void {
  if (!isObject(state)) return;
  try {
    if (state instanceof Promise) whenFulfilled(state, guardPromises);
    else guardKeys(state, shape.fields);
  } catch {
    // As above.
  }
}

function guardKeys(state: object, except?: ReadonlyMap<string, Shape>): void {
  if (Array.isArray(state) || ArrayBuffer.isView(state)) return;
  for (const name in state) {
    const value = except?.has(name) ? undefined : ownData(state, name);
    if (value instanceof Promise) whenFulfilled(value, ignore);
  }
}
