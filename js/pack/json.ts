// Writes a value as `JSON.stringify` would, but with exact big integers, and waiting for promises.
import { Buffer } from 'node:buffer';
import { isTypedArray } from 'node:util/types';
import { problem } from '../error.js';
import { MOST_LEVELS } from '../wire.js';
import { type Fields, isAsyncIterable, isObject, isThenable, lengthOf } from './fields.js';
import { guardPromise } from './guard.js';

/** A sparse array, or an object that is held many times over, is small, but its JSON could fill the heap. */
export const MOST_VALUES = 10_000_000;
const MOST_CHARACTERS = 256 << 20;

/** Text, or where a promise stands, the way to get it. Nothing is awaited until that is called. */
type JsonText = string | (() => Promise<string>);

/** What to make of the parts of a value that are not at hand. */
export interface JsonPolicy {
  /** Starts a thenable. */
  start(thenable: PromiseLike<unknown>): Promise<unknown>;
  /** What to write in the place of a thenable or an async iterable. */
  replace(later: object): unknown;
  /** Whether a member whose getter throws is left out. */
  omitsFailures: boolean;
}

/** Strings that have none of these characters are their own JSON, in quotes. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: JSON escapes them
const NEEDS_ESCAPES = /["\\\x00-\x1f\ud800-\udfff]/;

function quoted(text: string): string {
  return NEEDS_ESCAPES.test(text) ? JSON.stringify(text) : `"${text}"`;
}

async function awaitText(text: JsonText): Promise<string> {
  return typeof text === 'string' ? text : text();
}

/** Collects the members of an array or an object. The text of a value that JSON leaves out is the empty string. */
class Joiner {
  #text = '';
  /** The members from the first that has to wait. */
  #later: [key: string | undefined, text: JsonText][] | undefined;

  /** An array's items have no key. */
  add(key: string | undefined, text: JsonText): void {
    if (this.#later || typeof text !== 'string') {
      this.#later ??= [];
      this.#later.push([key, text]);
    } else {
      this.#append(key, text);
    }
  }

  #append(key: string | undefined, text: string): void {
    if (key !== undefined && text === '') return;
    const member = key === undefined ? text || 'null' : `${quoted(key)}:${text}`;
    this.#text += this.#text === '' ? member : `,${member}`;
  }

  finish(open: string, close: string): JsonText {
    const later = this.#later;
    if (!later) return open + this.#text + close;
    return async () => {
      const texts = await Promise.all(later.map(([, text]) => awaitText(text)));
      for (const [index, [key]] of later.entries()) this.#append(key, texts[index] as string);
      return open + this.#text + close;
    };
  }
}

function isBoxed(value: object): boolean {
  return value instanceof String || value instanceof Number || value instanceof Boolean;
}

/** What is left of the limits on one value's JSON. Each part is paid for before it is made. */
class Allowance {
  #values = MOST_VALUES;
  #characters = MOST_CHARACTERS;

  /** Throws unless there is room for this many more values. */
  expect(count: number): void {
    if (count > this.#values) throw tooLarge('10,000,000 values');
  }

  spendValues(count: number): void {
    this.expect(count);
    this.#values -= count;
  }

  spendText(text: string): void {
    this.#characters -= text.length;
    if (this.#characters < 0) throw tooLarge('256 MiB of text');
  }
}

function tooLarge(limit: string): Error {
  const message = `a value that is written as JSON is larger than the limit of ${limit}`;
  return problem('limit-exceeded', message, 'loop over it, or write only the part that is needed');
}

class JsonWriter {
  /** Most values hold no promise, so the policy is made only when it is needed. */
  readonly #policy: () => JsonPolicy;
  readonly #allowance: Allowance;
  readonly #parents: object[];

  constructor(policy: () => JsonPolicy, allowance: Allowance, parents: object[]) {
    this.#allowance = allowance;
    this.#policy = policy;
    this.#parents = parents;
  }

  value(found: unknown, key: string | number): JsonText {
    let value = found;
    if (isObject(value) && (isAsyncIterable(value) || isThenable(value))) {
      guardPromise(value);
      value = this.#policy().replace(value);
      if (isObject(value) && isThenable(value)) return this.#later(value, key);
    }
    if (isObject(value)) value = this.#plain(value, String(key));
    if (typeof value === 'string') {
      this.#allowance.spendText(value);
      return quoted(value);
    }
    if (typeof value === 'bigint') return String(value);
    return isObject(value) && !isBoxed(value) ? this.#object(value) : (JSON.stringify(value) ?? '');
  }

  #later(thenable: PromiseLike<unknown>, key: string | number): JsonText {
    const later = new JsonWriter(this.#policy, this.#allowance, [...this.#parents]);
    return async () => awaitText(later.value(await this.#policy().start(thenable), key));
  }

  #plain(object: Fields, key: string): unknown {
    const { toJSON } = object;
    if (toJSON === Buffer.prototype.toJSON) this.#allowance.expect(object.length as number);
    return typeof toJSON === 'function' ? toJSON.call(object, key) : object;
  }

  #member(object: Fields, key: string | number): JsonText {
    let value: unknown;
    try {
      value = object[key];
    } catch (error) {
      if (!this.#policy().omitsFailures) throw error;
    }
    return this.value(value, key);
  }

  #object(object: Fields): JsonText {
    this.#check(object);
    this.#parents.push(object);
    const text = Array.isArray(object) ? this.#items(object) : this.#entries(object);
    this.#parents.pop();
    return text;
  }

  #items(array: Fields & unknown[]): JsonText {
    const length = lengthOf(array);
    this.#allowance.spendValues(length);
    const joiner = new Joiner();
    for (let index = 0; index < length; index++) joiner.add(undefined, this.#member(array, index));
    return joiner.finish('[', ']');
  }

  #entries(object: Fields): JsonText {
    if (ArrayBuffer.isView(object) && isTypedArray(object)) this.#allowance.expect(object.length);
    const keys = Object.keys(object);
    this.#allowance.spendValues(keys.length);
    const joiner = new Joiner();
    for (const key of keys) {
      this.#allowance.spendText(key);
      joiner.add(key, this.#member(object, key));
    }
    return joiner.finish('{', '}');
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
    if (isAsyncIterable(object)) {
      throw problem('invalid-state', 'an async iterable cannot be written as JSON', 'loop over it instead');
    }
  }
}

/** The JSON of a value. It is empty if JSON would leave the value out. */
export function toJsonText(value: unknown, policy: () => JsonPolicy): JsonText {
  return new JsonWriter(policy, new Allowance(), []).value(value, '');
}
