// The exchange of every host that turns a `Request` into a `Response`.

import { setImmediate } from 'node:timers';
import { NodeStreamOutlet } from '../driver/sinks/node-stream.js';
import type { Outlet } from '../driver/sinks/outlet.js';
import { ReadableOutlet } from '../driver/sinks/readable.js';
import { ignore } from '../ignore.js';
import { isRecord } from '../options.js';
import { applyHead, type Exchange, type Head } from './exchange.js';
import { flushingGzip, toWebStream } from './gzip.js';
import { type HeaderOf, mergeVary } from './negotiation.js';
import { targetOf } from './paths.js';
import type { ResponseOptions } from './types.js';

/** What proxies log for a client that left before its answer. */
const CLIENT_LEFT = 499;
/** `Response` refuses a body with these. */
const BODILESS = new Set([204, 205, 304]);

/** Deno takes no body for a length of 0, even in the answer to `HEAD`. */
const unknownBody = () => (process.versions.deno ? new ReadableStream({ start: (stream) => stream.close() }) : null);

/** What an app has set for a response. */
export type Draft = Pick<ResponseOptions, 'status' | 'headers'>;

/** A request, and the making of its response. */
export class WebExchange implements Exchange {
  readonly method: string;
  readonly target: string;
  mount = '';
  readonly header: HeaderOf;
  /** A host with an object of its own for a request replaces this. */
  request: unknown;
  /** Is set by `send` and `stream`. */
  response: Response | undefined;
  /** Gives what the app has set. */
  draft: (() => Draft) | undefined;
  /** Says whether a streamed page with these headers should be compressed here. */
  shouldCompress: ((headers: Headers) => boolean) | undefined;
  readonly #request: Request;
  readonly #server: unknown;
  #resolve: ((response: Response) => void) | undefined;
  #stream: Outlet | undefined;

  /** `server` is what the host passes after the request. */
  constructor(request: Request, server?: unknown) {
    this.method = request.method;
    this.target = targetOf(request.url);
    this.header = (name) => request.headers.get(name) ?? undefined;
    this.request = this.#request = request;
    this.#server = server;
  }

  /** Resolves with the response as soon as some work has begun it. Rejects if the work fails before that. */
  responseOf(work: Promise<unknown>): Promise<Response> {
    return new Promise((resolve, reject) => {
      this.#resolve = resolve;
      if (this.response) resolve(this.response);
      work.then(() => resolve(this.response ?? new Response(null, { status: CLIENT_LEFT })), reject);
    });
  }

  #begin(head: Head, length?: number): { status: number; headers: Headers } {
    const draft = this.draft?.();
    const headers = new Headers(draft?.headers);
    return { status: applyHead(head, headers, draft?.status ?? 200, length), headers };
  }

  #respond(body: Uint8Array | ReadableStream<Uint8Array> | null, status: number, headers: Headers): void {
    const isBodiless = BODILESS.has(status);
    if (isBodiless) headers.delete('content-length');
    if (isBodiless && body instanceof ReadableStream) setImmediate(() => body.cancel().catch(ignore));
    this.response = new Response(isBodiless ? null : body, { status, headers });
    this.#resolve?.(this.response);
  }

  send(head: Head, body?: Buffer): void {
    const { status, headers } = this.#begin(head, body?.length);
    if (body) this.#respond(this.method === 'HEAD' ? null : body, status, headers);
    else this.#respond(unknownBody(), status, headers);
  }

  stream(head: Head): Outlet {
    const { status, headers } = this.#begin(head);
    if (this.shouldCompress?.(headers)) {
      const gzip = flushingGzip();
      headers.set('Content-Encoding', 'gzip');
      headers.set('Vary', mergeVary(headers.get('vary'), 'Accept-Encoding'));
      this.#respond(toWebStream(gzip), status, headers);
      this.#stream = new NodeStreamOutlet(gzip);
    } else {
      const outlet = new ReadableOutlet();
      this.#respond(outlet.readable, status, headers);
      this.#stream = outlet;
    }
    return this.#stream;
  }

  /** Bun closes a connection that is silent for ten seconds, even while the app is working on its answer. */
  liftIdleTimeout(): void {
    const server = this.#server;
    if (isRecord(server) && typeof server.timeout === 'function') server.timeout(this.#request, 0);
  }

  watch(stop: () => void): () => void {
    this.liftIdleTimeout();
    // Deno prints a warning once a request's signal is used, and it cancels a body when the client leaves.
    if (process.versions.deno && this.#stream) return ignore;
    const { signal } = this.#request;
    const leave = () => {
      stop();
      // A server cancels the body by then, and would log its failure. Any other reader must not wait for ever.
      setImmediate(() => this.#stream?.destroy(signal.reason));
    };
    if (signal.aborted) leave();
    signal.addEventListener('abort', leave);
    return () => signal.removeEventListener('abort', leave);
  }
}
