// An exchange on `node:http` that sends each answer whole. JSON state never waits, and any failure can then be shown.
import { Buffer } from 'node:buffer';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { applyHead, type Exchange, type Head } from '../../adapters/exchange.js';
import type { HeaderOf } from '../../adapters/negotiation.js';
import { headerIn, watchResponse } from '../../adapters/node-host.js';
import { targetOf } from '../../adapters/paths.js';
import type { Outlet } from '../../driver/sinks/outlet.js';

const ignore = () => undefined;

/** One request to the development server. */
export class DevExchange implements Exchange {
  readonly method: string;
  readonly target: string;
  readonly mount = '';
  readonly header: HeaderOf;
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly #pageEnd: string;

  /** `pageEnd` is added to every whole page. */
  constructor(request: IncomingMessage, response: ServerResponse, pageEnd = '') {
    this.method = request.method ?? 'GET';
    this.target = targetOf(request.url ?? '/');
    this.header = headerIn(request.headers);
    this.request = request;
    this.response = response;
    this.#pageEnd = this.header('hx-request') ? '' : pageEnd;
  }

  send(head: Head, body?: Buffer): void {
    const { response } = this;
    const isPage = head.etag === undefined && head.type.startsWith('text/html');
    const bytes = body && isPage ? Buffer.concat([body, Buffer.from(this.#pageEnd)]) : body;
    const headers = {
      get: (name: string) => response.getHeader(name),
      set: (name: string, value: string) => response.setHeader(name, value),
    };
    if (head.etag === undefined) headers.set('Cache-Control', 'no-store');
    headers.set('X-Content-Type-Options', 'nosniff');
    response.statusCode = applyHead(head, headers, response.statusCode, bytes?.length);
    response.end(this.method === 'HEAD' ? undefined : bytes);
  }

  /** Answers with a line of plain text. */
  refuse(status: number, text: string): void {
    this.send({ status, type: 'text/plain; charset=utf-8', vary: '' }, Buffer.from(`${text}\n`));
  }

  stream(head: Head): Outlet {
    const chunks: Buffer[] = [];
    return {
      mayTransfer: false,
      write: (chunk) => void chunks.push(chunk),
      end: (last) => void this.send(head, Buffer.concat([...chunks, last])),
      open: ignore,
      flush: ignore,
      destroy: ignore,
      close: ignore,
    };
  }

  watch(stop: () => void): () => void {
    return watchResponse(this.response, stop);
  }
}
