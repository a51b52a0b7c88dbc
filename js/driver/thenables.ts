// The promises and other thenables that one render has reached.
import { isThenable } from '../pack/fields.js';
import type { JsonPolicy } from '../pack/json.js';

/** A thenable that calls `start` only when something waits for it. */
export function lazily<Value>(start: () => Promise<Value>): PromiseLike<Value> {
  // biome-ignore lint/suspicious/noThenProperty: being a thenable is its purpose
  return { then: (fulfil, reject) => start().then(fulfil, reject) };
}

async function collect(iterable: AsyncIterable<unknown>): Promise<unknown[]> {
  const rows = [];
  for await (const row of iterable) rows.push(row);
  return rows;
}

/** Starts thenables, and remembers what they gave. */
export class Thenables {
  readonly #started = new WeakMap<object, Promise<unknown>>();
  readonly #fulfilled = new WeakMap<object, unknown>();

  /** Starts a thenable, once however often the output reaches it. */
  start(thenable: PromiseLike<unknown>): Promise<unknown> {
    let promise = this.#started.get(thenable);
    if (!promise) {
      promise = Promise.resolve(thenable).then((value) => {
        this.#fulfilled.set(thenable, value);
        return value;
      });
      this.#started.set(thenable, promise);
    }
    return promise;
  }

  /** What a thenable gave, if the output has waited for it. */
  resultOf(thenable: object): unknown {
    return this.#fulfilled.get(thenable);
  }

  /** How a value is written as JSON: in the page's own markup, or in the browser's state. */
  policy(sentIn: 'page' | 'partial' | undefined): JsonPolicy {
    const start = (thenable: PromiseLike<unknown>) => this.start(thenable);
    if (sentIn === 'page') return { start, replace: (later) => this.resultOf(later), omitsFailures: true };
    if (sentIn === undefined) return { start };
    const replace = (later: object) =>
      isThenable(later) ? later : lazily(() => collect(later as AsyncIterable<unknown>));
    return { start, replace };
  }
}
