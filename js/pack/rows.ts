// Packs lists of rows, a slice at a time.
import { HEAD, ROWS_HEADER, SLOT } from '../wire.js';
import { lengthOf } from './fields.js';
import type { Shape } from './plan.js';
import { type Reference, SLICE_BYTES, type Tape } from './tape.js';

/** Fills in the header of a list, and points the slot `at` to it. */
export function putRows(
  tape: Tape,
  at: number,
  header: number,
  count: number,
  continuation: Reference | undefined,
  stride = SLOT,
): void {
  tape.put(header, count, continuation ? tape.keep(continuation) + 1 : 0);
  tape.words[header + 2] = stride;
  tape.put(at, HEAD.rows, header);
}

/** For how many of `wanted` rows to reserve slots. Each row adds at least its weight, its slot and its record. */
export function rowsThatFit(tape: Tape, shape: Shape, wanted: number): number {
  const rowBytes = shape.rowWeight + (shape.rows as Shape).size + 3 * SLOT;
  const room = SLICE_BYTES - tape.expectedBytes;
  return Math.max(0, wanted * rowBytes <= room ? wanted : Math.ceil(room / rowBytes));
}

/** Packs as many of an array's rows, starting at `from`, as the tape has room for. */
export function packArray(
  tape: Tape,
  array: readonly unknown[],
  shape: Shape,
  from: number,
  at: number,
  depth: number,
): void {
  const length = lengthOf(array);
  const most = rowsThatFit(tape, shape, length - from);
  const header = tape.reserve(ROWS_HEADER + most * SLOT);
  let next = from;
  for (let slot = header + ROWS_HEADER; next < from + most; slot += SLOT) {
    try {
      (shape.rows as Shape).pack(tape, array[next], slot, depth);
    } catch (error) {
      tape.putThrown(slot, error);
    }
    next++;
    tape.weight += shape.rowWeight;
    if (tape.isFull()) break;
  }
  const continuation = next < length ? ({ kind: 'array', value: array, shape, from: next } as const) : undefined;
  putRows(tape, at, header, next - from, continuation);
}
