// Walks lists that are not arrays: iterables, async iterables, and the entries of objects.
import type { Fields } from './fields.js';
import { isNodeStream } from './guard.js';
import type { Shape } from './plan.js';
import { putRows, ROWS_HEADER, rowsThatFit, SLICE_BYTES } from './rows.js';
import { SLOT, Tape } from './tape.js';

/** A pulled row is packed at once, so it may be the same object as the next. */
const MOST_ROWS = 256;
/** About how much output is pulled ahead from an async iterable. */
const BATCH_BYTES = 32 << 10;

const ignore = () => {};

/** The rows that have been pulled since the engine last asked. */
class Batch {
  readonly tape = Tape.take();
  readonly #shape: Shape;
  readonly #stride: number;
  readonly #most: number;
  readonly #header: number;
  count = 0;

  constructor(shape: Shape, stride: number, most: number) {
    this.#shape = shape;
    this.#stride = stride;
    this.#most = rowsThatFit(this.tape, shape, most);
    this.#header = this.tape.reserve(ROWS_HEADER + this.#most * stride);
  }

  hasRoom(bytes: number): boolean {
    return this.count < this.#most && (this.count === 0 || this.tape.expectedBytes < bytes);
  }

  /** Gives the slot of a new row. */
  add(): number {
    this.tape.weight += this.#shape.rowWeight;
    return this.#header + ROWS_HEADER + this.count++ * this.#stride;
  }

  seal(cursor: Cursor | undefined): Tape {
    const continuation = cursor && ({ kind: 'cursor', value: cursor, shape: this.#shape } as const);
    putRows(this.tape, 0, this.#header, this.count, continuation, this.#stride);
    return this.tape;
  }
}

/** One pass over a list. */
export abstract class Cursor {
  readonly shape: Shape;
  /** Whether the list has ended, failed or been closed. */
  isOver = false;
  /** What it threw. That comes after the rows before it. */
  protected failure: { error: unknown } | undefined;

  constructor(shape: Shape) {
    this.shape = shape;
  }

  /** Stops early. A failure to clean up is not the page's failure. */
  close(): void {
    if (this.isOver) return;
    this.isOver = true;
    try {
      Promise.resolve(this.stop()).catch(ignore);
    } catch {}
  }

  protected abstract stop(): unknown;

  protected fail(error: unknown): void {
    this.isOver = true;
    this.failure = { error };
  }

  protected accept(result: IteratorResult<unknown>, batch: Batch): void {
    if (result.done) this.isOver = true;
    else (this.shape.rows as Shape).pack(batch.tape, result.value, batch.add(), 1);
  }

  protected seal(batch: Batch): Tape {
    if (batch.count > 0 || !this.failure) return batch.seal(this.isOver && !this.failure ? undefined : this);
    batch.tape.putThrown(0, this.failure.error);
    return batch.tape;
  }
}

/** A pass over a list whose rows are at hand. */
export abstract class SyncCursor extends Cursor {
  /** The next rows. Only the last slice may be empty. */
  abstract slice(): Tape;
}

/** A pass over an iterable. */
export class IteratorCursor extends SyncCursor {
  readonly #iterator: Iterator<unknown>;

  constructor(iterator: Iterator<unknown>, shape: Shape) {
    super(shape);
    this.#iterator = iterator;
  }

  slice(): Tape {
    const batch = new Batch(this.shape, SLOT, MOST_ROWS);
    try {
      while (!this.isOver && batch.hasRoom(SLICE_BYTES)) this.accept(this.#iterator.next(), batch);
    } catch (error) {
      this.fail(error);
    }
    return this.seal(batch);
  }

  protected stop(): unknown {
    return this.#iterator.return?.();
  }
}

/** A pass over an object's own entries. */
export class EntriesCursor extends SyncCursor {
  readonly #object: Fields;
  readonly #keys: string[];
  #next = 0;

  constructor(object: Fields, shape: Shape) {
    super(shape);
    this.#object = object;
    this.#keys = Object.keys(object);
  }

  slice(): Tape {
    const batch = new Batch(this.shape, 2 * SLOT, this.#keys.length - this.#next);
    while (batch.hasRoom(SLICE_BYTES)) {
      const key = this.#keys[this.#next++] as string;
      const at = batch.add();
      batch.tape.putText(at + SLOT, key);
      try {
        (this.shape.rows as Shape).pack(batch.tape, this.#object[key], at, 1);
      } catch (error) {
        batch.tape.putThrown(at, error);
      }
    }
    this.isOver = this.#next === this.#keys.length;
    return this.seal(batch);
  }

  protected stop(): void {}
}

/** A pass over an async iterable. It pulls only while the engine is waiting for rows. */
export class AsyncCursor extends Cursor {
  readonly #source: object;
  readonly #iterator: AsyncIterator<unknown>;
  #batch: Batch | undefined;
  /** It starts small, so that the first rows leave early, and a failed page has pulled few. */
  #batchRows = 1;
  #isPulling = false;
  /** Is told of each row, and of the end. */
  #listener: (() => void) | undefined;

  constructor(source: object, iterator: AsyncIterator<unknown>, shape: Shape) {
    super(shape);
    this.#source = source;
    this.#iterator = iterator;
  }

  /** Whether `slice` has something to give. */
  get isReady(): boolean {
    return this.isOver || (this.#batch?.count ?? 0) > 0;
  }

  /** Whether waiting could bring no more. */
  get isFull(): boolean {
    return this.isOver || this.#batch?.hasRoom(BATCH_BYTES) === false;
  }

  /** Pulls rows until the batch is full or is taken. */
  pull(listener: () => void): void {
    this.#listener = listener;
    if (!this.#isPulling) void this.#pullRows();
  }

  async #pullRows(): Promise<void> {
    this.#isPulling = true;
    while (this.#listener && !this.isFull) {
      try {
        const result = await this.#iterator.next();
        if (!this.isOver) this.accept(result, this.#currentBatch());
      } catch (error) {
        this.fail(error);
      }
      this.#listener?.();
    }
    this.#isPulling = false;
  }

  #currentBatch(): Batch {
    this.#batch ??= new Batch(this.shape, SLOT, this.#batchRows);
    return this.#batch;
  }

  /** The rows that have arrived. */
  slice(): Tape {
    const batch = this.#currentBatch();
    this.#batch = undefined;
    this.#listener = undefined;
    this.#batchRows = Math.min(2 * this.#batchRows, MOST_ROWS);
    return this.seal(batch);
  }

  protected stop(): unknown {
    this.#listener = undefined;
    // The iterator of a stream would first wait for a read that may never end.
    if (isNodeStream(this.#source)) this.#source.destroy?.();
    return this.#iterator.return?.();
  }
}

/** Reads a web stream so that stopping cancels it at once, even during a read. */
function readerOf(stream: ReadableStream<unknown>): AsyncIterator<unknown> {
  const reader = stream.getReader();
  return {
    next: () => reader.read() as Promise<IteratorResult<unknown>>,
    return: () => reader.cancel().then(() => ({ done: true, value: undefined })),
  };
}

/** Begins a pass over a list. `claim` is given what can be passed over only once. */
export function openCursor(list: Fields, shape: Shape, claim: (oneShot: object) => void): Cursor {
  if (list instanceof ReadableStream) {
    claim(list);
    return new AsyncCursor(list, readerOf(list), shape);
  }
  const isAsync = Symbol.asyncIterator in list;
  const iterate = list[isAsync ? Symbol.asyncIterator : Symbol.iterator];
  if (typeof iterate !== 'function') return new EntriesCursor(list, shape);
  if (isNodeStream(list)) claim(list);
  const iterator = iterate.call(list);
  claim(iterator);
  return isAsync ? new AsyncCursor(list, iterator, shape) : new IteratorCursor(iterator, shape);
}
