// What a tracer calls `out` while it joins the text and the values of an attribute, for a component to read.
import { Buffer } from 'node:buffer';
import { lazily } from '../driver/thenables.js';
import { isAsyncIterable, isObject } from '../pack/fields.js';
import { MOST_VALUES } from '../pack/json.js';
import { MOST_TEXT_BYTES } from '../wire.js';
import { type Loop, RowRunner, rowsOf } from './lists.js';
import { force, isPending, type Pending } from './pending.js';
import type { Run } from './run.js';
import { addressOf } from './trace.js';
import { runUnit, type Unit } from './tracer.js';

/** The most bytes of UTF-8 that one UTF-16 unit becomes. */
const WIDEST_UNIT = 3;

/** The text of one attribute. It has the methods of a trace that an attribute's code can call. */
export class Capture {
  readonly #run: Run;
  /** The instruction that ends the attribute, which has the error for its limit. */
  readonly #address: number;
  /** The parts before `#text`, if any is pending. */
  #earlier: unknown[] | undefined = undefined;
  #text = '';

  private constructor(run: Run, address: number) {
    this.#run = run;
    this.#address = address;
  }

  /** The text that a unit writes. It is pending if any part is. */
  static of(run: Run, address: number, unit: Unit<Capture>, locals: readonly unknown[]): unknown {
    const capture = new Capture(run, address);
    runUnit(unit, run, capture, locals);
    const text = capture.#text;
    if (capture.#earlier) return new Capture(run, address).#join([...capture.#earlier, text], 0);
    if (text.length * WIDEST_UNIT > MOST_TEXT_BYTES && Buffer.byteLength(text) > MOST_TEXT_BYTES) run.exceed(address);
    return text;
  }

  #join(parts: unknown[], from: number): unknown {
    for (let index = from; index < parts.length; index++) {
      const part = force(parts[index]);
      if (isPending(part)) return this.#run.after(part, () => this.#join(parts, index));
      this.add(part as string);
    }
    return this.#text;
  }

  add(text: string): void {
    this.#text += text;
    if (this.#text.length > MOST_TEXT_BYTES) this.#run.exceed(this.#address);
  }

  #addLater(part: Pending): void {
    this.#earlier ??= [];
    this.#earlier.push(this.#text, part);
    this.#text = '';
  }

  /** Adds what a unit writes once `blocker` is at hand. */
  #resume(address: number, blocker: Pending, unit: Unit<Capture>, locals: readonly unknown[]): void {
    // A failure must not overtake that of an earlier part.
    if (!this.#earlier) this.#run.raise(address, blocker);
    this.#addLater(this.#run.after(blocker, () => Capture.of(this.#run, this.#address, unit, locals)));
  }

  write(cue: number, given: unknown): void {
    const address = addressOf(cue);
    const value = this.#run.plain(address, force(given));
    if (typeof value === 'string') this.add(value.toWellFormed());
    else if (isPending(value)) this.#resume(address, value, Capture.#write, [cue, value]);
    else if (isObject(value)) this.write(cue, this.#run.json(address, value));
    else if (value === undefined && this.#run.owner.options.strict) this.#run.evaluate(address, value);
    else this.add(String(value ?? ''));
  }

  static #write(_: Run, out: Capture, cue: number, value: unknown): void {
    out.write(cue, value);
  }

  defer(address: number, blocker: Pending, locals: readonly unknown[]): void {
    this.#resume(address, blocker, this.#run.tracer.gap(address), locals);
  }

  /** An attribute is made whole, so its loops never pause. */
  isFull(): boolean {
    return false;
  }

  mustPause(): boolean {
    return false;
  }

  /** Runs a loop over anything but an array. Gives whether it has rows, which may be pending. */
  iterate(list: unknown, loop: Loop): unknown {
    const run = this.#run;
    if (list === undefined || list === null) return false;
    if (!isObject(list)) return run.evaluate(loop.address, list);
    run.at = loop.address;
    if (isAsyncIterable(list)) {
      const collect = () => run.owner.references.thenables.collect(list);
      const rows = run.admit(lazily(collect), undefined) as Pending;
      this.#resume(loop.address, rows, (_, out) => out.iterate(force(rows), loop), []);
      return run.after(rows, (collected) => (collected as unknown[]).length > 0);
    }
    const runner = new RowRunner(loop);
    for (const row of rowsOf(list, run.owner.references.claimAt(loop.address))) {
      if (runner.count > MOST_VALUES) run.exceed(this.#address);
      runner.add(run, this, row);
    }
    runner.end(run, this, true);
    return runner.count > 0;
  }
}
