// What a tracer calls `out`: a tape of cues, which say what static text comes next and which value follows it.
//
// `wire.rs` describes the cues, and `engine/playback.rs` follows them.
import { type Fields, isObject } from '../pack/fields.js';
import { SLICE_BYTES, Tape } from '../pack/tape.js';
import { CUE, HEAD, LONG_TEXT, MOST_CALLS_AHEAD, SLOT } from '../wire.js';
import { Gap } from './gap.js';
import { type Loop, traceList } from './lists.js';
import { force, isPending, type Pending } from './pending.js';
import type { Run } from './run.js';
import { type Part, runUnit, type Unit } from './tracer.js';

/** The tape's own slot and one for the browser's state come before the cues. */
const FIRST_CUE = 2 * SLOT;
/** How long a render may keep the event loop to itself. Helpers can be slow, so it ends a trace that calls them too. */
export const TIME_SLICE_MS = 2;
/** Reading the clock costs as much as a short row, so it is read after 1, 2, 4, … rows, and then this often. */
const MOST_ROWS_UNTIMED = 32;

/** The instruction that a cue's first word names. */
export const addressOf = (cue: number) => cue >>> CUE.addressShift;

/** A trace that is being made. A `cue` argument is a cue's first word, and for a value its kind is left out. */
export class Trace extends Tape {
  readonly run: Run;
  /** Whether any cue is more than text or a value. */
  needsSession = false;
  /** The length of the long strings that it has left gaps for. */
  longText = 0;
  /** Whether it is made before the engine has asked for it, and so with less room than a slice. */
  isAhead = false;
  #rowsUntimed = 0;
  #rowsBetweenTimings = 0;
  #deadline = 0;

  constructor(run: Run) {
    super(undefined);
    this.run = run;
    this.top = FIRST_CUE;
    this.put(0, HEAD.trace, FIRST_CUE);
    this.put(SLOT, HEAD.missing, 0);
    run.isShadowed = run.tracer.isShadowed();
  }

  /** Adds what a unit writes. If it throws, so will the output when it gets there, and this gives false. */
  follow(unit: Unit<Trace>, locals: readonly unknown[]): boolean {
    try {
      runUnit(unit, this.run, this, locals);
      return true;
    } catch (error) {
      this.fail(error);
      return false;
    }
  }

  /** Ends the trace, or the content of the boundary that it is in, with a failure. */
  fail(error: unknown): void {
    this.#markAt(this.run.at, CUE.thrown, this.keep({ kind: 'thrown', value: error }));
    this.run.guardAfterFailure();
  }

  mark(cue: number, payload: number): void {
    const { top } = this;
    const words = top + 2 > this.capacity ? this.grow(top + 2) : this.words;
    words[top] = cue;
    words[top + 1] = payload;
    this.top = top + 2;
  }

  #markAt(address: number, kind: number, payload: number): void {
    this.needsSession = true;
    this.mark((address << CUE.addressShift) | kind, payload);
  }

  /** Leaves the instructions from `address` up to `end` to the engine. */
  leaveToEngine(address: number, end: number): void {
    this.#markAt(address, CUE.run, end);
  }

  /** Writes a binding. Generated code has a shortcut for strings and integers. */
  write(cue: number, value: unknown): void {
    this.#writeAny(cue, force(value), false);
  }

  /** Writes a binding that stands in code, where an object is JSON whatever its `toJSON` gives. */
  writeJson(cue: number, value: unknown): void {
    this.#writeAny(cue, force(value), true);
  }

  #writeAny(cue: number, given: unknown, isJson: boolean): void {
    const value = isJson ? given : this.run.plain(addressOf(cue), given);
    if (typeof value === 'string') this.#writeText(cue | CUE.string, value);
    else if (typeof value === 'number') this.#writeNumber(cue, value);
    else if (typeof value === 'boolean') this.mark(cue | CUE.constant, value ? HEAD.true : HEAD.false);
    else if (typeof value === 'bigint') this.#writeText(cue | CUE.json, String(value));
    else if (isObject(value)) this.#writeText(cue | CUE.json, this.run.json(addressOf(cue), value));
    else if (isPending(value)) this.#writeLater(cue, value, isJson ? Trace.#resumeJson : Trace.#resumeValue);
    else this.mark(cue | CUE.constant, value === null ? HEAD.null : HEAD.missing);
  }

  #writeNumber(cue: number, value: number): void {
    if ((value | 0) === value) {
      this.mark(cue | CUE.integer, value);
      return;
    }
    this.mark(cue | CUE.float, 0);
    this.putFloatWords(this.reserve(SLOT), value);
  }

  /** `text` is a string, or is pending. */
  #writeText(cue: number, text: unknown): void {
    if (typeof text === 'string' && text.length <= LONG_TEXT) {
      this.#putText(cue, text);
      return;
    }
    if (typeof text === 'string') {
      this.weight += text.length;
      this.longText += text.length;
    }
    this.#writeLater(cue, text, Trace.#resumeText);
  }

  #putText(cue: number, text: string): void {
    this.text += text;
    this.mark(cue, text.length);
  }

  /** Writes the static text now, so that it is sent while the value is awaited. */
  #writeLater(cue: number, value: unknown, unit: Unit<Trace>): void {
    const address = addressOf(cue);
    if (cue & CUE.withText) this.mark((cue & ~CUE.kindMask) | CUE.text, 0);
    if (isPending(value)) this.run.raise(address, value);
    this.#leaveGap(
      address,
      new Gap(this.run, unit, [cue & ~CUE.withText, value], isPending(value) ? value : undefined),
    );
  }

  static #resumeValue(_: Run, out: Trace, cue: number, value: unknown): void {
    out.write(cue, value);
  }

  static #resumeJson(_: Run, out: Trace, cue: number, value: unknown): void {
    out.writeJson(cue, value);
  }

  static #resumeText(_: Run, out: Trace, cue: number, given: unknown): void {
    const text = force(given);
    if (typeof text === 'string') out.#putText(cue, text);
    else out.#writeText(cue, text);
  }

  #leaveGap(address: number, gap: Gap): void {
    this.#markAt(address, CUE.gap, this.keep({ kind: 'gap', value: gap }));
  }

  /** Sets the statement at `address` aside until `blocker` is at hand. With `isEager`, it runs as soon as it can. */
  defer(address: number, blocker: Pending, locals: readonly unknown[], isEager: boolean): void {
    this.run.raise(address, blocker);
    const gap = new Gap(this.run, this.run.tracer.gap(address), locals, blocker);
    this.#leaveGap(address, gap);
    if (isEager) gap.fillEarly();
  }

  /** Leaves a unit for when the output has caught up. */
  pause(address: number, unit: Unit<Trace>, locals: readonly unknown[]): void {
    const gap = new Gap(this.run, unit, locals, undefined);
    this.#leaveGap(address, gap);
    // If only the time was up, later rows must still start their promises while the output waits for earlier ones.
    const { inFlight } = this.run;
    if (inFlight > 0 && inFlight < MOST_CALLS_AHEAD && !this.isFull()) gap.fillNextTurn(this.expectedBytes);
  }

  /** The same for the rest of an array. The first two locals are the array and the index of the next row. */
  pauseRows(address: number, unit: Unit<Trace>, locals: readonly unknown[], shape: number | undefined): void {
    this.guardRows(locals[0] as Fields, locals[1] as number, shape);
    this.pause(address, unit, locals);
  }

  /** Guards the rows that a loop puts off, unless a whole slice of output comes before them. */
  guardRows(list: Fields, from: number, shape: number | undefined): void {
    if (this.isAhead || !this.isFull()) this.run.guardRows(list, from, shape);
  }

  /** Leaves a gap that a cursor fills. */
  pauseFor(address: number, reference: number): void {
    this.#markAt(address, CUE.gap, reference);
  }

  /** As `isFull`, for a template that calls helpers, which may be slow, or return promises. */
  mustPause(): boolean {
    return this.isFull() || this.run.inFlight >= MOST_CALLS_AHEAD || (--this.#rowsUntimed < 0 && this.#isLate());
  }

  #isLate(): boolean {
    if (!this.run.mayWait) {
      this.#rowsUntimed = SLICE_BYTES;
      return false;
    }
    const now = performance.now();
    this.#deadline ||= now + TIME_SLICE_MS;
    if (now > this.#deadline) return true;
    this.#rowsUntimed = this.#rowsBetweenTimings;
    this.#rowsBetweenTimings = Math.min(2 * this.#rowsBetweenTimings + 1, MOST_ROWS_UNTIMED - 1);
    return false;
  }

  /** Runs a loop over anything but an array. Gives whether it has rows, which may be pending. */
  iterate(list: unknown, loop: Loop): unknown {
    return traceList(this, list, loop);
  }

  /** Adds a cue that holds other words, which `fill` writes. It is given where the first `reserved` of them are. */
  #longCue(address: number, kind: number, reserved: number, fill: (at: number) => void): void {
    const start = this.reserve(CUE.longHeader + reserved);
    this.needsSession = true;
    try {
      fill(start + CUE.longHeader);
    } finally {
      this.words[start] = (address << CUE.addressShift) | kind;
      this.words[start + 1] = this.top;
      this.words[start + 2] = this.textLength;
    }
  }

  /** Adds a boundary's content. Its catch and its fallback are gaps, since they may never be shown. */
  boundary(address: number, content: Part<Trace>, onFailure?: Part<Trace>, fallback?: Part<Trace>): void {
    const gapFor = (part: Part<Trace> | undefined) =>
      part ? this.keep({ kind: 'gap', value: new Gap(this.run, part.unit, part.locals, undefined) }) : 0;
    this.#longCue(address, CUE.boundary, SLOT, (at) => {
      this.put(at, gapFor(fallback), gapFor(onFailure));
      this.follow(content.unit, content.locals);
    });
  }

  /** Packs the attributes that the entry gives a component, for the browser. */
  give(address: number, values: readonly unknown[], shapes: readonly (number | undefined)[]): void {
    this.members = this.run.owner.references.reads.members;
    this.#longCue(address, CUE.give, values.length * SLOT, (first) => {
      for (const [index, value] of values.entries()) {
        const [at, shape] = [first + index * SLOT, this.run.shape(shapes[index])];
        if (isPending(value)) this.putDeferred(at, { kind: 'pending', value, shape });
        else shape.pack(this, value, at, 1);
      }
    });
  }
}
