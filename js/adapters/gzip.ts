// Compresses a streamed page so that each chunk leaves when it is written.
//
// `@fastify/compress` and Hono's `compress` keep a page's shell until more follows, and cannot be told to flush.
// Where one of them is about to compress a stream, the adapter hands it one that is compressed already.

import { PassThrough, Readable } from 'node:stream';
import { constants, createGzip, type Gzip } from 'node:zlib';
import { ignore } from '../ignore.js';

/** A gzip stream that holds nothing back. */
export function flushingGzip(): Gzip {
  return createGzip({ flush: constants.Z_SYNC_FLUSH });
}

/** A Node stream as a web stream. Node 20's `Readable.toWeb` reads thousands of chunks ahead. */
export function toWebStream(stream: Readable): ReadableStream<Uint8Array> {
  const chunks: AsyncIterator<Uint8Array, undefined> = stream[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(controller) {
      const { value } = await chunks.next();
      if (value) controller.enqueue(value);
      else controller.close();
    },
    cancel: () => void stream.destroy(),
  });
}

/** Gives what is written to `input`: as gzip if `shouldCompress` says so when it is piped, and otherwise as it is. */
export class LateGzip extends Readable {
  readonly input = new PassThrough();
  readonly #shouldCompress: () => boolean;
  #output: Readable | undefined;

  constructor(shouldCompress: () => boolean) {
    super();
    this.#shouldCompress = shouldCompress;
    // Slow hooks may not have reached the stream by the time that it fails.
    this.on('error', ignore);
    this.input.on('error', (error) => this.destroy(error));
  }

  #connect(output: Readable): Readable {
    this.#output = output;
    output.on('data', (chunk) => this.push(chunk) || output.pause());
    return output.on('end', () => this.push(null)).on('error', (error) => this.destroy(error));
  }

  override pipe<Target extends NodeJS.WritableStream>(target: Target, options?: { end?: boolean }): Target {
    if (!this.#output && this.#shouldCompress()) this.#connect(this.input.pipe(flushingGzip()));
    return super.pipe(target, options);
  }

  override _read(): void {
    (this.#output ?? this.#connect(this.input)).resume();
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.input.destroy();
    this.#output?.destroy();
    done(error);
  }
}
