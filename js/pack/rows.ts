// Packs lists of rows, a slice at a time.
import type { Shape } from './plan.js';
import { HEAD, type Reference, SLOT, type Tape } from './tape.js';

/** Words before the rows: their count, what continues them, and the words in each. */
export const ROWS_HEADER = 3;

/** About how much output one tape's rows stand for. It bounds a render's lead over its sink. */
export const SLICE_BYTES = 192 << 10;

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

/** How many rows to reserve slots for. Each row adds at least its weight and its slot. */
export function rowsThatFit(tape: Tape, shape: Shape): number {
  const rowBytes = shape.rowWeight + SLOT + (shape.rows as Shape).size;
  return Math.max(0, Math.ceil((SLICE_BYTES - tape.expectedBytes) / (rowBytes + 2 * SLOT)));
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
  const { pack } = shape.rows as Shape;
  const length = array.length;
  const most = Math.max(0, Math.min(length - from, rowsThatFit(tape, shape)));
  const header = tape.reserve(ROWS_HEADER + most * SLOT);
  let count = 0;
  while (count < most) {
    const slot = header + ROWS_HEADER + count * SLOT;
    try {
      pack(tape, array[from + count], slot, depth);
    } catch (error) {
      tape.putThrown(slot, error);
    }
    count++;
    tape.weight += shape.rowWeight;
    if (tape.expectedBytes > SLICE_BYTES) break;
  }
  const next = from + count;
  putRows(tape, at, header, count, next < length ? { kind: 'array', value: array, shape, from: next } : undefined);
}
