// Renders into an exchange. Nothing is sent before the first chunk, which shows whether the page is whole or a stream.

import { clearImmediate, setImmediate } from 'node:timers';
import type { RenderSummary } from '../../index.js';
import { Driver } from '../driver/driver.js';
import type { Job } from '../driver/job.js';
import { DISCONNECTED, type Outlet, type Stop } from '../driver/sinks/outlet.js';
import { ignore } from '../ignore.js';
import type { Exchange, Head } from './exchange.js';

class ExchangeOutlet implements Outlet {
  readonly mayTransfer = false;
  readonly isResponse = true;
  readonly #exchange: Exchange;
  readonly #head: Head;
  #stop: Stop = ignore;
  #stream: Outlet | undefined;
  #turn: NodeJS.Immediate | undefined;
  #unwatch: (() => void) | undefined;

  constructor(exchange: Exchange, head: Head) {
    this.#exchange = exchange;
    this.#head = head;
  }

  /**
   * On some hosts watching the client costs more than a small page, and most pages are done within a turn.
   * By the second, one that waits has sent its shell.
   */
  open(stop: Stop): void {
    this.#stop = stop;
    this.#turn = setImmediate(() => {
      this.#turn = setImmediate(() => {
        this.#unwatch = this.#exchange.watch(() => stop(DISCONNECTED));
      });
    });
  }

  #begin(): Outlet {
    this.#stream = this.#exchange.stream(this.#head);
    this.#stream.open(this.#stop);
    return this.#stream;
  }

  write(chunk: Buffer): PromiseLike<unknown> | undefined {
    return (this.#stream ?? this.#begin()).write(chunk);
  }

  flush(): void {
    this.#stream?.flush();
  }

  end(last: Buffer): PromiseLike<unknown> | undefined {
    if (this.#stream) return this.#stream.end(last, false);
    this.#exchange.send(this.#head, last);
    return undefined;
  }

  destroy(error: unknown): void {
    this.#stream?.destroy(error);
  }

  close(): void {
    clearImmediate(this.#turn);
    this.#unwatch?.();
    this.#stream?.close();
  }
}

/** Runs a job, and answers with its output. */
export function deliver(job: Job, exchange: Exchange, head: Head): Promise<RenderSummary> {
  return new Driver(job).stream(new ExchangeOutlet(exchange, head));
}
