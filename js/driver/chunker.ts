// Cuts a render's output into chunks, and gives them to an outlet as fast as it takes them.
import { Buffer } from 'node:buffer';
import type { RenderSummary } from '../../index.js';
import { problem } from '../error.js';
import type { Interruption } from './interruption.js';
import type { Job } from './job.js';
import type { Outlet } from './sinks/outlet.js';

const DEFAULT_CHUNK_SIZE = 16384;
/** The most that is copied out at once, so that a kept chunk keeps little else alive. */
const BATCH_BYTES = 256 << 10;

function characterEnd(bytes: Buffer, from: number): number {
  let end = Math.min(from, bytes.length);
  while (end < bytes.length && ((bytes[end] as number) & 0xc0) === 0x80) end++;
  return end;
}

function transferred(): Error {
  const message = "the sink has transferred a chunk's memory, which held the next chunks too";
  return problem('invalid-option', message, 'transfer a copy, such as `new Uint8Array(chunk)`, or use a web stream');
}

/** The chunks of one render. */
export class Chunker {
  readonly size: number;
  bytes = 0;
  #chunks = 0;
  #flushedBytes = 0;
  /** The chunks of one batch share their memory. */
  readonly #batchBytes: number;
  readonly #job: Job;
  readonly #outlet: Outlet;
  readonly #interruption: Interruption;

  constructor(job: Job, outlet: Outlet, interruption: Interruption) {
    this.size = job.options.chunkSize ?? DEFAULT_CHUNK_SIZE;
    this.#batchBytes = outlet.mayTransfer ? this.size : BATCH_BYTES;
    if (outlet.mayTransfer) job.allocate = Buffer.allocUnsafeSlow;
    this.#job = job;
    this.#outlet = outlet;
    this.#interruption = interruption;
  }

  get hasBegun(): boolean {
    return this.#chunks > 0;
  }

  summary(aborted: boolean): RenderSummary {
    return { bytes: this.bytes, chunks: this.#chunks, aborted };
  }

  /** A chunk with nothing after it is kept, since it may turn out to be the whole page. */
  hasFullChunk(): boolean {
    return this.#job.ready > this.size;
  }

  async sendFullChunks(): Promise<void> {
    while (this.hasFullChunk()) {
      const count = Math.floor(Math.min(this.#job.ready - 1, this.#batchBytes) / this.size);
      await this.#send(this.#job.take(Math.max(count, 1) * this.size));
    }
  }

  /** Sends all that is rendered, and pushes it through whatever buffers. */
  async flush(): Promise<void> {
    await this.sendFullChunks();
    if (this.#job.ready > 0) await this.#send(this.#job.take(this.#job.ready));
    if (this.bytes > this.#flushedBytes) this.#outlet.flush();
    this.#flushedBytes = this.bytes;
  }

  /** Sends the rest, and ends the outlet. The rest is several chunks if the page was written in one piece. */
  async finish(): Promise<void> {
    if (this.hasFullChunk()) await this.sendFullChunks();
    let last = this.#job.endAsBuffer();
    if (last.length > this.size) {
      const lastStart = characterEnd(last, last.length - 1 - ((last.length - 1) % this.size));
      await this.#send(last.subarray(0, lastStart));
      last = last.subarray(lastStart);
    }
    const isWholePage = !this.hasBegun;
    if (last.length > 0) this.#count(last);
    const ended = this.#outlet.end(last, isWholePage);
    if (ended) await this.#interruption.race(ended);
  }

  async #send(batch: Buffer): Promise<void> {
    const { length } = batch;
    let start = 0;
    for (let cut = this.size; start < length; cut += this.size) {
      if (batch.length < length) throw transferred();
      const end = characterEnd(batch, cut);
      if (end === start) continue;
      const chunk = batch.subarray(start, end);
      start = end;
      this.#count(chunk);
      const written = this.#outlet.write(chunk);
      if (written) await this.#interruption.race(written);
      this.#interruption.check();
    }
  }

  #count(chunk: Buffer): void {
    this.bytes += chunk.length;
    this.#chunks++;
  }
}
