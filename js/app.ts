// What stands behind a `Protocol`: the addon's handle, the helpers, and the programs linked so far.
import type { Helper, RenderOptions } from '../index.js';
import { type NativeProgram, type NativeProtocol, parse, type Selection, type Summary } from './addon.js';
import { callAddon, problem } from './error.js';
import { Plan } from './pack/plan.js';

/** A program, and the plan by which its state is packed. */
export interface Program {
  readonly native: NativeProgram;
  readonly plan: Plan;
  readonly staticBytes: number;
}

/** A compiled app, ready to render. */
export class App {
  readonly native: NativeProtocol;
  readonly summary: Summary;
  readonly helpers: readonly Helper[];
  /** Only what links is kept, so a request that picks the fragment cannot make this grow. */
  readonly #programs = new Map<string, Program>();
  #usual: Program | undefined;

  constructor(native: NativeProtocol, helpers: Record<string, Helper> = {}) {
    this.native = native;
    this.summary = parse(native.summary());
    this.helpers = this.summary.helpers.map((name) => {
      const helper = Object.hasOwn(helpers, name) ? helpers[name] : undefined;
      if (helper) return helper;
      const help = `give it when you load the protocol: Protocol.from(bytes, { helpers: { ${name} } })`;
      throw problem('unknown-helper', `the protocol needs the helper \`${name}\``, help);
    });
  }

  /** The program that these options select. */
  program({ entry, fragment, nonce }: RenderOptions): Program {
    const hasNonce = nonce !== undefined;
    if (entry !== undefined || fragment !== undefined || hasNonce) return this.#link({ entry, fragment, hasNonce });
    this.#usual ??= this.#link({});
    return this.#usual;
  }

  #link(selection: Selection): Program {
    const key = JSON.stringify(selection, (_, value) => (typeof value === 'string' ? value.toWellFormed() : value));
    let program = this.#programs.get(key);
    if (!program) {
      const native = callAddon(() => this.native.program(key));
      program = { native, plan: new Plan(native.plan(), this.helpers), staticBytes: native.staticBytes() };
      this.#programs.set(key, program);
    }
    return program;
  }
}
