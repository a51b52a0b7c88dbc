// Express's view engine interface, which takes a page as one string.
import { dirname, relative, resolve, sep } from 'node:path';
import type { Protocol } from '../../index.js';
import { buildView } from '../build.js';
import { asError } from '../error.js';
import { checkOptions, isRecord, pageRules, toPath } from '../options.js';
import { guardTop } from '../pack/guard.js';
import { appOf } from '../protocol.js';
import { guardEntry, render } from '../render.js';
import { contextFor } from './answer.js';
import { adapterRules, divide, folderRules } from './source.js';
import type { AdapterOptions, FolderOptions } from './types.js';

/**
 * How views are built and rendered. `appDir` is by default the app's `views` folder, and `css` is `style`.
 * With `watch`, a view is built for every render, as it is while Express's `view cache` is off.
 * Express shows an engine no request, so a `context` function is given the view's locals.
 */
export interface EngineOptions
  extends Partial<Omit<FolderOptions, 'entry'>>,
    Omit<AdapterOptions<Record<string, unknown>>, 'entry' | 'plugin'> {}

const { entry, ...engineRules } = { ...adapterRules, ...folderRules };

/** The `views` folder that holds a file. Express calls an engine as a method of the view, which knows them. */
function folderOf(view: unknown, file: string): string {
  const roots = [isRecord(view) ? view.root : []].flat().filter((root) => typeof root === 'string');
  return roots.map((root) => resolve(root)).find((root) => file.startsWith(root + sep)) ?? dirname(file);
}

/** The locals, without what Express adds to them, which `expose: 'all'` would send to the browser. */
function stateOf({ _locals, cache, webui, ...state }: Record<string, unknown>): object {
  if (isRecord(state.settings) && 'views' in state.settings) delete state.settings;
  return state;
}

/**
 * A view engine: `app.engine('html', engine())`, and then `res.render('page', state)`.
 * The local `webui` holds the options of one render. A view waits for its data, and does not stream.
 */
export function engine(
  options?: EngineOptions,
): (file: string, locals: object, done: (error: unknown, html?: string) => void) => void {
  const { build, watch, rest } = divide(checkOptions<EngineOptions>(options, engineRules));
  const views = new Map<string, Protocol>();

  async function renderView(view: unknown, file: string, locals: Record<string, unknown>): Promise<string> {
    const state = stateOf(locals);
    guardTop(state);
    let protocol = locals.cache && !watch ? views.get(file) : undefined;
    if (!protocol) {
      const appDir = build.appDir ? resolve(toPath(build.appDir)) : folderOf(view, file);
      const entry = relative(appDir, file).replaceAll(sep, '/');
      // Only a protocol tells which deeper promises to guard, so the event loop must not turn before there is one.
      protocol = buildView({ ...build, css: build.css ?? 'style', appDir, entry });
      views.set(file, protocol);
    }
    const given = { ...rest, ...checkOptions(locals.webui, pageRules) };
    if (typeof given.context !== 'function') return render(protocol, state, given);
    guardEntry(appOf(protocol), state, given);
    return render(protocol, state, { ...given, context: await contextFor(state, given.context) });
  }

  return function (this: unknown, file, locals, done) {
    renderView(this, file, { ...locals }).then(
      // Outside the promise, what the callback throws is not mistaken for a rejection.
      (html) => process.nextTick(done, null, html),
      (error) => process.nextTick(done, asError(error)),
    );
  };
}
