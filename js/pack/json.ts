// Writes a value as `JSON.stringify` would, but with exact big integers, and waiting for promises.
import { problem } from '../error.js';
import { type Fields, isObject, isThenable } from './fields.js';

const MOST_LEVELS = 256;

/** Text, or where a promise stands, the way to get it. Nothing is awaited until that is called. */
export type JsonText = string | (() => Promise<string>);

/** What to make of the parts of a value that are not at hand. */
export interface JsonPolicy {
  /** Starts a thenable. */
  start(thenable: PromiseLike<unknown>): Promise<unknown>;
  /** What to write in the place of a thenable or an async iterable. */
  replace?(later: object): unknown;
  /** Whether a member whose getter throws is left out. */
  omitsFailures?: boolean;
}

/** Is given a value's text, or the empty string for a value that JSON leaves out. */
type Finish = (text: string) => string;

const orNull: Finish = (text) => text || 'null';

async function awaitText(text: JsonText): Promise<string> {
  return typeof text === 'string' ? text : text();
}

function join(open: string, parts: JsonText[], close: string): JsonText {
  const wrap = (texts: JsonText[]) => open + texts.filter((text) => text !== '').join(',') + close;
  if (parts.every((part) => typeof part === 'string')) return wrap(parts);
  return () => Promise.all(parts.map(awaitText)).then(wrap);
}

function isBoxed(value: object): boolean {
  return value instanceof String || value instanceof Number || value instanceof Boolean;
}

class JsonWriter {
  readonly #policy: JsonPolicy;
  readonly #parents: object[];

  constructor(policy: JsonPolicy, parents: object[]) {
    this.#policy = policy;
    this.#parents = parents;
  }

  value(found: unknown, key: string, finish: Finish): JsonText {
    const isLater = isObject(found) && (Symbol.asyncIterator in found || isThenable(found));
    if (found instanceof Promise) Promise.prototype.then.call(found, undefined, () => {});
    const given = isLater && this.#policy.replace ? this.#policy.replace(found) : found;
    if (isObject(given) && isThenable(given)) {
      const later = new JsonWriter(this.#policy, [...this.#parents]);
      return async () => awaitText(later.value(await this.#policy.start(given), key, finish));
    }
    const value = isObject(given) && typeof given.toJSON === 'function' ? given.toJSON(key) : given;
    if (typeof value === 'bigint') return finish(String(value));
    if (!isObject(value) || isBoxed(value)) return finish(JSON.stringify(value) ?? '');
    const text = this.#object(value);
    return typeof text === 'string' ? finish(text) : () => text().then(finish);
  }

  #member(object: Fields, key: string, finish: Finish): JsonText {
    let value: unknown;
    try {
      value = object[key];
    } catch (error) {
      if (!this.#policy.omitsFailures) throw error;
    }
    return this.value(value, key, finish);
  }

  #object(object: Fields): JsonText {
    this.#check(object);
    this.#parents.push(object);
    const item = (_: unknown, index: number) => this.#member(object, String(index), orNull);
    const entry = (key: string) => this.#member(object, key, (text) => text && `${JSON.stringify(key)}:${text}`);
    const text = Array.isArray(object)
      ? join('[', Array.from({ length: object.length }, item), ']')
      : join('{', Object.keys(object).map(entry), '}');
    this.#parents.pop();
    return text;
  }

  #check(object: object): void {
    if (this.#parents.includes(object)) {
      throw problem(
        'invalid-state',
        'a value that contains itself cannot be written as JSON',
        'write its fields instead',
      );
    }
    if (this.#parents.length === MOST_LEVELS) {
      throw problem('limit-exceeded', 'a value is nested deeper than the limit of 256 levels', 'flatten the data');
    }
    if (Symbol.asyncIterator in object) {
      throw problem('invalid-state', 'an async iterable cannot be written as JSON', 'loop over it instead');
    }
  }
}

/** The JSON of a value. It is empty if JSON would leave the value out. */
export function toJsonText(value: unknown, policy: JsonPolicy): JsonText {
  return new JsonWriter(policy, []).value(value, '', (text) => text);
}
