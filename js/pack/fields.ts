// Reads the members of an object as templates see them.
import { Buffer } from 'node:buffer';

/** A proxy may be its own prototype. */
const MOST_PROTOTYPES = 256;

/** An object whose members are unknown. */
export type Fields = Record<string | symbol, unknown>;

/** Whether a value is an object or an array. */
export function isObject(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null;
}

/** Whether `await` would wait for an object. */
export function isThenable(value: object): value is PromiseLike<unknown> {
  return typeof (value as Fields).then === 'function';
}

/** Whether `for await` would pull from an object. */
export function isAsyncIterable(value: object): value is AsyncIterable<unknown> {
  return Symbol.asyncIterator in value && typeof value[Symbol.asyncIterator] === 'function';
}

/** An array's length as a count. A proxy may give anything, and a tape's layout must not depend on that. */
export function lengthOf(array: readonly unknown[]): number {
  const { length } = array;
  return length > 0 ? Math.floor(length) : 0;
}

/** Reads a name that `Object.prototype` has too, so that neither its members nor pollution of it show. */
function readShadowed(object: Fields, name: string): unknown {
  if (name === 'constructor' || name === '__proto__') return Object.getOwnPropertyDescriptor(object, name)?.value;
  let owner = object;
  for (let level = 0; level < MOST_PROTOTYPES && owner !== null && owner !== Object.prototype; level++) {
    if (Object.hasOwn(owner, name)) return object[name];
    owner = Object.getPrototypeOf(owner);
  }
  return undefined;
}

/** Reads a field. */
export function readField(object: Fields, name: string): unknown {
  return name in Object.prototype ? readShadowed(object, name) : object[name];
}

/** What an object's `toJSON` gives, if it has one and that is a scalar. */
export function plainOf(object: Fields): unknown {
  const { toJSON } = object;
  // A Buffer's gives an object, and would first copy every byte into an array.
  if (typeof toJSON !== 'function' || toJSON === Buffer.prototype.toJSON) return undefined;
  const plain: unknown = toJSON.call(object);
  return isObject(plain) || typeof plain === 'function' || typeof plain === 'symbol' ? undefined : plain;
}
