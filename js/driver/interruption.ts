// Ends whatever a render is waiting for, when its signal aborts or its sink goes away.

/** The first reason to stop a render. */
export class Interruption {
  #stopped: { reason: unknown } | undefined;
  #reject: ((reason: unknown) => void) | undefined;
  #unwatch: (() => void) | undefined;

  /** Interrupts when the signal aborts. */
  watch(signal: AbortSignal | undefined): void {
    if (!signal) return;
    const abort = () => this.interrupt(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    this.#unwatch = () => signal.removeEventListener('abort', abort);
  }

  interrupt(reason: unknown): void {
    this.#stopped ??= { reason };
    this.#reject?.(this.#stopped.reason);
  }

  /** Throws the reason, if there is one. */
  check(): void {
    if (this.#stopped) throw this.#stopped.reason;
  }

  /** Waits for one thing at a time. Unlike `Promise.race`, it leaves nothing behind for each wait. */
  race<Value>(work: PromiseLike<Value>): Promise<Value> {
    return new Promise((resolve, reject) => {
      this.#reject = reject;
      work.then(resolve, reject);
      this.check();
    });
  }

  close(): void {
    this.#unwatch?.();
  }
}
