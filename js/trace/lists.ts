// Runs a tracer's loops over lists that are not arrays: the entries of objects, iterables and cursors.
import type { Batch, Cursor } from '../pack/cursor.js';
import { type Fields, isAsyncIterable, isObject } from '../pack/fields.js';
import type { Claim } from '../pack/iterators.js';
import { MOST_HELD_BYTES } from '../wire.js';
import { failed, NOT_YET, pending } from './pending.js';
import type { Run } from './run.js';
import type { Trace } from './trace.js';
import { runUnit, type Unit } from './tracer.js';

/** An object's values are read this many at a time, so a helper that changes the object does not change its row. */
const ENTRIES_AHEAD = 256;

/** The iterators that have no effect on their list and need no closing, so may be opened ahead of the output. */
const STEADY_ITERATORS = new Set<unknown>([Set, Map, Uint8Array].map((kind) => kind.prototype[Symbol.iterator]));

/** A loop, as generated code describes it. */
export interface Loop {
  /** The addresses of its two instructions. */
  address: number;
  nextRow: number;
  shape: number | undefined;
  /** Whether its rows go to the browser too. */
  keeps: boolean;
  readsLast: boolean;
  /** It takes an array, an index, a position, and then the locals. */
  rows: Unit<unknown>;
  locals: readonly unknown[];
}

/** A row of a list. Only the entries of an object have keys. */
interface Row {
  key: string | undefined;
  /** Generated code reads the row from an array, in a `try`. */
  holder: { readonly length: 1; readonly 0: unknown };
}

const rowOf = (value: unknown): Row => ({ key: undefined, holder: [value] });

function entryOf(object: Fields, key: string): Row {
  try {
    return { key, holder: [object[key]] };
  } catch (error) {
    const holder = {
      length: 1,
      get 0(): never {
        throw error;
      },
    } as const;
    return { key, holder };
  }
}

/** The rows of an iterable, or the entries of any other object. */
export function* rowsOf(list: Fields, claim: Claim): Generator<Row, void> {
  const iterate = list[Symbol.iterator];
  if (typeof iterate === 'function') {
    const iterator: Iterator<unknown> = iterate.call(list);
    claim(iterator);
    for (const value of { [Symbol.iterator]: () => iterator }) yield rowOf(value);
    return;
  }
  const keys = Object.keys(list);
  for (let from = 0; from < keys.length; from += ENTRIES_AHEAD) {
    yield* keys.slice(from, from + ENTRIES_AHEAD).map((key) => entryOf(list, key));
  }
}

/** One pass of a loop. If the loop reads `$last`, each row waits until the next is known. */
export class RowRunner {
  readonly loop: Loop;
  /** How many rows have been run. */
  count = 0;
  #waiting: Row | undefined;
  // A row's code reads these when it starts, so one of each does for all rows. Garbage would make the heap grow.
  readonly #holder: [unknown] = [undefined];
  readonly #position: { index: number; key: string | number; isLast: unknown } = { index: 0, key: 0, isLast: false };
  readonly #locals: unknown[];

  constructor(loop: Loop) {
    this.loop = loop;
    this.#locals = [this.#holder, 0, this.#position, ...loop.locals];
  }

  add(run: Run, out: unknown, row: Row): void {
    this.end(run, out, false);
    this.#waiting = row;
    if (!this.loop.readsLast) this.end(run, out, false);
  }

  /** The same for a row that has no key. */
  addValue(run: Run, out: unknown, value: unknown): void {
    if (this.loop.readsLast) {
      this.add(run, out, rowOf(value));
      return;
    }
    this.#holder[0] = value;
    this.#run(run, out, this.#holder, undefined, false);
  }

  /** Runs the row that is waiting. */
  end(run: Run, out: unknown, isLast: unknown): void {
    const row = this.#waiting;
    if (!row) return;
    this.#waiting = undefined;
    this.#run(run, out, row.holder, row.key, isLast);
  }

  #run(run: Run, out: unknown, holder: Row['holder'], key: string | undefined, isLast: unknown): void {
    const position = this.#position;
    position.index = this.count++;
    position.key = key ?? position.index;
    position.isLast = isLast;
    this.#locals[0] = holder;
    runUnit(this.loop.rows, run, out, this.#locals);
  }
}

/** Runs a loop, as far as the trace has room. Gives whether it has rows, which may be pending. */
export function traceList(out: Trace, list: unknown, loop: Loop): unknown {
  const { run } = out;
  if (list === undefined || list === null) return false;
  if (!isObject(list)) return run.evaluate(loop.address, list);
  run.at = loop.address;
  const iterate = list[Symbol.iterator];
  if (isAsyncIterable(list) || (typeof iterate === 'function' && !STEADY_ITERATORS.has(iterate))) {
    return traceCursor(out, list, loop);
  }
  const [rows, runner] = [rowsOf(list, () => {}), new RowRunner(loop)];
  const first = rows.next();
  if (!first.done) traceRows(run, out, list, runner, rows, first.value);
  return !first.done;
}

function traceRows(run: Run, out: Trace, list: Fields, runner: RowRunner, rows: Iterator<Row, void>, first: Row): void {
  runner.add(run, out, first);
  for (let next = rows.next(); !next.done; next = rows.next()) {
    if (out.mustPause()) {
      out.guardRows(list, runner.count, runner.loop.shape);
      out.pause(runner.loop.nextRow, traceRows, [list, runner, rows, next.value]);
      return;
    }
    runner.add(run, out, next.value);
  }
  runner.end(run, out, true);
}

/** Nothing is drained, or even opened, before the output reaches the loop. */
function traceCursor(out: Trace, list: Fields, loop: Loop): unknown {
  const { run } = out;
  const runner = new RowRunner(loop);
  let isOver = false;
  const batches = (most: number) =>
    new TracedBatch(run, runner, most, () => {
      isOver = true;
    });
  const { references } = run.owner;
  const value = loop.keeps ? references.reads.keepRows(list, references.claimAt(loop.address)) : list;
  out.pauseFor(loop.nextRow, out.keep({ kind: 'list', value, shape: run.shape(loop.shape), batches }));
  return pending(() => (runner.count > 0 || isOver ? runner.count > 0 : NOT_YET));
}

/** The trace of the rows that a cursor has given since the engine last asked. */
class TracedBatch implements Batch {
  readonly #trace: Trace;
  readonly #runner: RowRunner;
  readonly #most: number;
  readonly #countBefore: number;
  readonly #onEnd: () => void;
  #hasFailed = false;

  constructor(run: Run, runner: RowRunner, most: number, onEnd: () => void) {
    this.#trace = run.newTrace();
    this.#runner = runner;
    this.#most = most;
    this.#countBefore = runner.count;
    this.#onEnd = onEnd;
  }

  get count(): number {
    return this.#runner.count - this.#countBefore;
  }

  hasRoom(bytes: number): boolean {
    if (this.#hasFailed || this.count >= this.#most) return false;
    return this.count === 0 || (this.#trace.expectedBytes < bytes && !this.#trace.mustPause());
  }

  add(value: unknown): void {
    const trace = this.#trace;
    try {
      this.#runner.addValue(trace.run, trace, value);
    } catch (error) {
      trace.fail(error);
      this.#hasFailed = true;
    }
  }

  seal(cursor: Cursor | undefined): Trace {
    const trace = this.#trace;
    if (!this.#hasFailed && this.#runner.loop.keeps) this.#hasFailed = !trace.follow((run) => this.#weigh(run), []);
    if (this.#hasFailed) cursor?.close();
    else if (!cursor) this.#end(true);
    else trace.pauseFor(this.#runner.loop.nextRow, trace.keep({ kind: 'cursor', value: cursor, shape: cursor.shape }));
    return trace;
  }

  fail(error: unknown): Trace {
    const trace = this.#trace;
    if (this.#end(failed(error))) {
      trace.run.at = this.#runner.loop.nextRow;
      trace.fail(error);
    }
    return trace;
  }

  #end(isLast: unknown): boolean {
    this.#onEnd();
    return this.#trace.follow((run, out) => this.#runner.end(run, out, isLast), []);
  }

  /** Counts the rows toward the limit on what is kept for the browser, at about the size of their tapes. */
  #weigh(run: Run): void {
    const { loop } = this.#runner;
    const { reads } = run.owner.references;
    const words = this.count * (run.shape(loop.shape).rows?.size ?? 0) + this.#trace.top;
    reads.keptBytes += 4 * words + 2 * (this.#trace.textLength + this.#trace.longText);
    if (reads.keptBytes > MOST_HELD_BYTES) run.exceed(loop.nextRow);
  }
}
