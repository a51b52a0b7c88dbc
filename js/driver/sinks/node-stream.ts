// A Node stream as a sink, and above all an HTTP response.

import type { ServerResponse } from 'node:http';
import type { Writable } from 'node:stream';
import { asError, problem } from '../../error.js';
import { ignore } from '../../ignore.js';
import { DISCONNECTED, type Outlet, type Stop } from './outlet.js';

/** Any writable stream, with what a response and compression middleware add. */
type Target = NodeJS.WritableStream &
  Partial<Pick<ServerResponse, 'destroy' | 'destroyed' | 'writableEnded' | 'socket' | 'headersSent'>> &
  Partial<Pick<ServerResponse, 'getHeader' | 'setHeader'>> & { flush?: unknown; stream?: Partial<Writable> };

const DISCONNECTS = new Set(['EPIPE', 'ECONNRESET', 'ERR_STREAM_PREMATURE_CLOSE', 'ERR_STREAM_DESTROYED', 'ABORT_ERR']);

/** A socket asks for a pause after every chunk. Going on this far lets one system call send many. */
const HTTP_BACKLOG_BYTES = 160 << 10;

/** Writes to a Node stream. */
export class NodeStreamOutlet implements Outlet {
  readonly mayTransfer = false;
  readonly isResponse: boolean;
  readonly #target: Target;
  #stop: Stop = ignore;
  /** Ends the wait for `drain`, and the one for `finish`. */
  #resume: () => void = ignore;
  #finish: (() => void) | undefined;
  #hasFinished = false;
  #hasBegun = false;
  /** What has been written since the stream asked for a pause. */
  #backlog = 0;

  // Compression middleware forwards `on('drain')` but not always its removal, so each is added once.
  readonly #listeners = {
    drain: () => {
      this.#backlog = 0;
      this.#resume();
    },
    // An HTTP/2 response also finishes when its client cancels.
    finish: () => {
      this.#hasFinished = this.#finish !== undefined;
      if (this.#finish) this.#finish();
      else this.#stop(DISCONNECTED);
    },
    close: () => this.#hasFinished || this.#stop(DISCONNECTED),
    error: (error?: { code?: string }) => this.#stop(DISCONNECTS.has(error?.code ?? '') ? DISCONNECTED : error),
  };

  constructor(target: NodeJS.WritableStream) {
    this.#target = target as Target;
    this.isResponse = this.#target.setHeader !== undefined;
  }

  open(stop: Stop): void {
    const target = this.#target;
    if (target.writableEnded) throw problem('invalid-option', 'the sink has already ended', 'render into it only once');
    this.#stop = stop;
    if (target.destroyed || target.socket?.destroyed || target.stream?.destroyed) stop(DISCONNECTED);
    for (const [event, listener] of Object.entries(this.#listeners)) target.on(event, listener);
    // The answer to an HTTP/2 HEAD request ends with its headers, and only its stream says so.
    target.stream?.on?.('close', this.#listeners.finish);
  }

  #begin(length?: number): void {
    const target = this.#target;
    this.#hasBegun = true;
    if (!target.setHeader || !target.getHeader || target.headersSent) return;
    if (!target.getHeader('content-type')) target.setHeader('Content-Type', 'text/html; charset=utf-8');
    if (length !== undefined && !target.getHeader('transfer-encoding')) target.setHeader('Content-Length', length);
  }

  write(chunk: Buffer): Promise<void> | undefined {
    if (!this.#hasBegun) this.#begin();
    this.#backlog = this.#target.write(chunk) === false ? this.#backlog + chunk.length : 0;
    if (this.#backlog <= (this.#target.socket ? HTTP_BACKLOG_BYTES : 0)) return undefined;
    return new Promise((resolve) => {
      this.#resume = resolve;
    });
  }

  flush(): void {
    // On a file stream, this name is a boolean.
    if (typeof this.#target.flush === 'function') this.#target.flush();
  }

  end(last: Buffer, isWholePage: boolean): Promise<void> {
    if (isWholePage) this.#begin(last.length);
    return new Promise((resolve) => {
      this.#finish = resolve;
      if (last.length > 0) this.#target.end(last);
      else this.#target.end();
    });
  }

  destroy(error: unknown): void {
    const target = this.#target;
    // The stream emits the error later, which would end the process if nothing listened.
    target.once('error', ignore);
    // An HTTP/1 server would report the error as the client's. HTTP/2 needs it, or the page looks complete.
    const isHttp1 = target.setHeader !== undefined && target.stream === undefined;
    target.destroy?.(isHttp1 ? undefined : asError(error));
  }

  close(): void {
    for (const [event, listener] of Object.entries(this.#listeners)) this.#target.removeListener(event, listener);
    this.#target.stream?.removeListener?.('close', this.#listeners.finish);
  }
}
