// Writes a value as `JSON.stringify` would, but with exact big integers, and waiting for promises.
import { problem } from '../error.js';
import { type Fields, isObject, isThenable } from './fields.js';

const MOST_LEVELS = 256;

/** Text, or where a promise stands, the way to get it. Nothing is awaited until that is called. */
export type JsonText = string | (() => Promise<string>);

/** Waits for JSON text. */
export async function awaitJson(text: JsonText): Promise<string> {
  return typeof text === 'string' ? text : text();
}

function join(open: string, parts: JsonText[], close: string): JsonText {
  const wrap = (texts: JsonText[]) => open + texts.filter((text) => text !== '').join(',') + close;
  if (parts.every((part) => typeof part === 'string')) return wrap(parts);
  return () => Promise.all(parts.map(awaitJson)).then(wrap);
}

/** `finish` is given the empty string for a value that JSON leaves out. */
function write(given: unknown, key: string, parents: object[], finish: (text: string) => string): JsonText {
  if (isObject(given) && isThenable(given)) {
    const above = [...parents];
    if (given instanceof Promise) Promise.prototype.then.call(given, undefined, () => {});
    return async () => awaitJson(write(await given, key, above, finish));
  }
  const value = isObject(given) && typeof given.toJSON === 'function' ? given.toJSON(key) : given;
  if (typeof value === 'bigint') return finish(String(value));
  if (!isObject(value) || isBoxed(value)) return finish(JSON.stringify(value) ?? '');
  const text = writeObject(value, parents);
  return typeof text === 'string' ? finish(text) : () => text().then(finish);
}

function isBoxed(value: object): boolean {
  return value instanceof String || value instanceof Number || value instanceof Boolean;
}

const orNull = (text: string) => text || 'null';

function writeObject(object: Fields, parents: object[]): JsonText {
  if (parents.includes(object)) {
    throw problem(
      'invalid-state',
      'a value that contains itself cannot be written as JSON',
      'write its fields instead',
    );
  }
  if (parents.length === MOST_LEVELS) {
    throw problem('limit-exceeded', 'a value is nested deeper than the limit of 256 levels', 'flatten the data');
  }
  if (Symbol.asyncIterator in object) {
    throw problem('invalid-state', 'an async iterable cannot be written as JSON', 'loop over it instead');
  }
  parents.push(object);
  const item = (value: unknown, index: number) => write(value, String(index), parents, orNull);
  const entry = (key: string) => write(object[key], key, parents, (text) => text && `${JSON.stringify(key)}:${text}`);
  const text = Array.isArray(object)
    ? join('[', Array.from(object, item), ']')
    : join('{', Object.keys(object).map(entry), '}');
  parents.pop();
  return text;
}

/** The JSON of a value. */
export function toJsonText(value: unknown): JsonText {
  return write(value, '', [], orNull);
}
