// A part of the page that a trace has left out, and the way to make its trace.
import { setImmediate } from 'node:timers';
import { isPromise } from 'node:util/types';
import type { Later } from '../driver/references.js';
import { ignore } from '../ignore.js';
import { SLICE_BYTES } from '../pack/tape.js';
import type { Pending } from './pending.js';
import type { Run } from './run.js';
import type { Trace } from './trace.js';
import type { Unit } from './tracer.js';

/** Hundreds of gaps may be filled ahead of the output, so each gets only this much room. */
const EARLY_BYTES = 2048;

/** What a trace has left out. The engine asks for it when the output gets there. */
export class Gap {
  readonly #run: Run;
  readonly #unit: Unit<Trace>;
  readonly #locals: readonly unknown[];
  /** The value that the unit is waiting for, if it is not just waiting for its turn. */
  readonly #blocker: Pending | undefined;
  #early: Trace | undefined;
  #isOpen = false;

  constructor(run: Run, unit: Unit<Trace>, locals: readonly unknown[], blocker: Pending | undefined) {
    this.#run = run;
    this.#unit = unit;
    this.#locals = locals;
    this.#blocker = blocker;
  }

  /** The gap's trace, or what to wait for first. */
  open(): Trace | Later {
    this.#isOpen = true;
    const early = this.#early;
    this.#early = undefined;
    if (early) return early;
    const blocker = this.#blocker;
    const obstacle = blocker && blocker() === blocker ? blocker.obstacle : undefined;
    if (obstacle?.kind !== 'promise') return this.#fill(0);
    return { kind: 'promise', promise: obstacle.thenable, shape: obstacle.shape, resume: () => this.#fill(0) };
  }

  /** Makes the trace as soon as the blocker's promise has settled. A lazy thenable is not started for this. */
  fillEarly(): void {
    const obstacle = this.#blocker?.obstacle;
    if (!this.#run.mayWait || obstacle?.kind !== 'promise') return;
    const { references } = this.#run.owner;
    const { thenable } = obstacle;
    const isRunning = isPromise(thenable) && thenable.then === Promise.prototype.then;
    if (!isRunning && !references.thenables.isStarted(thenable)) return;
    const fill = () => this.#fillAhead(SLICE_BYTES - EARLY_BYTES);
    references.thenables.start(thenable).then(fill).catch(ignore);
  }

  /** Makes the trace after a turn of the event loop, with the room that the trace before it had left. */
  fillNextTurn(usedRoom: number): void {
    setImmediate(() => this.#fillAhead(usedRoom));
  }

  #fillAhead(usedRoom: number): void {
    if (!this.#isOpen && !this.#run.owner.references.isClosed) this.#early = this.#fill(usedRoom);
  }

  /** `usedRoom` counts toward the trace's limit, but not toward its size. */
  #fill(usedRoom: number): Trace {
    const trace = this.#run.newTrace();
    trace.weight = usedRoom;
    trace.isAhead = usedRoom > 0;
    trace.follow(this.#unit, this.#locals);
    trace.weight -= usedRoom;
    return trace;
  }
}
