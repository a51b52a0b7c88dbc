// Reads an adapter's arguments, and keeps the site that they name up to date.
import type { BuildOptions, RenderOptions } from '../../index.js';
import { buildSync } from '../build.js';
import { WebUIError } from '../error.js';
import { buildRules, checkOptions, isRecord, pageRules, type Rule, type Rules, takes } from '../options.js';
import { guardTop } from '../pack/guard.js';
import { guardEntry } from '../render.js';
import { type Site, siteOf } from './site.js';
import type { AdapterOptions, FolderOptions } from './types.js';
import { type Outcome, Watcher } from './watch.js';

const { requestPath, fragment, signal, ...sharedRules } = pageRules;

/** The options of every adapter. */
export const adapterRules: Rules<AdapterOptions> = sharedRules;

/** The options for a folder. */
export const folderRules: Rules<FolderOptions> = { ...buildRules, plugin: pageRules.plugin, watch: takes.flag };

/** A folder to build. */
interface Folder {
  build: BuildOptions;
  watch: boolean;
  alsoWatch?: string[];
  /** Is told of each build, in place of the printing of a failure. Without `watch`, a failure is thrown instead. */
  onBuild?: (outcome: Outcome) => void;
}

function printFailure(outcome: Outcome): void {
  if ('error' in outcome) console.error(outcome.error instanceof WebUIError ? outcome.error.report : outcome.error);
}

/** Where an adapter gets its site. */
export class Source {
  /** The last site that was built, even if a later build failed. */
  latest: Site | undefined;
  #failure: { error: unknown } | undefined;
  readonly #watcher: Watcher | undefined;

  constructor(from: { protocol: unknown } | Folder) {
    if ('protocol' in from) {
      this.latest = siteOf(from.protocol);
      return;
    }
    const { build, watch, alsoWatch, onBuild = printFailure } = from;
    const take = (outcome: Outcome) => {
      this.#take(outcome);
      onBuild(outcome);
    };
    if (watch) this.#watcher = new Watcher(build, take, alsoWatch);
    else take({ result: buildSync(build) });
  }

  get isWatched(): boolean {
    return this.#watcher !== undefined;
  }

  /** A build that a request should wait for. */
  get pending(): Promise<void> | undefined {
    return this.#watcher?.pending;
  }

  /** The site to render from. If the last build failed, this throws its error. */
  site(): Site {
    if (this.#failure || !this.latest) throw this.#failure?.error;
    return this.latest;
  }

  /** Keeps the rejections in a state from going unhandled, when it is not rendered, or not yet. */
  guard(state: unknown, options: unknown): void {
    guardTop(state);
    if (this.latest) guardEntry(this.latest.app, state, options);
  }

  close(): void {
    this.#watcher?.close();
  }

  #take(outcome: Outcome): void {
    this.#failure = 'error' in outcome ? outcome : undefined;
    if ('result' in outcome) this.latest = siteOf(outcome.result.protocol);
  }
}

/** Divides checked options between the build and the renders. A plugin's name is for both. */
export function divide(options: object): { build: BuildOptions; watch: boolean; rest: RenderOptions } {
  const { watch = false, plugin, ...others } = options as FolderOptions;
  const entries = Object.entries(others);
  const build = Object.fromEntries(entries.filter(([name]) => Object.hasOwn(buildRules, name)));
  const rest = Object.fromEntries(entries.filter(([name]) => !Object.hasOwn(buildRules, name)));
  return {
    build: { ...build, appDir: others.appDir, plugin: typeof plugin === 'string' ? plugin : undefined },
    watch,
    rest: plugin === undefined ? rest : { ...rest, plugin },
  };
}

/** Whether an adapter's first argument is a folder to build. */
export function isFolder(templates: unknown): templates is FolderOptions {
  return isRecord(templates) && 'appDir' in templates;
}

const anything: Rule = { accepts: () => true, expected: 'anything' };

/** Reads `(protocol, options)`, `({ protocol, ...options })` and `({ appDir, ...options })`. */
export function openSource<Options>(
  templates: unknown,
  options: unknown,
  rules: Rules<Options>,
): { source: Source; defaults: Partial<Options> } {
  const given = checkOptions(options, rules);
  if (isFolder(templates)) {
    const { rest, ...folder } = divide(checkOptions<object>(templates, { ...rules, ...folderRules }));
    return { source: new Source(folder), defaults: { ...rest, ...given } };
  }
  // The result of `build` is no set of options, and `siteOf` says what to do with it.
  if (isRecord(templates) && 'protocol' in templates && !('cssFiles' in templates)) {
    const { protocol, ...rest } = templates;
    checkOptions<object>(templates, { ...rules, protocol: anything });
    return { source: new Source({ protocol }), defaults: { ...rest, ...given } };
  }
  return { source: new Source({ protocol: templates }), defaults: given };
}
