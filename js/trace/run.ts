// What a tracer calls `run`: the services of one render, for reading the state and for values that are not at hand.
import { isPromise } from 'node:util/types';
import type { RenderOptions } from '../../index.js';
import type { Program } from '../app.js';
import type { References } from '../driver/references.js';
import { lazily } from '../driver/thenables.js';
import { callAddon } from '../error.js';
import { ArgumentReader } from '../pack/arguments.js';
import { parseExactly } from '../pack/exact-json.js';
import { type Fields, isObject, isThenable, plainOf, readField } from '../pack/fields.js';
import { guardShape } from '../pack/guard.js';
import { toJsonText } from '../pack/json.js';
import type { Shape } from '../pack/plan.js';
import { Tape } from '../pack/tape.js';
import { HEAD, MOST_TEXT_BYTES, SLOT } from '../wire.js';
import { Capture } from './capture.js';
import { Guardian } from './guardian.js';
import { after, failed, isPending, NOT_YET, type Pending, pending } from './pending.js';
import type { Trace } from './trace.js';
import { runUnit, type Tracer, type Unit } from './tracer.js';

/** The render that a run belongs to. */
export interface Owner {
  readonly program: Program;
  readonly options: RenderOptions;
  readonly references: References;
}

/** One render, as its tracer sees it. Each `address` is that of an instruction, and each `shape` an index in the plan. */
export class Run {
  readonly owner: Owner;
  readonly tracer: Tracer;
  readonly state: unknown;
  /** `this` in every helper. */
  readonly context: unknown;
  readonly mayWait: boolean;
  /** The last instruction that called the user's code. A failure is reported there. */
  at = 0;
  /** Whether `Object.prototype` has a name that the tracer reads, so that direct reads are not safe. */
  isShadowed = false;
  /** How many of the helpers' promises have not settled. */
  inFlight = 0;
  /** It is made when something first needs guarding. */
  guardian: Guardian | undefined = undefined;
  /** The strings that built-in helpers have made, if they are past the limit on what another may be given. */
  #overlong: Set<string> | undefined = undefined;
  readonly #newTrace: (run: Run) => Trace;

  constructor(owner: Owner, tracer: Tracer, state: unknown, mayWait: boolean, newTrace: (run: Run) => Trace) {
    this.#newTrace = newTrace;
    this.owner = owner;
    this.tracer = tracer;
    this.state = state;
    this.context = owner.options.context;
    this.mayWait = mayWait;
  }

  newTrace(): Trace {
    return this.#newTrace(this);
  }

  shape(id: number | undefined): Shape {
    return this.owner.program.plan.shape(id);
  }

  /** A value as templates see it. Functions and symbols are missing, and a promise is pending. */
  admit(value: unknown, shape: number | undefined): unknown {
    if (typeof value === 'object') return value !== null && isThenable(value) ? this.#awaiting(value, shape) : value;
    return typeof value === 'function' || typeof value === 'symbol' ? undefined : value;
  }

  /** The same for a member that will be read again for the browser. Its getter may make a new promise each time. */
  admitMember(owner: Fields, name: string, value: unknown, shape: number | undefined): unknown {
    if (isObject(value)) this.owner.references.reads.remember(owner, name, value);
    return this.admit(value, shape);
  }

  /** The same for a helper's result. A promise is started now, so that it overlaps with those of later calls. */
  admitResult(value: unknown, shape: number | undefined): unknown {
    if (!isObject(value) || !isThenable(value)) return this.admit(value, shape);
    const admitted = this.#awaiting(value, shape, this.at);
    this.inFlight++;
    const land = () => this.inFlight--;
    if (this.mayWait) this.owner.references.thenables.start(value).then(land, land);
    return admitted;
  }

  /** `address` is where a rejection is reported, if that is not where the value is read. */
  #awaiting(thenable: PromiseLike<unknown>, id: number | undefined, address?: number): Pending {
    const [shape, { thenables }] = [this.shape(id), this.owner.references];
    if (isPromise(thenable)) guardShape(thenable, shape);
    const attempt = () => {
      const outcome = thenables.outcomeOf(thenable);
      if (!outcome) return NOT_YET;
      if (outcome.isFailure) return failed(outcome.value, address);
      if (isObject(outcome.value)) this.#guardian().guardSoon(outcome.value, shape);
      return this.#attempt(() => this.admit(outcome.value, id));
    };
    return pending(attempt, { kind: 'promise', thenable, shape });
  }

  /** A member of any value. */
  member(owner: unknown, name: string, shape: number | undefined): unknown {
    if (isPending(owner)) return after(owner, (value) => this.member(value, name, shape));
    if (!isObject(owner)) return typeof owner === 'string' && name === 'length' ? owner.length : undefined;
    try {
      const { plan } = this.owner.program;
      const isReadAgain = plan.sendsState || (plan.hasCalls && owner === this.state);
      return this.admit(isReadAgain ? this.owner.references.reads.read(owner, name) : readField(owner, name), shape);
    } catch (error) {
      return failed(error);
    }
  }

  /** `value`, unless `guard` is missing. */
  either(guard: unknown, value: unknown, otherwise: unknown): unknown {
    if (guard === undefined) return otherwise;
    return typeof guard === 'function' ? choosing(guard, value, otherwise) : value;
  }

  failed(error: unknown): Pending {
    return failed(error);
  }

  parse(json: string): unknown {
    return parseExactly(json);
  }

  /** Guards the promises inside a value that the output has passed by. The state itself is guarded as a whole. */
  guard(value: unknown, shape: number): void {
    if (isObject(value) && value !== this.state) this.#guardian().guard(value, this.shape(shape));
  }

  /** Guards the promises in the rows that a failure has kept the tracer from. */
  guardAfterFailure(): void {
    this.#guardian().guard(this.state, this.owner.program.plan.root);
  }

  /** Guards the promises in the rows that a loop has put off. */
  guardRows(list: Fields, from: number, shape: number | undefined): void {
    this.#guardian().guardRows(list, from, this.shape(shape));
  }

  #guardian(): Guardian {
    this.guardian ??= new Guardian();
    return this.guardian;
  }

  /** The value that a unit computes, when something first reads it. */
  lazy(unit: Unit<undefined>, locals: readonly unknown[]): Pending {
    return pending(() => this.#attempt(() => runUnit(unit, this, undefined, locals)));
  }

  /** The value that the rest of a lazy value's code gives, once `blocker` is at hand. */
  resume(address: number, blocker: Pending, locals: readonly unknown[]): Pending {
    return this.after(blocker, () => runUnit(this.tracer.gap(address), this, undefined, locals));
  }

  /** What `next` gives for a value that may be pending. What it throws is kept, with its place. */
  after(source: unknown, next: (value: unknown) => unknown): Pending {
    return after(source, (value) => this.#attempt(() => next(value)));
  }

  #attempt(compute: () => unknown): unknown {
    try {
      return compute();
    } catch (error) {
      return failed(error, this.at);
    }
  }

  /** The text that a unit writes, for an attribute that joins text and values. */
  capture(address: number, unit: Unit<Capture>, locals: readonly unknown[]): unknown {
    return Capture.of(this, address, unit, locals);
  }

  /** Throws the failure that a pending value stands for, if it stands for one. */
  raise(address: number, { obstacle }: Pending): void {
    if (obstacle.kind !== 'failure') return;
    this.at = obstacle.address ?? address;
    throw obstacle.error;
  }

  /** What an object's `toJSON` gives, if that is no object. Any other value stands for itself. */
  plain(address: number, value: unknown): unknown {
    if (!isObject(value)) return value;
    this.at = address;
    const plain = plainOf(value);
    return plain === undefined ? value : plain;
  }

  isStructured(address: number, value: unknown): boolean {
    return isObject(this.plain(address, value));
  }

  /** A value's JSON, which is pending if the value holds a promise. */
  json(address: number, value: unknown): unknown {
    this.at = address;
    this.#checkLength(address, value);
    const text = toJsonText(value, () => this.owner.references.thenables.policy(undefined));
    if (typeof text === 'string') return this.#made(text || 'null');
    return after(this.#awaiting(lazily(text), undefined), (later) => this.#made(later || 'null'));
  }

  /** Has the engine apply the built-in helper at `address`. */
  builtin(address: number, given: unknown): unknown {
    const value = this.plain(address, given);
    if (value === undefined || value === null) return value;
    this.#checkLength(address, value);
    const apply = (text: unknown) => this.#made(this.evaluate(address, text));
    const text = isObject(value) ? this.json(address, value) : value;
    return isPending(text) ? this.after(text, apply) : apply(text);
  }

  #made(text: unknown): unknown {
    if (typeof text === 'string' && text.length > MOST_TEXT_BYTES) {
      this.#overlong ??= new Set();
      this.#overlong.add(text);
    }
    return text;
  }

  #checkLength(address: number, value: unknown): void {
    if (typeof value === 'string' && this.#overlong?.has(value)) this.exceed(address);
  }

  /** Throws the error of the limit that the instruction at `address` has. */
  exceed(address: number): void {
    this.evaluate(address);
  }

  /** Has the engine run one instruction, on operands that generated code has no shortcut for. */
  evaluate(address: number, ...operands: unknown[]): unknown {
    const tape = new Tape(undefined);
    tape.top = operands.length * SLOT;
    for (const [index, operand] of operands.entries()) {
      if (isObject(operand)) tape.put(index * SLOT, HEAD.object, 0);
      else tape.putScalar(index * SLOT, operand);
    }
    this.at = address;
    const result = callAddon(() => this.owner.program.native.evaluate(address, tape.seal(0), tape.text));
    tape.release();
    return new ArgumentReader(result).value();
  }
}

/** This is apart from `Run.either`, so that its closure costs the usual case nothing. */
function choosing(guard: unknown, value: unknown, otherwise: unknown): Pending {
  return after(guard, (found) => (found === undefined ? otherwise : value));
}
