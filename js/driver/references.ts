// Keeps what a render's tapes left out, and packs or traces it when the engine asks.
import type { Kept, SourcePlace } from '../addon.js';
import { problem } from '../error.js';
import { AsyncCursor, type BatchMaker, type Cursor, openCursor, type SyncCursor } from '../pack/cursor.js';
import { type Fields, isAsyncIterable, isObject } from '../pack/fields.js';
import type { Claim } from '../pack/iterators.js';
import { toJsonText } from '../pack/json.js';
import type { Shape } from '../pack/plan.js';
import { packArray } from '../pack/rows.js';
import { type Reference, Tape } from '../pack/tape.js';
import { SharedReads } from './shared-reads.js';
import { lazily, type SentIn, Thenables } from './thenables.js';

/** An answer that is not at hand. Nothing is started until the driver begins to wait for it. */
export type Later =
  /** With `resume`, that gives the answer once the promise has settled. Without, the promise's value is the answer. */
  | { kind: 'promise'; shape: Shape; promise: PromiseLike<unknown>; resume: (() => Tape) | undefined }
  | { kind: 'rows'; shape: Shape; cursor: AsyncCursor };

/** A tape that fails whatever reaches it. */
export function packThrown(error: unknown): Tape {
  const tape = new Tape(undefined);
  tape.putThrown(0, error);
  return tape;
}

/** The references of one render's tapes. */
export class References {
  isClosed = false;
  /** The expression and place that the render is at, or that an instruction has, for a message. */
  readonly #place: (address: number | undefined) => SourcePlace;
  readonly #byTape = new Map<number, Reference[]>();
  /** Each cursor that is open, with the id of the tape that continues it, unless it is being read. */
  readonly #cursors = new Map<Cursor, number | undefined>();
  #claimed: WeakSet<object> | undefined;
  #thenables: Thenables | undefined;
  #reads: SharedReads | undefined;
  #lastId = 0;

  constructor(place: (address: number | undefined) => SourcePlace) {
    this.#place = place;
  }

  get thenables(): Thenables {
    this.#thenables ??= new Thenables();
    return this.#thenables;
  }

  get reads(): SharedReads {
    this.#reads ??= new SharedReads();
    return this.#reads;
  }

  /** An empty tape for this render. */
  newTape(): Tape {
    return new Tape(this.#reads?.members);
  }

  /** A tape of one value. */
  pack(value: unknown, shape: Shape): Tape {
    const tape = this.newTape();
    shape.pack(tape, value, 0, 0);
    return tape;
  }

  /** Keeps a tape's references, and gives its id. */
  keep(references: Reference[]): number {
    const id = ++this.#lastId;
    this.#byTape.set(id, references);
    const last = references.at(-1);
    if (last?.kind === 'cursor') this.#cursors.set(last.value, id);
    return id;
  }

  /** Lets go of a tape that nothing reads any more. A loop that had not finished with it has stopped. */
  release(id: number): void {
    const last = this.#byTape.get(id)?.at(-1);
    this.#byTape.delete(id);
    if (last?.kind === 'cursor' && this.#cursors.get(last.value) === id) this.#forget(last.value);
  }

  /** Closes a cursor, unless it is over. */
  #forget(cursor: Cursor): void {
    this.#cursors.delete(cursor);
    cursor.close();
  }

  /** Closes every iterator. */
  close(): void {
    this.isClosed = true;
    for (const cursor of this.#cursors.keys()) this.#forget(cursor);
    this.#thenables?.close();
    this.#reads?.close();
    this.#byTape.clear();
  }

  get([tape, index]: Kept): Reference {
    return this.#byTape.get(tape)?.[index] as Reference;
  }

  /** The answer to a question. What the user's code throws goes on the tape, where a catch can absorb it. */
  answer(kept: Kept, sentIn: SentIn): Tape | Later {
    try {
      return this.#resolve(kept, sentIn);
    } catch (error) {
      return packThrown(error);
    }
  }

  /** The state in a page has only what the output has waited for. */
  #resolve(kept: Kept, sentIn: SentIn): Tape | Later {
    const reference = this.get(kept);
    switch (reference.kind) {
      case 'thrown':
        return packThrown(reference.value);
      case 'gap':
        return reference.value.open();
      case 'value':
        return this.pack(reference.value, reference.shape);
      case 'pending':
        return this.pack(reference.value(), reference.shape);
      case 'promise':
        if (sentIn === 'page') return this.pack(this.thenables.resultOf(reference.value), reference.shape);
        return { kind: 'promise', shape: reference.shape, promise: reference.value, resume: undefined };
      case 'whole':
        return this.#packJson(reference.value, reference.shape, sentIn);
      case 'array': {
        const tape = this.newTape();
        packArray(tape, reference.value, reference.shape, reference.from, 0, 1);
        return tape;
      }
      case 'list':
        return this.#open(reference.value, reference.shape, reference.batches, sentIn);
      case 'cursor':
        if (sentIn === 'page' && reference.value instanceof AsyncCursor) return this.pack(undefined, reference.shape);
        return this.#advance(reference.value, kept[0]);
    }
  }

  #packJson(value: object, shape: Shape, sentIn: SentIn): Tape | Later {
    const text = toJsonText(value, () => this.thenables.policy(sentIn));
    if (typeof text !== 'string') return { kind: 'promise', shape, promise: lazily(text), resume: undefined };
    return this.pack(text || (sentIn ? undefined : 'null'), shape);
  }

  #open(given: object, shape: Shape, batches: BatchMaker | undefined, sentIn: SentIn): Tape | Later {
    const list = (sentIn && this.#reads?.forBrowser(given, sentIn === 'partial')) || given;
    if (sentIn === 'page' && isAsyncIterable(list)) return this.pack(undefined, shape);
    const source = { shape, batches, newTape: () => this.newTape() };
    return this.#advance(openCursor(list as Fields, source, this.claimAt(undefined)), undefined);
  }

  /** Refuses a second pass over what allows only one. `address` is the loop's, unless the output is at that loop. */
  claimAt(address: number | undefined): Claim {
    return (oneShot) => {
      this.#claimed ??= new WeakSet();
      if (this.#claimed.has(oneShot)) {
        const { expression, location } = this.#place(address);
        const message = `\`${expression}\` can be looped over only once, and this is the second time`;
        throw problem('invalid-state', message, 'collect its rows in an array first', location);
      }
      if (isObject(oneShot)) this.#claimed.add(oneShot);
    };
  }

  #advance(cursor: Cursor, tapeId: number | undefined): Tape | Later {
    this.#cursors.set(cursor, tapeId);
    return cursor instanceof AsyncCursor
      ? { kind: 'rows', shape: cursor.shape, cursor }
      : this.slice(cursor as SyncCursor);
  }

  /** A cursor's next rows. */
  slice(cursor: SyncCursor | AsyncCursor): Tape {
    const tape = cursor.slice();
    if (cursor.isOver) this.#cursors.delete(cursor);
    return tape;
  }
}
