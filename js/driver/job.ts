// One render as JavaScript holds it: a session in the addon, and what its tapes left out.
import { Buffer } from 'node:buffer';
import type { RenderOptions } from '../../index.js';
import { addon, type Failure, parse, type Session, type SourcePlace } from '../addon.js';
import type { Program } from '../app.js';
import { callAddon, notePlace, problem, WebUIError } from '../error.js';
import { guardShape } from '../pack/guard.js';
import { LEAST_BYTES, Tape } from '../pack/tape.js';
import { shortcuts } from '../shortcuts.js';
import { tracePage } from '../trace/page.js';
import type { Trace } from '../trace/trace.js';
import { FLAG, QUESTION, STATUS } from '../wire.js';
import { answerCalls } from './helper-calls.js';
import { jsonOf, parseForTracer } from './json-state.js';
import { type Later, References } from './references.js';
import { hasFlag, kindOfStatus, readyBytes } from './status.js';

/** Output that is returned whole may be this long. */
export const WHOLE_OUTPUT_BYTES = 512 << 20;

/** How a render is run. */
export interface Mode {
  /** What a page that is done in the first step is taken as, with `endAsBuffer` or `endAsString`. */
  whole: 'buffer' | 'string' | undefined;
  /** A page of fewer bytes may be written in one piece, even if the first step is asked for less. */
  wholeBytes: number;
  mayWait: boolean;
  /** Whether a boundary that has to wait may send its fallback. */
  mayReorder: boolean;
}

const MOST_IDLE = 16;
const LONGEST_CHARACTER = 4;
const NO_STATE = Object.freeze({});

/** Sessions keep their buffers, so a busy server allocates little. */
const idle: Session[] = [];
const { session: native, page: nativePage } = addon;
const question = new Uint32Array(4);

/** One render. */
export class Job {
  readonly program: Program;
  readonly state: unknown;
  readonly options: RenderOptions;
  /** Why the last step ended: one of the kinds in `STATUS`. */
  kind: number = STATUS.paused;
  /** Bytes of output that have not been taken. */
  ready = 0;
  /** About how many bytes of output all tapes so far stand for, and how many the last one does. */
  expectedBytes = 0;
  lastTapeBytes = 0;
  /** The id of the question that `reply` last dealt with. */
  request = 0;
  /** Makes the memory that output is copied into. */
  allocate: (bytes: number) => Buffer = Buffer.allocUnsafe;
  readonly #prelude: string | undefined;
  #hasStarted = false;
  /** The page, if it was written with no session. */
  #page: Buffer | string | undefined;
  #session: Session | undefined;
  #references: References | undefined;

  /** `prelude` is what the output starts with. */
  constructor(program: Program, state: unknown, options: RenderOptions, prelude?: string) {
    this.#prelude = prelude;
    this.program = program;
    this.options = options;
    this.state = state;
  }

  get #handle(): Session {
    this.#session ??= idle.pop() ?? native.create();
    return this.#session;
  }

  get references(): References {
    this.#references ??= new References((address) => this.place(address));
    return this.#references;
  }

  /** Reads the state, and runs a step for `enough` bytes. Most JSON is only handed over, for a step to parse. */
  start(mode: Mode, enough: number): void {
    const { options, program } = this;
    if (options.signal?.aborted) throw options.signal.reason;
    this.#hasStarted = true;
    const json = jsonOf(this.state);
    const parsed = json && shortcuts.tracer ? parseForTracer(json, program) : undefined;
    if (json && !parsed) {
      this.expectedBytes = this.lastTapeBytes = json.length;
      callAddon(() => native.startJson(this.#configure(), program.handle, json, this.#flags(mode)));
      return;
    }
    const state = parsed ?? this.state ?? NO_STATE;
    const tracer = shortcuts.tracer ? program.tracer() : undefined;
    if (!tracer) {
      this.expectedBytes = program.staticBytes;
      this.#startSession(this.references.pack(state, program.plan.root), mode, enough);
      return;
    }
    const trace = tracePage(this, tracer, state, mode.mayWait);
    if (!this.#writeWhole(trace, mode, Math.max(enough, mode.wholeBytes))) this.#startSession(trace, mode, enough);
  }

  /** Writes a page whose trace is complete, if it has fewer than `enough` bytes. Says whether it did. */
  #writeWhole(trace: Trace, { whole }: Mode, enough: number): boolean {
    if (!whole || trace.needsSession || trace.expectedBytes >= enough || !shortcuts.wholePage) return false;
    const { handle } = this.program;
    const small = whole === 'buffer' ? Math.min(LEAST_BYTES, enough - 1) : 0;
    const length = nativePage.write(handle, trace.seal(0), trace.text, this.options.strict === true, small);
    if (length < 0 || length >= enough) return false;
    if (whole === 'string') {
      this.#page = nativePage.takeAsString(handle);
    } else {
      const page = this.allocate(length);
      if (length <= small) page.set(trace.overwritten(length));
      else nativePage.takeInto(handle, page);
      this.#page = page;
    }
    trace.release();
    this.kind = STATUS.done;
    return true;
  }

  #startSession(tape: Tape, mode: Mode, enough: number): void {
    const { handle, plan } = this.program;
    const status = native.start(this.#configure(), handle, this.#seal(tape), tape.text, this.#flags(mode), enough);
    // Reading the state guards the promises that it meets, but not those in values that are left for later.
    if (tape.references && kindOfStatus(status) !== STATUS.done) guardShape(this.state, plan.root);
    tape.release();
    this.note(status);
  }

  #flags({ mayReorder }: Mode): number {
    const strict = this.options.strict ? FLAG.strict : 0;
    return strict | (mayReorder ? FLAG.outOfOrder : 0) | (shortcuts.engine ? 0 : FLAG.noShortcuts);
  }

  /** Gives the session the settings that are text, if there are any. */
  #configure(): Session {
    const { nonce } = this.options;
    const requestPath = this.program.readsRequest ? this.options.requestPath : undefined;
    const prelude = this.#prelude;
    if ((nonce ?? requestPath ?? prelude) !== undefined) {
      native.configure(this.#handle, nonce, requestPath ?? '', prelude ?? '');
    }
    return this.#handle;
  }

  #seal(tape: Tape): Uint32Array {
    this.lastTapeBytes = tape.expectedBytes;
    this.expectedBytes += this.lastTapeBytes;
    return tape.seal(tape.references ? this.references.keep(tape.references) : 0);
  }

  /** Runs a step, until `enough` bytes are ready. */
  step(enough: number): void {
    this.note(native.step(this.#handle, enough));
  }

  /** Runs a step on the thread pool, and gives its status. Nothing else may be done meanwhile. */
  stepOnPool(enough: number): Promise<number> {
    return native.stepOnPool(this.#handle, enough);
  }

  /** Takes in the status of a step, and throws if the render failed. */
  note(status: number): void {
    this.kind = kindOfStatus(status);
    this.ready = readyBytes(status);
    const failure = this.kind === STATUS.failed && this.#describe(parse(native.failure(this.#handle)));
    const absorbed = hasFlag(status, STATUS.hasAbsorbed) ? parse(native.absorbed(this.#handle)) : [];
    // A failure refers to a tape, so it is looked up before any tape is released.
    const described = absorbed.map((each) => this.#describe(each));
    if (hasFlag(status, STATUS.hasReleased)) {
      for (const id of native.released(this.#handle)) this.references.release(id);
    }
    for (const { error, place } of described) this.options.onError?.(error, place);
    if (failure) throw failure.error;
  }

  #describe(failure: Failure) {
    if ('diagnostics' in failure) {
      const [{ file = '', line = 1, column = 1 }] = failure.diagnostics;
      return { error: new WebUIError(failure.diagnostics), place: { file, line, column } };
    }
    const error = this.references.get(failure.kept).value;
    notePlace(error, failure.location);
    return { error, place: failure.location };
  }

  /** Answers what the last step asked, or else gives what the answer must wait for. */
  reply(): Later | undefined {
    native.question(this.#handle, question);
    const [kind, request = 0, tape = 0, index = 0] = question;
    this.request = request;
    const { references } = this;
    const sentIn = kind === QUESTION.sentInPage ? 'page' : kind === QUESTION.sentInPartial ? 'partial' : undefined;
    const answer = kind === QUESTION.helpers ? this.#callHelpers() : references.answer([tape, index], sentIn);
    if (!(answer instanceof Tape)) return answer;
    this.answer(request, answer);
    return undefined;
  }

  #callHelpers(): Tape {
    const { references, program, options } = this;
    return answerCalls(native.calls(this.#handle), program.plan, options.context, references);
  }

  /** Where in the templates an instruction is, or else where the last step stopped. */
  place(address?: number): SourcePlace {
    return parse(address === undefined ? native.place(this.#handle) : this.program.native.place(address));
  }

  answer(request: number, tape: Tape): void {
    native.answer(this.#handle, request, this.#seal(tape), tape.text);
    tape.release();
  }

  /** Answers the question for a state that was a promise of JSON text. */
  answerJson(request: number, json: Uint8Array): void {
    callAddon(() => native.answerJson(this.#handle, request, json));
  }

  /** Lets the rest of the page go on before the last question is answered. */
  postpone(): void {
    native.postpone(this.#handle);
  }

  /** Takes at least `length` bytes of the output, up to the end of a character. */
  take(length: number): Buffer {
    const target = this.allocate(Math.min(this.ready, length + LONGEST_CHARACTER - 1));
    const taken = native.take(this.#handle, target, length);
    this.ready -= taken;
    return taken === target.length ? target : target.subarray(0, taken);
  }

  /** Throws if the output is too long to return whole. */
  checkWhole(): void {
    if (this.ready > WHOLE_OUTPUT_BYTES) throw outputTooLong();
  }

  endAsBuffer(): Buffer {
    const page = (this.#page as Buffer | undefined) ?? this.allocate(this.ready);
    if (!this.#page) native.endInto(this.#handle, page);
    this.#release();
    return page;
  }

  endAsString(): string {
    try {
      return (this.#page as string | undefined) ?? native.endAsString(this.#handle);
    } catch {
      // The runtime's longest string is a little shorter than the limit.
      throw outputTooLong();
    } finally {
      this.#release();
    }
  }

  /** Closes the render's iterators. The session may still be in a step. */
  closeIterators(): void {
    this.#references?.close();
  }

  /** Frees all that the render holds. */
  end(): void {
    if (!this.#hasStarted) guardShape(this.state, this.program.plan.root);
    if (this.#session) native.end(this.#session);
    this.#release();
  }

  #release(): void {
    if (this.#session && idle.length < MOST_IDLE) idle.push(this.#session);
    this.#session = undefined;
    this.closeIterators();
  }
}

function outputTooLong(): Error {
  const message = 'the page is larger than the limit of 512 MiB for output that is returned whole';
  return problem('limit-exceeded', message, 'stream it into a sink, which has no limit');
}
