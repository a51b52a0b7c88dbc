// What the packer does around the members of a record.
import { isPromise } from 'node:util/types';
import { EXTRA, HEAD, LONG_TEXT, ROWS_HEADER, SLOT } from '../wire.js';
import { type Fields, isObject, isThenable, plainOf } from './fields.js';
import { guardList, guardShape } from './guard.js';
import type { Shape } from './plan.js';
import { packArray, putRows } from './rows.js';
import { MOST_DEPTH, MOST_TEXT, MOST_WORDS, type Tape } from './tape.js';

/** Packs any value that needs no record, and gives -1. For one that does, gives where its record is. */
export function openRecord(tape: Tape, value: unknown, shape: Shape, at: number, depth: number): number {
  if (!isObject(value)) {
    const isLong = typeof value === 'string' && value.length > LONG_TEXT && at > 0;
    if (isLong) {
      tape.weight += value.length;
      tape.putDeferred(at, { kind: 'value', value, shape });
    } else {
      tape.putScalar(at, value);
    }
    return -1;
  }
  try {
    if (isThenable(value)) {
      if (isPromise(value)) guardShape(value, shape);
      tape.putDeferred(at, { kind: 'promise', value, shape });
    } else if (depth > MOST_DEPTH || tape.top > MOST_WORDS || tape.textLength > MOST_TEXT) {
      tape.putDeferred(at, { kind: 'value', value, shape });
    } else {
      const record = tape.reserve(shape.size) + shape.before;
      tape.put(at, Array.isArray(value) ? arrayHead(value) : HEAD.object, record);
      return record;
    }
  } catch (error) {
    tape.putThrown(at, error);
  }
  return -1;
}

function arrayHead(array: unknown[]): number {
  return array.length >= 1 ? HEAD.array : HEAD.emptyArray;
}

/** Fills the slots before a record. */
export function packExtras(tape: Tape, value: Fields, shape: Shape, record: number, depth: number): void {
  for (let at = record - shape.before; at < record; at += SLOT) tape.put(at, HEAD.missing, 0);
  if (shape.plain) packPlain(tape, value, record - EXTRA.plain);
  if (shape.whole) tape.putDeferred(record - EXTRA.whole, { kind: 'whole', value, shape });
  if (shape.rows) packList(tape, value, shape, record - EXTRA.rows, depth);
}

function packList(tape: Tape, value: Fields, shape: Shape, at: number, depth: number): void {
  try {
    if (Array.isArray(value)) {
      packArray(tape, value, shape, 0, at, depth + 1);
    } else {
      // Nothing is drained, or even opened, before the output reaches its loop.
      guardList(value);
      putRows(tape, at, tape.reserve(ROWS_HEADER), 0, { kind: 'list', value, shape, batches: undefined });
    }
  } catch (error) {
    // The engine takes anything but rows in this slot for an empty list, so the failure is their continuation.
    putRows(tape, at, tape.reserve(ROWS_HEADER), 0, { kind: 'thrown', value: error });
  }
}

function packPlain(tape: Tape, value: Fields, at: number): void {
  try {
    tape.putScalar(at, plainOf(value));
  } catch (error) {
    tape.putThrown(at, error);
  }
}
