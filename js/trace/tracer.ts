// Compiles the JavaScript that the engine generates for a program. `tracer/mod.rs` explains that code.
import type { Helper } from '../../index.js';
import type { NativeProgram } from '../addon.js';
import { generate, mayGenerate } from '../generate.js';
import type { Run } from './run.js';

/** A generated function, or one that can stand where such a function does. `out` is what it writes to. */
export type Unit<Out = never> = (run: Run, out: Out, ...locals: never[]) => unknown;

/** A unit with the locals that it reads. */
export interface Part<Out = never> {
  unit: Unit<Out>;
  locals: readonly unknown[];
}

/** Calls a unit. */
export function runUnit<Out>(unit: Unit<Out>, run: Run, out: Out, locals: readonly unknown[]): unknown {
  return unit(run, out, ...(locals as never[]));
}

/** The main function of some generated code, and a test of whether `Object.prototype` has any name that it reads. */
type Compiled = [main: Unit<unknown>, isShadowed: () => boolean];

/** Compiling can overflow the stack because the code is deeply nested, or only because the caller was. */
const MOST_OVERFLOWS = 3;

function compile(code: string, helpers: readonly Helper[]): Compiled | undefined {
  return generate(code, { helpers });
}

/** The generated code of one program. */
export class Tracer {
  /** It takes the depth of calls if the program has any, then the state, and then the request's values. */
  readonly entry: Unit<unknown>;
  readonly isShadowed: () => boolean;
  readonly #native: NativeProgram;
  readonly #helpers: readonly Helper[];
  readonly #gaps = new Map<number, Unit<unknown>>();

  constructor(compiled: Compiled, native: NativeProgram, helpers: readonly Helper[]) {
    [this.entry, this.isShadowed] = compiled;
    this.#native = native;
    this.#helpers = helpers;
  }

  /** The code for the statement at an address, which had to wait. */
  gap(address: number): Unit<unknown> {
    let unit = this.#gaps.get(address);
    if (!unit) {
      // The whole program has been generated, so this part of it can be.
      [unit] = compile(this.#native.gapTracer(address) as string, this.#helpers) as Compiled;
      this.#gaps.set(address, unit);
    }
    return unit;
  }
}

/** A function that gives a program's tracer, which it makes on first use. A runtime that forbids that has none. */
export function lazyTracer(native: NativeProgram, helpers: readonly Helper[]): () => Tracer | undefined {
  let tracer: Tracer | undefined;
  let attempts = MOST_OVERFLOWS;
  return () => {
    if (tracer || attempts === 0 || !mayGenerate()) return tracer;
    const code = native.tracer();
    attempts = code === null ? 0 : attempts - 1;
    try {
      const compiled = code === null ? undefined : compile(code, helpers);
      if (compiled) tracer = new Tracer(compiled, native, helpers);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
    return tracer;
  };
}
