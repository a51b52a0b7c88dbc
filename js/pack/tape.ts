// Writes a tape: values as 32-bit words and one run of text. `pack/tape.rs` describes the format.
import type { Gap } from '../trace/gap.js';
import { HEAD, SLOT, TAPE_HEADER } from '../wire.js';
import type { BatchMaker, Cursor } from './cursor.js';
import type { Shape } from './plan.js';

/** About how much output one tape stands for. It bounds a render's lead over its sink. */
export const SLICE_BYTES = 192 << 10;
/** V8 maps fresh pages for each string of over 128 KB, which costs more than filling it. */
const SLICE_TEXT = 56 << 10;

/** Past this depth, or this many words or characters, a record waits for the output to reach it. */
export const MOST_DEPTH = 64;
export const MOST_WORDS = 1 << 18;
export const MOST_TEXT = 1 << 22;

/** The memory of every tape has room for this many bytes. */
export const LEAST_BYTES = 4096;

const MOST_IDLE = 8;

/** What a tape leaves for the engine to ask for. */
export type Reference =
  | { kind: 'value'; value: unknown; shape: Shape }
  | { kind: 'promise'; value: PromiseLike<unknown>; shape: Shape }
  | { kind: 'whole'; value: object; shape: Shape }
  | { kind: 'array'; value: readonly unknown[]; shape: Shape; from: number }
  /** With `batches`, a tracer loops over the list. Without, its rows are packed. */
  | { kind: 'list'; value: object; shape: Shape; batches: BatchMaker | undefined }
  | { kind: 'cursor'; value: Cursor; shape: Shape }
  | { kind: 'gap'; value: Gap }
  /** A tracer's value that was not at hand. It counts as missing if it still is not. */
  | { kind: 'pending'; value: () => unknown; shape: Shape }
  | { kind: 'thrown'; value: unknown };

/** The members of objects that have been read already, and must not be read again. */
export type Members = WeakMap<object, Map<string, unknown>>;

/**
 * Tells V8's optimiser that a value is a string. V8 has a hidden class for each way to store one, and without this, a
 * `length` that has seen many of them costs more than the rest of writing the string.
 */
// biome-ignore lint/style/useTemplate: a template literal is slower here
export const asString = (value: string): string => '' + value;

/** The memory of a tape. It is used again, since making a typed array costs more than a small page. */
class Memory {
  /** The header and the slots. */
  readonly all: Uint32Array;
  readonly buffer: ArrayBufferLike;
  readonly slots: Uint32Array;
  readonly units: Uint16Array;
  readonly capacity: number;

  constructor(capacity: number) {
    this.capacity = capacity;
    this.all = new Uint32Array(TAPE_HEADER + capacity);
    this.buffer = this.all.buffer;
    this.slots = this.all.subarray(TAPE_HEADER);
    this.units = new Uint16Array(this.buffer, this.slots.byteOffset);
  }
}

const float = new Float64Array(1);
const floatWords = new Uint32Array(float.buffer);
/** A getter may start another render, so several tapes can be in the making at once. */
const idle: Memory[] = [];
let lastSerial = 0;

/**
 * A tape that is being written. Its own value is in the slot at 0.
 *
 * Each is a new object. V8 would have to note every string that is stored in an old one, which is a fifth slower.
 */
export class Tape {
  #memory = idle.pop() ?? new Memory(LEAST_BYTES / Uint32Array.BYTES_PER_ELEMENT);
  /** The slots. Reserving may replace this array. */
  words = this.#memory.slots;
  /** The same memory, for short strings. */
  units = this.#memory.units;
  /** How many words there is room for. Some runtimes are slow to give a typed array's length. */
  capacity = this.#memory.capacity;
  top = SLOT;
  text = '';
  /** About how many bytes it writes that are not on it: static text, and long strings. */
  weight = 0;
  references: Reference[] | undefined;
  members: Members | undefined;
  /** Tells this tape from those that were made just before it. */
  readonly serial: number;

  constructor(members: Members | undefined) {
    this.members = members;
    lastSerial = (lastSerial + 1) % 2 ** 30;
    this.serial = lastSerial;
  }

  /** Gives the memory back, once the addon has copied the tape. */
  release(): void {
    if (idle.length < MOST_IDLE && this.capacity <= MOST_WORDS) idle.push(this.#memory);
  }

  /** The words for the addon, behind their header. */
  seal(id: number): Uint32Array {
    const { all } = this.#memory;
    all[0] = this.top;
    all[1] = this.textLength;
    all[2] = id;
    all[3] = this.references?.length ?? 0;
    return all;
  }

  /** What the addon has written over the tape. */
  overwritten(length: number): Uint8Array {
    return new Uint8Array(this.#memory.buffer, 0, length);
  }

  get textLength(): number {
    return asString(this.text).length;
  }

  /** About how many bytes of output the tape stands for. */
  get expectedBytes(): number {
    return this.weight + this.textLength + this.top;
  }

  /** Whether a loop must leave its other rows for a later tape. */
  isFull(): boolean {
    const length = this.textLength;
    return this.weight + length + this.top > SLICE_BYTES || length > SLICE_TEXT;
  }

  /** Gives the first of `count` new words. */
  reserve(count: number): number {
    const start = this.top;
    if (start + count > this.capacity) this.grow(start + count);
    this.top = start + count;
    return start;
  }

  /** Makes room for `count` words in all, and gives the new array. */
  grow(count: number): Uint32Array {
    const memory = new Memory(Math.max(count, 2 * this.capacity));
    memory.slots.set(this.words);
    this.#memory = memory;
    this.words = memory.slots;
    this.units = memory.units;
    this.capacity = memory.capacity;
    return this.words;
  }

  put(at: number, head: number, payload: number): void {
    this.words[at] = head;
    this.words[at + 1] = payload;
  }

  putText(at: number, value: string): void {
    const text = asString(value);
    this.put(at, text.length * 2 + 1, this.textLength);
    this.text += text;
  }

  /** Writes anything but an object. Functions and symbols are missing. */
  putScalar(at: number, value: unknown): void {
    if (typeof value === 'string') this.putText(at, value);
    else if (typeof value === 'number') this.putNumber(at, value);
    else if (typeof value === 'boolean') this.put(at, value ? HEAD.true : HEAD.false, 0);
    else if (typeof value === 'bigint') this.#putBigInteger(at, value);
    else this.put(at, value === null ? HEAD.null : HEAD.missing, 0);
  }

  putNumber(at: number, value: number): void {
    if (Object.is(value | 0, value)) this.put(at, HEAD.integer, value);
    else this.#putFloat(at, HEAD.float, value);
  }

  #putFloat(at: number, head: number, value: number): void {
    const bits = this.reserve(SLOT);
    this.putFloatWords(bits, value);
    this.put(at, head, bits);
  }

  /** Writes the low and the high word of a float. */
  putFloatWords(at: number, value: number): void {
    float[0] = value;
    this.put(at, floatWords[0] as number, floatWords[1] as number);
  }

  #putBigInteger(at: number, value: bigint): void {
    if (Number.isSafeInteger(Number(value))) {
      this.#putFloat(at, HEAD.safeBigInteger, Number(value));
      return;
    }
    const digits = this.reserve(SLOT);
    this.putText(digits, String(value));
    this.put(at, HEAD.bigInteger, digits);
  }

  /** Keeps something for the engine to ask for, and gives its index. */
  keep(reference: Reference): number {
    this.references ??= [];
    return this.references.push(reference) - 1;
  }

  putDeferred(at: number, reference: Reference): void {
    this.put(at, HEAD.deferred, this.keep(reference));
  }

  /** What was thrown surfaces only if the output reaches this slot. */
  putThrown(at: number, error: unknown): void {
    this.put(at, HEAD.thrown, this.keep({ kind: 'thrown', value: error }));
  }
}
