// Guards the promises in rows that a tracer has not read, so that their rejections do not end the process.
//
// A tracer guards the promises of each row as it reads the row. This file is for the rows that it has passed by or put
// off. As in `pack/guard.ts`, no getter is run.
import { isPromise } from 'node:util/types';
import { type Fields, isObject, lengthOf } from '../pack/fields.js';
import { guardList, guardShape, MOST_OBJECTS, ownData } from '../pack/guard.js';
import type { Shape } from '../pack/plan.js';

/** Looking at this many objects again costs less than remembering them. */
const FEW_OBJECTS = 16;

type Visit = [object: Fields, shape: Shape];

/** What one render has guarded. */
export class Guardian {
  /** The values that need no visit: those that have had one, and the lists that the tracer has begun to loop over. */
  readonly #done = new WeakSet<object>();
  /** For each list whose loop has paused, the first row that is not guarded. */
  readonly #unguardedFrom = new WeakMap<object, number>();

  /** Guards the promises inside a value, in the rows of its lists too. */
  guard(value: unknown, shape: Shape): void {
    if (!isObject(value) || this.#done.has(value)) return;
    if (this.#visit([[value, shape]]) > FEW_OBJECTS) this.#done.add(value);
  }

  /**
   * The same for what a promise has given. The tracer usually reads those rows in the next microtasks, which saves the
   * visit. A tick comes after the microtasks, but before the runtime looks for unhandled rejections.
   */
  guardSoon(value: unknown, shape: Shape): void {
    if (shape.rows || shape.members.length > 0) queueMicrotask(() => process.nextTick(() => this.guard(value, shape)));
  }

  /** Notes that the tracer has begun the only loop over a list, and so guards the rows itself. */
  noteLoop(list: unknown): void {
    if (isObject(list)) this.#done.add(list);
  }

  /** Guards the next rows of a list whose loop has paused before the row `from`. */
  guardRows(list: Fields, from: number, { rows }: Shape): void {
    if (!rows || from < (this.#unguardedFrom.get(list) ?? 0)) return;
    const most = Math.ceil(MOST_OBJECTS / (1 + rows.members.length));
    this.#unguardedFrom.set(list, from + most);
    try {
      this.#visit(objectRowsOf(list, from, most).map((row) => [row, rows]));
    } catch {}
  }

  /** Visits objects and what is inside them, nearest first. Gives how many objects and rows it has looked at. */
  #visit(waiting: Visit[]): number {
    const meet = (inner: unknown, shape: Shape) => {
      if (isObject(inner) && waiting.length < MOST_OBJECTS && !this.#done.has(inner)) waiting.push([inner, shape]);
    };
    let rowCount = 0;
    for (const [object, shape] of waiting) {
      try {
        if (isPromise(object)) guardShape(object, shape);
        for (const member of shape.members) meet(ownData(object, member.name), member.shape);
        if (!shape.rows) continue;
        const isArray = Array.isArray(object);
        if (!isArray) guardList(object);
        const most = Math.min(isArray ? lengthOf(object) : MOST_OBJECTS, MOST_OBJECTS - rowCount);
        const rows = objectRowsOf(object, 0, most);
        for (const row of rows) meet(row, shape.rows);
        rowCount += isArray ? most : rows.length;
      } catch {}
    }
    return rowCount + waiting.length;
  }
}

/** The objects among some rows of a list. */
function objectRowsOf(list: Fields, from: number, most: number): Fields[] {
  const rows: unknown[] = [];
  if (Array.isArray(list)) {
    const end = Math.min(lengthOf(list), from + most);
    for (let index = from; index < end; index++) rows.push(list[index]);
  } else {
    let index = 0;
    for (const row of valuesOf(list)) {
      if (index >= from + most) break;
      if (index++ >= from) rows.push(row);
    }
  }
  return rows.filter(isObject);
}

/** The rows of a list that is no array. A cursor gives none, since reading its rows would use them up. */
function* valuesOf(list: Fields): Generator<unknown> {
  if (list instanceof Set) yield* Set.prototype.values.call(list);
  else if (list instanceof Map) yield* Map.prototype.entries.call(list);
  else if (!(Symbol.iterator in list || Symbol.asyncIterator in list)) {
    for (const key of Object.keys(list)) yield ownData(list, key);
  }
}
