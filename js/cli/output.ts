// Writes to standard output and standard error, and knows when all of that has left.

/** The last write to each stream. An empty write is no way to wait, since Bun reports it done at once. */
const lastWrites = new Map<NodeJS.WriteStream, Promise<unknown>>();

/** Resolves when the text has been taken. A failure is for the stream's own listener. */
export function print(stream: NodeJS.WriteStream, text: string | Uint8Array): Promise<unknown> {
  const written = new Promise((resolve) => stream.write(text, resolve));
  lastWrites.set(stream, written);
  return written;
}

/** Resolves when all that has been printed has been taken. */
export function printed(): Promise<unknown> {
  return Promise.all(lastWrites.values());
}
