// What stands behind a `Protocol`: the addon's handle, the helpers, and the programs linked so far.

import type { Helper, Plugin, RenderOptions } from '../index.js';
import {
  type NativeProgram,
  type NativeProtocol,
  type Output,
  type ProgramHandle,
  parse,
  type Summary,
  stringify,
} from './addon.js';
import { callAddon, problem } from './error.js';
import { Plan } from './pack/plan.js';
import { withPlugin } from './plugin.js';
import { unpolluted } from './pollution.js';
import { lazyTracer, type Tracer } from './trace/tracer.js';

/** Options can be combined without end, so past this many programs the cache starts afresh. */
const MOST_PROGRAMS = 8192;

/** A program, and the plan by which its state is packed. */
export interface Program {
  readonly native: NativeProgram;
  readonly handle: ProgramHandle;
  readonly plan: Plan;
  /** Its generated code, unless it is better off without or the runtime forbids that. */
  readonly tracer: () => Tracer | undefined;
  readonly staticBytes: number;
  /** Whether it reads route parameters or query keys. */
  readonly readsRequest: boolean;
}

function programOf(native: NativeProgram, helpers: readonly Helper[]): Program {
  return {
    native,
    handle: native.handle(),
    plan: new Plan(native.plan(), helpers),
    tracer: lazyTracer(native, helpers),
    staticBytes: native.staticBytes(),
    readsRequest: native.readsRequest(),
  };
}

/** A part of a cache's key, which no other part can run into. */
function keyOf(part: string | object | undefined): string {
  if (typeof part === 'string') return `${part.length}:${part}`;
  return part === undefined ? '' : JSON.stringify(part);
}

/** A compiled app, ready to render. */
export class App {
  readonly native: NativeProtocol;
  readonly summary: Summary;
  readonly helpers: readonly Helper[];
  /** Only what links is kept, so a request that picks the fragment cannot make this grow. */
  readonly #programs = new Map<string, Program>();
  readonly #byPlugin = new WeakMap<Plugin, Map<string, Program>>();
  /** The pages that no option changes, by their route. */
  readonly #usual = new Map<number | null, Program>();
  #survey: Program | undefined;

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

  /** The same app, whose links to its own CSS files start with a prefix. */
  mounted(prefix: string): App {
    const helpers = this.summary.helpers.map((name, index) => [name, this.helpers[index]]);
    return new App(this.native.mounted(prefix), Object.fromEntries(helpers));
  }

  /** The innermost route that a request matches. */
  route({ entry, requestPath = '/' }: RenderOptions): number | null {
    return this.summary.hasRoutes ? callAddon(() => this.native.route(entry, requestPath)) : null;
  }

  /** The program for a page, or for a fragment of it. */
  page(options: RenderOptions): Program {
    const route = this.route(options);
    const { entry, fragment, nonce, plugin, expose } = options;
    if (fragment !== undefined) return this.link(options, route, { fragment });
    if ((entry ?? nonce ?? plugin ?? expose) !== undefined) return this.link(options, route, 'page');
    let program = this.#usual.get(route);
    if (!program) {
      program = this.link(options, route, 'page');
      this.#usual.set(route, program);
    }
    return program;
  }

  /** The plan of all that an entry reads, on any route. */
  survey(entry: string | undefined): Plan {
    if (entry !== undefined) return this.link(unpolluted({ entry }), null, 'survey').plan;
    this.#survey ??= this.link(unpolluted({}), null, 'survey');
    return this.#survey.plan;
  }

  link({ entry, nonce, plugin, expose }: RenderOptions, route: number | null, output: Output): Program {
    const programs = typeof plugin === 'object' ? this.#programsOf(plugin) : this.#programs;
    const [hasNonce, builtIn] = [nonce !== undefined, typeof plugin === 'string' ? plugin : undefined];
    const key = `${route} ${hasNonce} ${builtIn} ${keyOf(output)} ${keyOf(expose)} ${keyOf(entry)}`;
    let program = programs.get(key);
    if (!program) {
      const selection = { entry, route, output, hasNonce, plugin: builtIn, expose: expose === 'all' || expose };
      const native = withPlugin(plugin, (_, bridge) => this.native.program(stringify(selection), bridge));
      program = programOf(native, this.helpers);
      if (programs.size === MOST_PROGRAMS) programs.clear();
      programs.set(key, program);
    }
    return program;
  }

  #programsOf(plugin: Plugin): Map<string, Program> {
    const programs = this.#byPlugin.get(plugin) ?? new Map();
    this.#byPlugin.set(plugin, programs);
    return programs;
  }
}
