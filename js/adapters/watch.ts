// Builds a folder of templates again whenever a file in it changes.
import { type FSWatcher, readdirSync, realpathSync, statSync, watch } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { BuildOptions, BuildResult } from '../../index.js';
import { build, buildSync } from '../build.js';
import { locateComponents } from '../components.js';
import { toPath } from '../options.js';

/** One save is several events, and the file may be missing or empty between them. */
const SETTLE_MS = 25;

/** How a build ended. */
export type Outcome = { result: BuildResult } | { error: unknown };

/** What no build reads: hidden files, editors' backups, packages, and its own output. */
const isIgnored = (name: string) => /^\.|~$|^node_modules$|^protocol\.bin$/.test(name);

const absolute = (path: string | URL) => resolve(toPath(path));

/** Watches the sources of a build. It does not keep the process alive. */
export class Watcher {
  /** From a change until its build has been reported. It never rejects, unless `report` throws. */
  pending: Promise<void> | undefined;
  readonly #options: BuildOptions;
  readonly #report: (outcome: Outcome) => void;
  readonly #appDir: string;
  readonly #cwd = resolve();
  /** Files and folders to watch besides the templates. */
  readonly #others: string[];
  readonly #outDir: string | undefined;
  #watchers: FSWatcher[] = [];
  /** Whether a build is yet to start, and so will see any further change. */
  #isQueued = false;
  #isClosed = false;

  /**
   * Makes and reports the first build before it returns. The options must have been checked.
   * A change at one of the absolute paths in `alsoWatch` counts as one in the sources.
   */
  constructor(options: BuildOptions, report: (outcome: Outcome) => void, alsoWatch: string[] = []) {
    const { theme } = options;
    const themeFile = typeof theme === 'string' || theme instanceof URL ? absolute(theme) : undefined;
    this.#appDir = absolute(options.appDir);
    this.#others = themeFile ? [themeFile, ...alsoWatch] : alsoWatch;
    this.#outDir = options.outDir === undefined ? undefined : absolute(options.outDir);
    this.#options = { ...options, appDir: this.#appDir, outDir: this.#outDir, theme: themeFile ?? theme };
    this.#report = report;
    report(this.#buildNow());
  }

  /** Stops watching. A build that is under way is not reported. */
  close(): void {
    this.#isClosed = true;
    for (const watcher of this.#watchers.splice(0)) watcher.close();
  }

  #buildNow(): Outcome {
    try {
      return { result: buildSync(this.#renew()) };
    } catch (error) {
      return { error };
    }
  }

  #changed(): void {
    if (this.#isQueued || this.#isClosed) return;
    this.#isQueued = true;
    const pending = this.#rebuild(this.pending).finally(() => {
      if (this.pending === pending) this.pending = undefined;
    });
    this.pending = pending;
  }

  async #rebuild(previous: Promise<void> | undefined): Promise<void> {
    await Promise.allSettled([previous, sleep(SETTLE_MS)]);
    this.#isQueued = false;
    if (this.#isClosed) return;
    const outcome = await build(this.#renew()).then(
      (result) => ({ result }),
      (error: unknown) => ({ error }),
    );
    if (!this.#isClosed) this.#report(outcome);
  }

  /** Finds the components again, since packages come and go. Watches all the sources, and gives the next build. */
  #renew(): BuildOptions {
    const components: string[] = [];
    const folders = [this.#appDir];
    for (const source of this.#options.components ?? []) {
      try {
        const found = locateComponents(source, this.#appDir, this.#cwd);
        components.push(...found);
        folders.push(...found);
      } catch {
        // The build reports it, and it may yet be made or installed.
        components.push(source);
        folders.push(resolve(this.#cwd, source), resolve(this.#cwd, 'node_modules', source));
      }
    }
    this.#watchAll([...folders, ...this.#others]);
    return { ...this.#options, components };
  }

  /**
   * Watches each folder by itself, afresh before every build, since folders come and go. Node's `recursive` option
   * watches each file on Linux, and so loses one that an editor replaces.
   */
  #watchAll(paths: string[]): void {
    for (const watcher of this.#watchers.splice(0)) watcher.close();
    for (const path of paths) {
      this.#watch(dirname(path), (name) => name === basename(path));
    }
    const seen = new Set<string>();
    const queue = [...paths];
    for (const folder of queue) {
      const isSource = (name: string) => !isIgnored(name) && join(folder, name) !== this.#outDir;
      const real = realFolder(folder);
      if (real === undefined || seen.has(real)) continue;
      seen.add(real);
      this.#watch(real, isSource);
      for (const name of possibleFolders(real).filter(isSource)) queue.push(join(folder, name));
    }
  }

  #watch(folder: string, matters: (name: string) => boolean): void {
    try {
      const watcher = watch(folder, { persistent: false }, (_, name) => {
        if (!name || matters(name)) this.#changed();
      });
      // Deno ignores `persistent`.
      watcher.unref();
      this.#watchers.push(watcher.on('error', () => watcher.close()));
    } catch (error) {
      // A folder that is gone is for the build to report. Running out of watches is not.
      if (realFolder(folder) !== undefined) process.emitWarning(`${folder} is not watched: ${error}`);
    }
  }
}

function realFolder(path: string): string | undefined {
  try {
    return statSync(path).isDirectory() ? realpathSync(path) : undefined;
  } catch {
    return undefined;
  }
}

function possibleFolders(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => (entry.isFile() ? [] : [entry.name]));
  } catch {
    return [];
  }
}
