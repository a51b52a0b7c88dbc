// Drives a render step by step: answers its questions, hands its output over, and stops when told to.
import { clearImmediate, setImmediate } from 'node:timers';
import type { RenderSummary } from '../../index.js';
import { TIME_SLICE_MS } from '../trace/trace.js';
import { STATUS } from '../wire.js';
import { Chunker } from './chunker.js';
import { Interruption } from './interruption.js';
import type { Job, Mode } from './job.js';
import { DISCONNECTED, type Outlet } from './sinks/outlet.js';
import { beginWait, type Wait } from './waits.js';

/** Output in one step. With a slice that is packed ahead, it keeps a render under 1 MiB ahead of its sink. */
const STEP_BYTES = 256 << 10;
/** Less than this takes about as long to render as a hop to the thread pool and back. */
const WORTH_A_HOP_BYTES = 96 << 10;
const SMALL_TAPE_BYTES = 32 << 10;

/** Drives one render. */
export class Driver {
  readonly #job: Job;
  readonly #interruption = new Interruption();
  /** Absent when the page is returned whole. */
  #chunker: Chunker | undefined;
  readonly #postponed = new Set<Wait>();
  /** The postponed waits that have become ready, in that order. */
  readonly #arrived = new Set<Wait>();
  /** Ends the current wait for data. */
  #wake: (() => void) | undefined;
  /** The step that is on the thread pool. */
  #offloaded: Promise<number> | undefined;
  #yieldedAt = 0;

  constructor(job: Job) {
    this.#job = job;
  }

  /** Renders the whole page to a string. */
  async collect(): Promise<string> {
    try {
      await this.#run({ whole: 'string', wholeBytes: 0, mayWait: true, mayReorder: false }, STEP_BYTES);
      return this.#job.endAsString();
    } finally {
      this.#end();
    }
  }

  /** Streams the page into an outlet. */
  async stream(outlet: Outlet): Promise<RenderSummary> {
    const { options } = this.#job;
    const chunker = new Chunker(this.#job, outlet, this.#interruption);
    this.#chunker = chunker;
    try {
      outlet.open((reason) => this.#interruption.interrupt(reason));
      const mayReorder = options.order !== 'document' && options.fragment === undefined;
      const wholeBytes = outlet.isResponse && options.offload !== 'always' ? WORTH_A_HOP_BYTES : 0;
      await this.#run({ whole: 'buffer', wholeBytes, mayWait: true, mayReorder }, chunker.size + 1);
      await chunker.finish();
      return chunker.summary(false);
    } catch (error) {
      if (error === DISCONNECTED) return chunker.summary(true);
      if (chunker.hasBegun) outlet.destroy(error);
      throw error;
    } finally {
      outlet.close();
      this.#end();
    }
  }

  #end(): void {
    this.#interruption.close();
    this.#job.closeIterators();
    const end = () => this.#job.end();
    if (this.#offloaded) this.#offloaded.then(end, end);
    else end();
  }

  async #run(mode: Mode, firstBytes: number): Promise<void> {
    const job = this.#job;
    this.#interruption.watch(job.options.signal);
    this.#interruption.check();
    job.start(mode, job.options.offload === 'always' ? 0 : firstBytes);
    if (job.kind !== STATUS.done) this.#yieldedAt = performance.now();
    while (job.kind !== STATUS.done) {
      this.#interruption.check();
      if (this.#chunker?.hasFullChunk()) await this.#chunker.sendFullChunks();
      if (job.kind === STATUS.asking) await this.#answerQuestion();
      else if (job.kind === STATUS.waiting) await this.#awaitArrival();
      this.#answerArrivals();
      await this.#step();
    }
    this.#interruption.check();
  }

  async #step(): Promise<void> {
    const job = this.#job;
    const chunker = this.#chunker;
    const { offload = 'auto' } = job.options;
    if (!chunker) job.checkWhole();
    const enough = chunker ? Math.max(STEP_BYTES, chunker.size + 1) : job.ready + STEP_BYTES;
    const remainder = job.expectedBytes - job.ready - (chunker?.bytes ?? 0);
    // After a small answer the engine may soon ask again, and a hop for each question would be one for each row.
    const isWorthAHop = remainder > WORTH_A_HOP_BYTES && job.lastTapeBytes > SMALL_TAPE_BYTES;
    if (offload === 'always' || (offload === 'auto' && isWorthAHop)) {
      this.#offloaded = job.stepOnPool(enough);
      const status = await this.#interruption.race(this.#offloaded);
      this.#offloaded = undefined;
      this.#yieldedAt = performance.now();
      job.note(status);
      return;
    }
    if (performance.now() - this.#yieldedAt > TIME_SLICE_MS) await this.#awaitTurn(() => false);
    job.step(enough);
  }

  /** Answers now if that takes no more than a turn of the event loop, and otherwise lets the page go on. */
  async #answerQuestion(): Promise<void> {
    const job = this.#job;
    const later = job.reply();
    if (!later) return;

    const wait: Wait = beginWait(job, job.request, later, () => {
      if (this.#postponed.delete(wait)) this.#arrived.add(wait);
      this.#wake?.();
    });
    await this.#awaitTurn(wait.isComplete);
    if (wait.isReady()) return wait.answer();
    this.#postponed.add(wait);
    job.postpone();
  }

  /** Hands over all that is rendered, and waits for a postponed answer. */
  async #awaitArrival(): Promise<void> {
    if (this.#arrived.size > 0) return;
    await this.#chunker?.flush();
    await this.#until(() => this.#arrived.size > 0);
    this.#yieldedAt = performance.now();
  }

  #answerArrivals(): void {
    for (const wait of this.#arrived) wait.answer();
    this.#arrived.clear();
  }

  /** Waits for a turn of the event loop, or less if `isEnough` comes to hold. */
  async #awaitTurn(isEnough: () => boolean): Promise<void> {
    let hasTurned = false;
    const turn = setImmediate(() => {
      hasTurned = true;
      this.#yieldedAt = performance.now();
      this.#wake?.();
    });
    try {
      await this.#until(() => hasTurned || isEnough());
    } finally {
      clearImmediate(turn);
    }
  }

  #until(condition: () => boolean): Promise<void> {
    const met = new Promise<void>((resolve) => {
      this.#wake = () => condition() && resolve();
      this.#wake();
    });
    return this.#interruption.race(met);
  }
}
