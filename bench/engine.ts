// What the benchmark asks of an engine, and the list of engines.

import { withRoutedPage } from './engines/routed.ts';
import { type AppPage, isAppPage, type Page, type PlainPage, type States } from './workloads/states.ts';

/** One state of a page, in each form that an engine may start from. */
export interface Input {
  state: States[Page];
  json: string;
  /** The finished page. Only the floor reads it. */
  output: Uint8Array;
}

/** The work that is timed: from an input to the page as UTF-8. */
export type Render = (input: Input) => Uint8Array | Promise<Uint8Array>;

/** Compiles a page, untimed. Gives `undefined` for a page that the engine has no part in. */
export type Prepare<Pages = Page> = (page: Pages) => Render | undefined | Promise<Render | undefined>;

function withoutAppPages(prepare: Prepare<PlainPage>): Prepare<AppPage | PlainPage> {
  return (page) => (isAppPage(page) ? undefined : prepare(page));
}

/** Loaded on demand, so that a run with few engines starts quickly. */
export const engines = {
  webui: async () => (await import('./engines/webui.ts')).fromObject,
  'webui-in-place': async () => (await import('./engines/webui.ts')).inPlace,
  'webui-json': async () => (await import('./engines/webui.ts')).fromJson,
  eta: async () => withRoutedPage((await import('./engines/eta.ts')).prepare),
  handlebars: async () => withRoutedPage((await import('./engines/handlebars.ts')).prepare),
  pug: async () => withRoutedPage((await import('./engines/pug.ts')).prepare),
  kita: async () => withRoutedPage((await import('./engines/kita.ts')).prepare),
  svelte: async () => withRoutedPage(withoutAppPages((await import('./engines/svelte.ts')).prepare)),
  marko: async () => withRoutedPage(withoutAppPages((await import('./engines/marko.ts')).prepare)),
  react: async () => withRoutedPage(withoutAppPages((await import('./engines/react.ts')).prepare)),
  literal: async () => withRoutedPage((await import('./engines/literal.ts')).prepare),
  microsoft: async () => (await import('./engines/microsoft.ts')).fromObject,
  'microsoft-json': async () => (await import('./engines/microsoft.ts')).fromJson,
  copy: async () => (await import('./engines/copy.ts')).prepare,
} satisfies Record<string, () => Promise<Prepare>>;

/** An engine's name in flags and in the report. */
export type EngineName = keyof typeof engines;
