// Keeps the rows of a cursor that a tracer loops over, because the browser's state needs them again.
import { type Fields, isAsyncIterable } from '../pack/fields.js';
import { type Claim, closeIterator, isDone, iterateAsync } from '../pack/iterators.js';

const END = { done: true, value: undefined } as const;

/** A list that is read once, and can be looped over any number of times. */
export class KeptRows {
  /** The rows that have been read so far. */
  readonly rows: unknown[] = [];
  isComplete = false;
  /** What to loop over instead of the list. It is async if the list is. */
  readonly replay: Fields;
  readonly #list: Fields;
  readonly #claim: Claim;
  readonly #isAsync: boolean;
  #source: Iterator<unknown> | AsyncIterator<unknown> | undefined;
  #failure: { error: unknown } | undefined;
  #pulling: Promise<void> | undefined;

  constructor(list: Fields, claim: Claim) {
    this.#list = list;
    this.#claim = claim;
    this.#isAsync = isAsyncIterable(list);
    this.replay = { [this.#isAsync ? Symbol.asyncIterator : Symbol.iterator]: () => this.#pass() };
  }

  /** Stops the list early, because the render has ended. */
  close(): void {
    if (this.#source && !this.isComplete && !this.#failure) closeIterator(this.#source);
    this.#source = undefined;
    this.isComplete = true;
  }

  #pass(): { next(): unknown } {
    let index = 0;
    const next = (): unknown => {
      if (index < this.rows.length) return { done: false, value: this.rows[index++] };
      if (this.#failure) throw this.#failure.error;
      if (this.isComplete) return END;
      if (!this.#isAsync) {
        this.#pullNow();
        return next();
      }
      this.#pulling ??= this.#pull().finally(() => {
        this.#pulling = undefined;
      });
      return this.#pulling.then(next);
    };
    return { next };
  }

  #pullNow(): void {
    try {
      if (!this.#source) {
        const iterator = (this.#list as unknown as Iterable<unknown>)[Symbol.iterator]();
        this.#claim(iterator);
        this.#source = iterator;
      }
      this.#accept(this.#source.next() as IteratorResult<unknown>);
    } catch (error) {
      this.#failure = { error };
    }
  }

  async #pull(): Promise<void> {
    try {
      this.#source ??= iterateAsync(this.#list as unknown as AsyncIterable<unknown>, this.#claim);
      this.#accept(await this.#source.next());
    } catch (error) {
      this.#failure = { error };
    }
  }

  #accept(result: IteratorResult<unknown>): void {
    if (isDone(result)) this.isComplete = true;
    else this.rows.push(result.value);
  }
}
