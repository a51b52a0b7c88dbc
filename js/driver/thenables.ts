// The promises and other thenables that one render has reached, and the async iterables that it awaits whole.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { isThenable } from '../pack/fields.js';
import { closeIterator, isDone, iterateAsync } from '../pack/iterators.js';
import { type JsonPolicy, MOST_VALUES } from '../pack/json.js';

/** Rows that are at hand arrive as microtasks, which would keep the event loop from everything else. */
const ROWS_IN_A_TURN = 1024;

/** The kind of response whose state for the browser a value is for, if it is not for the page's own markup. */
export type SentIn = 'page' | 'partial' | undefined;

/** What a thenable gave, or what it was rejected with. */
export interface Outcome {
  isFailure: boolean;
  value: unknown;
}

/** A thenable that calls `start` only when something waits for it. */
export function lazily<Value>(start: () => Promise<Value>): PromiseLike<Value> {
  // biome-ignore lint/suspicious/noThenProperty: being a thenable is its purpose
  return { then: (fulfil, reject) => start().then(fulfil, reject) };
}

/** Starts thenables, and remembers what they gave. */
export class Thenables {
  readonly #started = new WeakMap<object, Promise<unknown>>();
  readonly #outcomes = new WeakMap<object, Outcome>();
  /** The iterators whose rows are being collected. */
  readonly #open = new Set<AsyncIterator<unknown>>();
  #isClosed = false;

  /** Starts a thenable, once however often the output reaches it. */
  start(thenable: PromiseLike<unknown>): Promise<unknown> {
    let promise = this.#started.get(thenable);
    if (!promise) {
      promise = Promise.resolve(thenable).then(
        (value) => {
          this.#outcomes.set(thenable, { isFailure: false, value });
          return value;
        },
        (error) => {
          this.#outcomes.set(thenable, { isFailure: true, value: error });
          throw error;
        },
      );
      this.#started.set(thenable, promise);
    }
    return promise;
  }

  isStarted(thenable: object): boolean {
    return this.#started.has(thenable);
  }

  /** How a thenable has settled, if the render has started it. */
  outcomeOf(thenable: object): Outcome | undefined {
    return this.#outcomes.get(thenable);
  }

  /** What a thenable gave, if the output has waited for it. */
  resultOf(thenable: object): unknown {
    const outcome = this.#outcomes.get(thenable);
    return outcome?.isFailure ? undefined : outcome?.value;
  }

  /** How a value is written as JSON: in the page's own markup, or in the browser's state. */
  policy(sentIn: SentIn): JsonPolicy {
    const start = (thenable: PromiseLike<unknown>) => this.start(thenable);
    if (sentIn === 'page') return { start, replace: (later) => this.resultOf(later), omitsFailures: true };
    if (sentIn === undefined) return { start, replace: (later) => later, omitsFailures: false };
    const replace = (later: object) =>
      isThenable(later) ? later : lazily(() => this.collect(later as AsyncIterable<unknown>));
    return { start, replace, omitsFailures: false };
  }

  /** Stops collecting rows, because the render has ended. */
  close(): void {
    this.#isClosed = true;
    for (const iterator of this.#open) this.#stop(iterator);
  }

  /** The rows of an async iterable. It stops at one row more than JSON may have, so that writing them fails. */
  async collect(iterable: AsyncIterable<unknown>): Promise<unknown[]> {
    const rows: unknown[] = [];
    if (this.#isClosed) return rows;
    const iterator = iterateAsync(iterable);
    this.#open.add(iterator);
    try {
      while (this.#open.has(iterator)) {
        const result = await iterator.next();
        if (isDone(result)) break;
        if (rows.push(result.value) % ROWS_IN_A_TURN === 0) await nextTurn();
        if (rows.length > MOST_VALUES) this.#stop(iterator);
      }
    } finally {
      this.#open.delete(iterator);
    }
    return rows;
  }

  #stop(iterator: AsyncIterator<unknown>): void {
    if (this.#open.delete(iterator)) closeIterator(iterator);
  }
}
