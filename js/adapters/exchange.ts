// What the shared code needs of any host.
import type { Outlet } from '../driver/sinks/outlet.js';
import { type HeaderOf, mergeVary } from './negotiation.js';

/** The status and headers of an answer. What the app has set wins, except for a type other than HTML's. */
export interface Head {
  readonly status: number;
  readonly type: string;
  /** Empty if no header decided anything. */
  readonly vary: string;
  /** An answer with a tag may be kept, if it is checked before each use. */
  readonly etag?: string;
}

/** One request, and the way to answer it. Nothing is touched before `send` or `stream`, and only one is called. */
export interface Exchange {
  readonly method: string;
  /** The path and query, as the browser sees them. */
  readonly target: string;
  /** The start of `target` under which the adapter is mounted. */
  readonly mount: string;
  readonly header: HeaderOf;
  /** The request as the app knows it, which a `context` function is given. */
  readonly request: unknown;
  /** Answers at once. With no body, the length is not known. */
  send(head: Head, body?: Buffer): void;
  /** Begins an answer of several chunks. */
  stream(head: Head): Outlet;
  /** Calls `stop` if the client has left, or when it does. Gives the function that ends the watch. */
  watch(stop: () => void): () => void;
}

/** The headers of a response, as a host keeps them. */
export interface HeaderStore {
  get(name: string): unknown;
  set(name: string, value: string): unknown;
}

/** Adds a head to the headers that the app has set, and gives the status. 200 counts as not set. */
export function applyHead(head: Head, headers: HeaderStore, status: number, length?: number): number {
  // The type that an app sets is meant for its pages. A browser would misread JSON, CSS or code under it.
  const keepsType = head.type.startsWith('text/html') && headers.get('content-type');
  if (head.status !== 304 && !keepsType) headers.set('Content-Type', head.type);
  if (head.vary) headers.set('Vary', mergeVary(headers.get('vary'), head.vary));
  if (length !== undefined && !headers.get('transfer-encoding')) headers.set('Content-Length', `${length}`);
  if (head.etag === undefined) return status === 200 ? head.status : status;
  headers.set('ETag', head.etag);
  if (!headers.get('cache-control')) headers.set('Cache-Control', 'no-cache');
  return head.status;
}
