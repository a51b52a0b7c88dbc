// Walks lists that are not arrays: iterables, async iterables, and the entries of objects.
import { ROWS_HEADER, SLOT } from '../wire.js';
import { type Fields, isAsyncIterable } from './fields.js';
import { type Claim, closeIterator, isDone, iterateAsync } from './iterators.js';
import type { Shape } from './plan.js';
import { putRows, rowsThatFit } from './rows.js';
import { SLICE_BYTES, type Tape } from './tape.js';

const MOST_ROWS = 256;
/** About how much output is pulled ahead from an async iterable. With more, V8 enlarges its young generation. */
const BATCH_BYTES = 16 << 10;

/** The rows that have been pulled since the engine last asked. Each is packed or traced as it arrives. */
export interface Batch {
  readonly count: number;
  hasRoom(bytes: number): boolean;
  add(row: unknown): void;
  /** The batch's tape. `cursor` has the rows that follow, unless these are the last. */
  seal(cursor: Cursor | undefined): Tape;
  /** The tape of a batch with no rows, whose list has thrown. */
  fail(error: unknown): Tape;
}

/** Makes a batch for at most this many rows. */
export type BatchMaker = (most: number) => Batch;

/** What becomes of a list's rows: they go into `batches` if that is given, and are otherwise packed by `shape`. */
export interface RowUse {
  shape: Shape;
  batches: BatchMaker | undefined;
  newTape(): Tape;
}

class PackedBatch implements Batch {
  readonly tape: Tape;
  readonly #shape: Shape;
  readonly #stride: number;
  readonly #most: number;
  readonly #header: number;
  count = 0;

  constructor({ shape, newTape }: RowUse, stride: number, most: number) {
    this.tape = newTape();
    this.#shape = shape;
    this.#stride = stride;
    this.#most = rowsThatFit(this.tape, shape, most);
    this.#header = this.tape.reserve(ROWS_HEADER + this.#most * stride);
  }

  hasRoom(bytes: number): boolean {
    return this.count < this.#most && (this.count === 0 || this.tape.expectedBytes < bytes);
  }

  /** Gives the slot of a new row. */
  addSlot(): number {
    this.tape.weight += this.#shape.rowWeight;
    return this.#header + ROWS_HEADER + this.count++ * this.#stride;
  }

  add(row: unknown): void {
    (this.#shape.rows as Shape).pack(this.tape, row, this.addSlot(), 1);
  }

  seal(cursor: Cursor | undefined): Tape {
    const continuation = cursor && ({ kind: 'cursor', value: cursor, shape: this.#shape } as const);
    putRows(this.tape, 0, this.#header, this.count, continuation, this.#stride);
    return this.tape;
  }

  fail(error: unknown): Tape {
    this.tape.putThrown(0, error);
    return this.tape;
  }
}

/** One pass over a list. */
export abstract class Cursor {
  readonly shape: Shape;
  protected readonly use: RowUse;
  /** Whether the list has ended, failed or been closed. */
  isOver = false;
  /** What it threw. That comes after the rows before it. */
  protected failure: { error: unknown } | undefined;

  constructor(use: RowUse) {
    this.shape = use.shape;
    this.use = use;
  }

  /** Stops early. */
  close(): void {
    if (this.isOver) return;
    this.isOver = true;
    this.stop();
  }

  protected abstract stop(): void;

  protected newBatch(most: number): Batch {
    return this.use.batches?.(most) ?? new PackedBatch(this.use, SLOT, most);
  }

  protected fail(error: unknown): void {
    this.isOver = true;
    this.failure = { error };
  }

  protected accept(result: IteratorResult<unknown>, batch: Batch): void {
    if (isDone(result)) this.isOver = true;
    else batch.add(result.value);
  }

  protected seal(batch: Batch): Tape {
    if (batch.count > 0 || !this.failure) return batch.seal(this.isOver && !this.failure ? undefined : this);
    return batch.fail(this.failure.error);
  }
}

/** A pass over a list whose rows are at hand. */
export abstract class SyncCursor extends Cursor {
  /** The next rows. Only the last slice may be empty. */
  abstract slice(): Tape;
}

/** A pass over an iterable. */
class IteratorCursor extends SyncCursor {
  readonly #iterator: Iterator<unknown>;

  constructor(iterator: Iterator<unknown>, use: RowUse) {
    super(use);
    this.#iterator = iterator;
  }

  slice(): Tape {
    const batch = this.newBatch(MOST_ROWS);
    try {
      while (!this.isOver && batch.hasRoom(SLICE_BYTES)) this.accept(this.#iterator.next(), batch);
    } catch (error) {
      this.fail(error);
    }
    return this.seal(batch);
  }

  protected stop(): void {
    closeIterator(this.#iterator);
  }
}

/** A pass over an object's own entries. */
class EntriesCursor extends SyncCursor {
  readonly #object: Fields;
  readonly #keys: string[];
  #next = 0;

  constructor(object: Fields, use: RowUse) {
    super(use);
    this.#object = object;
    this.#keys = Object.keys(object);
  }

  slice(): Tape {
    const batch = new PackedBatch(this.use, 2 * SLOT, this.#keys.length - this.#next);
    while (batch.hasRoom(SLICE_BYTES)) {
      const key = this.#keys[this.#next++] as string;
      const at = batch.addSlot();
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
  readonly #iterator: AsyncIterator<unknown>;
  #batch: Batch | undefined;
  /** It starts small, so that the first rows leave early, and a failed page has pulled few. */
  #batchRows = 1;
  #isPulling = false;
  /** Is told of each row, and of the end. */
  #listener: (() => void) | undefined;

  constructor(iterator: AsyncIterator<unknown>, use: RowUse) {
    super(use);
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
    this.#batch ??= this.newBatch(this.#batchRows);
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

  protected stop(): void {
    this.#listener = undefined;
    closeIterator(this.#iterator);
  }
}

/** Begins a pass over a list. */
export function openCursor(list: Fields, use: RowUse, claim: Claim): Cursor {
  if (isAsyncIterable(list)) return new AsyncCursor(iterateAsync(list, claim), use);
  const iterate = list[Symbol.iterator];
  if (typeof iterate !== 'function') return new EntriesCursor(list, use);
  const iterator = iterate.call(list);
  claim(iterator);
  return new IteratorCursor(iterator, use);
}
