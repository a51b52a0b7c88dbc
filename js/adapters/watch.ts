// Builds a folder of templates again whenever a file in it changes.
import { type FSWatcher, readdirSync, realpathSync, statSync, watch } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { BuildOptions, BuildResult } from '../../index.js';
import { build, buildSync } from '../build.js';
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
  readonly #folders: string[];
  readonly #themeFile: string | undefined;
  readonly #outDir: string | undefined;
  #watchers: FSWatcher[] = [];
  /** Whether a build is yet to start, and so will see any further change. */
  #isQueued = false;
  #isClosed = false;

  /** Makes and reports the first build before it returns. The options must have been checked. */
  constructor(options: BuildOptions, report: (outcome: Outcome) => void) {
    const { theme } = options;
    const appDir = absolute(options.appDir);
    const components = options.components?.map(absolute);
    this.#folders = [appDir, ...(components ?? [])];
    this.#themeFile = typeof theme === 'string' || theme instanceof URL ? absolute(theme) : undefined;
    this.#outDir = options.outDir === undefined ? undefined : absolute(options.outDir);
    this.#options = { ...options, appDir, outDir: this.#outDir, theme: this.#themeFile ?? theme };
    this.#report = report;
    this.#watchAll();
    report(this.#buildNow());
  }

  /** Stops watching. A build that is under way is not reported. */
  close(): void {
    this.#isClosed = true;
    for (const watcher of this.#watchers.splice(0)) watcher.close();
  }

  #buildNow(): Outcome {
    try {
      return { result: buildSync(this.#options) };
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
    this.#watchAll();
    const outcome = await build(this.#options).then(
      (result) => ({ result }),
      (error: unknown) => ({ error }),
    );
    if (!this.#isClosed) this.#report(outcome);
  }

  /**
   * Watches each folder by itself, afresh before every build, since folders come and go. Node's `recursive` option
   * watches each file on Linux, and so loses one that an editor replaces.
   */
  #watchAll(): void {
    for (const watcher of this.#watchers.splice(0)) watcher.close();
    for (const path of this.#themeFile ? [...this.#folders, this.#themeFile] : this.#folders) {
      this.#watch(dirname(path), (name) => name === basename(path));
    }
    const seen = new Set<string>();
    const queue = [...this.#folders];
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
