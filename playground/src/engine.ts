// Runs the newest project in the worker, and replaces a worker that fails or takes too long.
import type { Diagnostic } from '../../crates/webui-wasm/src/types.js';
import type { Project } from './project.js';

const PATIENCE_MS = 5000;

/** A diagnostic of the engine, or a failure of its worker. */
export type Problem = Omit<Diagnostic, 'severity'>;

/** A page, or why there is none. */
export type Outcome = { html: string; milliseconds: number } | { problems: Problem[] };

/** Renders one project at a time. */
export class Engine {
  readonly #show: (outcome: Outcome) => void;
  #worker: Worker | undefined;
  #next: Project | undefined;
  #isBusy = false;
  #timer: number | undefined;

  /** `show` is told only of outcomes that are still current. */
  constructor(show: (outcome: Outcome) => void) {
    this.#show = show;
  }

  render(project: Project): void {
    this.#next = this.#isBusy ? project : undefined;
    if (this.#isBusy) return;
    this.#isBusy = true;
    this.#worker ??= this.#startWorker();
    this.#worker.postMessage(project);
  }

  #startWorker(): Worker {
    const worker = new Worker(new URL('worker.js', import.meta.url), { type: 'module' });
    const tooLong = () => this.#abandon('limit-exceeded', 'the page takes too long', 'look for loops inside loops');
    worker.onmessage = ({ data }: MessageEvent<Outcome | 'started'>) => {
      if (data === 'started') this.#timer = setTimeout(tooLong, PATIENCE_MS);
      else this.#finish(data);
    };
    worker.onerror = (event) => this.#abandon('io', event.message ?? 'the engine did not load', 'edit to try again');
    return worker;
  }

  #abandon(code: string, message: string, help: string): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#finish({ problems: [{ code, message, help }] });
  }

  #finish(outcome: Outcome): void {
    clearTimeout(this.#timer);
    this.#isBusy = false;
    if (this.#next) this.render(this.#next);
    else this.#show(outcome);
  }
}
