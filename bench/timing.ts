// Times several renders in turns, so that a busy moment of the machine falls on all alike.

import { setImmediate } from 'node:timers/promises';
import type { Input, Render } from './engine.ts';

/** How long to measure each engine on each page. */
export interface Effort {
  warmUpMs: number;
  sampleMs: number;
  samples: number;
}

/** The middle value; the upper one of an even count. */
export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
}

/** Microseconds a render, over `count` renders that take the inputs in turn. */
async function sample(render: Render, inputs: Input[], first: number, count: number) {
  // Some runtimes free native memory only between turns of the event loop.
  await setImmediate();
  let bytes = 0;
  const start = performance.now();
  for (let index = first; index < first + count; index++) {
    const output = render(inputs[index % inputs.length] as Input);
    // Awaiting a plain value would cost more than the smallest page does.
    bytes += (output instanceof Promise ? await output : output).length;
  }
  const elapsed = performance.now() - start;
  if (bytes === 0) throw new Error('An engine wrote nothing.');
  return (elapsed * 1000) / count;
}

/** Runs until the JIT has settled, and gives the number of renders that fill one sample. */
async function warmUp(render: Render, inputs: Input[], effort: Effort): Promise<number> {
  const end = performance.now() + effort.warmUpMs;
  let count = 1;
  do {
    const microseconds = await sample(render, inputs, 0, count);
    count = Math.min(count * 8, Math.ceil((effort.sampleMs * 1000) / microseconds));
  } while (performance.now() < end);
  return count;
}

/** The median microseconds of each render. */
export async function timeInTurns<Name>(
  renders: Map<Name, Render>,
  inputs: Input[],
  effort: Effort,
): Promise<Map<Name, number>> {
  const runs = [];
  for (const [name, render] of renders) {
    const count = await warmUp(render, inputs, effort);
    runs.push({ name, render, count, times: [] as number[] });
  }
  for (let round = 0; round < effort.samples; round++) {
    // Each engine pays for some of the garbage of the one before it, so the order alternates.
    for (const run of round % 2 ? runs.toReversed() : runs) {
      run.times.push(await sample(run.render, inputs, round * run.count, run.count));
    }
  }
  return new Map(runs.map(({ name, times }) => [name, median(times)]));
}
