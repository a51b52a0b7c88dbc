// Packs lists of rows, a slice at a time.
import type { RowsPacker, Shape } from './plan.js';
import { HEAD, LONG_TEXT, type Reference, SLOT, type Tape } from './tape.js';

/** Words before the rows: their count, what continues them, and the words in each. */
export const ROWS_HEADER = 3;

/** About how much output one tape's rows stand for. It bounds a render's lead over its sink. */
export const SLICE_BYTES = 192 << 10;

/** V8 maps fresh pages for each string of over 128 KB, which costs more than filling it. */
export const SLICE_TEXT = 56 << 10;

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

/** Packs one row of an array into the slot `at`. */
function packRow(tape: Tape, array: readonly unknown[], index: number, row: Shape, at: number, depth: number) {
  try {
    const value = array[index];
    if (typeof value === 'string' && value.length <= LONG_TEXT) tape.putText(at, value);
    else row.pack(tape, value, at, depth);
  } catch (error) {
    tape.putThrown(at, error);
  }
}

/** A packer of rows that calls their shape for each. */
export function interpretedRows(list: Shape): RowsPacker {
  return (tape, array, from, most, firstSlot, depth) => {
    let count = 0;
    while (count < most) {
      packRow(tape, array, from + count, list.rows as Shape, firstSlot + count * SLOT, depth);
      count++;
      tape.weight += list.rowWeight;
      if (tape.expectedBytes > SLICE_BYTES || tape.text.length > SLICE_TEXT) break;
    }
    return count;
  };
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
  const length = array.length;
  const most = Math.max(0, Math.min(length - from, rowsThatFit(tape, shape)));
  const header = tape.reserve(ROWS_HEADER + most * SLOT);
  const next = from + shape.packRows(tape, array, from, most, header + ROWS_HEADER, depth);
  const continuation = next < length ? ({ kind: 'array', value: array, shape, from: next } as const) : undefined;
  putRows(tape, at, header, next - from, continuation);
}
