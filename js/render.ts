// The ways to render a page.
import type { ProtocolInput, RenderOptions, RenderSummary, Sink, StateInput } from '../index.js';
import type { App } from './app.js';
import { Driver } from './driver/driver.js';
import { Job } from './driver/job.js';
import { isSink, outletFor } from './driver/sinks/choose.js';
import { ReadableOutlet } from './driver/sinks/readable.js';
import { runSynchronously, TO_BUFFER, TO_STRING } from './driver/synchronous.js';
import { kindOf, problem, WebUIError } from './error.js';
import { checkOptions, isRecord, renderRules } from './options.js';
import { isObject } from './pack/fields.js';
import { guardShape, guardTop } from './pack/guard.js';
import { appOf } from './protocol.js';

/** Guards the promises on every path that the entry reads, on any route. */
export function guardEntry(app: App, state: unknown, options: unknown): void {
  const entry = isRecord(options) && typeof options.entry === 'string' ? options.entry : undefined;
  try {
    guardShape(state, app.survey(entry).root);
  } catch (error) {
    // An entry that does not link reads nothing, and the render itself says why.
    if (!(error instanceof WebUIError)) throw error;
  }
}

/**
 * Makes a job so that no rejection in its state goes unhandled, whether or not that succeeds.
 * Reading the state guards what it meets, which is enough unless the job `isPart` of what its entry can write.
 */
export function guarded(
  protocol: unknown,
  state: unknown,
  options: unknown,
  isPart: boolean,
  make: (app: App, state: unknown, options: unknown) => Job,
): Job {
  let app: App | undefined;
  try {
    app = appOf(protocol);
    const job = make(app, state, options);
    guardTop(state, job.program.plan.root);
    if (isPart || app.summary.hasRoutes || job.options.fragment !== undefined) guardEntry(app, state, options);
    return job;
  } catch (error) {
    guardTop(state);
    if (app) guardEntry(app, state, options);
    throw error;
  }
}

function pageJob(app: App, state: unknown, options: unknown): Job {
  const checked = checkOptions(options, renderRules);
  return new Job(app.page(checked), state, checked);
}

/** Checks the arguments of a render, and selects its program. */
export function prepare(protocol: unknown, state: unknown, options: unknown): Job {
  return guarded(protocol, state, options, false, pageJob);
}

/** Streams a page into a sink, or without one, renders it to a string. */
export function render<State>(
  protocol: ProtocolInput<State>,
  state: StateInput<State>,
  sink: Sink,
  options?: RenderOptions,
): Promise<RenderSummary>;
export function render<State>(
  protocol: ProtocolInput<State>,
  state?: StateInput<State>,
  options?: RenderOptions,
): Promise<string>;
export async function render(
  protocol: unknown,
  state?: unknown,
  sink?: unknown,
  options?: unknown,
): Promise<RenderSummary | string> {
  if (isSink(sink)) return new Driver(prepare(protocol, state, options)).stream(outletFor(sink));
  const job = prepare(protocol, state, options === undefined ? sink : undefined);
  if (options !== undefined) {
    job.end();
    const help = 'give a callback or a writable stream, or leave the sink out to get a string';
    throw problem('invalid-option', `the sink is ${kindOf(sink)}`, help);
  }
  if (isObject(state) && isSink(state)) {
    throw problem('invalid-state', 'the state is a writable stream', 'give it third: render(protocol, {}, stream)');
  }
  return new Driver(job).collect();
}

/** Streams a page as a web stream. */
export function renderToStream<State>(
  protocol: ProtocolInput<State>,
  state?: StateInput<State>,
  options?: RenderOptions,
): ReadableStream<Uint8Array> {
  const driver = new Driver(prepare(protocol, state, options));
  const outlet = new ReadableOutlet();
  driver.stream(outlet).catch((error) => outlet.destroy(error));
  return outlet.readable;
}

/** Renders a page to a string, on the calling thread. */
export function renderSync<State>(
  protocol: ProtocolInput<State>,
  state?: StateInput<State>,
  options?: RenderOptions,
): string {
  const job = prepare(protocol, state, options);
  runSynchronously(job, TO_STRING);
  return job.endAsString();
}

/** Renders a page to UTF-8 bytes, on the calling thread. */
export function renderToBuffer<State>(
  protocol: ProtocolInput<State>,
  state?: StateInput<State>,
  options?: RenderOptions,
): Buffer {
  const job = prepare(protocol, state, options);
  runSynchronously(job, TO_BUFFER);
  return job.endAsBuffer();
}
