// The ways to render a page.
import type { ProtocolInput, RenderOptions, RenderSummary, Sink, StateInput } from '../index.js';
import { Driver } from './driver/driver.js';
import { Job } from './driver/job.js';
import { isSink, outletFor } from './driver/sinks/choose.js';
import { ReadableOutlet } from './driver/sinks/readable.js';
import { runSynchronously } from './driver/synchronous.js';
import { kindOf, problem } from './error.js';
import { checkOptions, renderRules } from './options.js';
import { guardPromises } from './pack/guard.js';
import { appOf } from './protocol.js';

/** Checks the arguments of a render, and selects its program. */
export function prepare(protocol: unknown, state: unknown, options: unknown): Job {
  // This comes first, so that no fault below leaves a rejection unhandled.
  guardPromises(state);
  const app = appOf(protocol);
  const checked = checkOptions(options, renderRules);
  if (checked.fragment !== undefined) guardPromises(state, app.program({ entry: checked.entry }).plan.root);
  return new Job(app.program(checked), state, checked);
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
    const help = 'give a callback or a writable stream, or leave the sink out to get a string';
    throw problem('invalid-option', `the sink is ${kindOf(sink)}`, help);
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
  runSynchronously(job);
  return job.endAsString();
}

/** Renders a page to UTF-8 bytes, on the calling thread. */
export function renderToBuffer<State>(
  protocol: ProtocolInput<State>,
  state?: StateInput<State>,
  options?: RenderOptions,
): Buffer {
  const job = prepare(protocol, state, options);
  runSynchronously(job);
  return job.endAsBuffer();
}
