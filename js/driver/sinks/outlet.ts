// What the driver needs of any sink.

/** The reason to stop when the client disconnects or the reader cancels. It is not a failure. */
export const DISCONNECTED: unique symbol = Symbol('disconnected');

/** Stops the render, with an error or with {@link DISCONNECTED}. */
export type Stop = (reason: unknown) => void;

/** A sink of any kind. Where a method gives a promise, the render waits for it. */
export interface Outlet {
  /** Whether each chunk needs memory of its own, which is slower. A web stream's chunks are often transferred. */
  readonly mayTransfer: boolean;
  /** Whether it is an HTTP response. That never transfers a chunk, so all chunks of a page may share their memory. */
  readonly isResponse?: boolean;
  /** Starts to watch the sink, without touching it. */
  open(stop: Stop): void;
  write(chunk: Buffer): PromiseLike<unknown> | undefined;
  /** Pushes what has been written on to the client, because the render is about to wait. */
  flush(): void;
  /** Writes the last chunk, unless it is empty, and ends the sink. */
  end(last: Buffer, isWholePage: boolean): PromiseLike<unknown> | undefined;
  /** Breaks the sink off, so that a cut page never looks complete. */
  destroy(error: unknown): void;
  /** Stops watching the sink. */
  close(): void;
}
