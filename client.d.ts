/**
 * The browser runtime for pages that are rendered under the `webui` plugin.
 *
 * Importing it adopts the server's DOM, for every component, whether or not that has a class.
 *
 * @module
 */

/// <reference lib="dom" />

/**
 * A custom element whose template is kept up to date with its properties.
 *
 * Each name that the template reads is a reactive property. A field of the class gives its value where the
 * server has none.
 */
export class WebUIElement extends HTMLElement {
  /** Registers this class for a tag. */
  static define(tag: string): void;
  /** Makes the properties reactive. A subclass that has its own calls this first. */
  connectedCallback(): void;
  /** Does nothing, so that a subclass may call it. */
  disconnectedCallback(): void;
  /** Brings the DOM up to date now, as after changing an object in place. */
  update(): void;
}

/** How the router works. */
export interface RouterOptions {
  /** For a component's tag, what loads its code. It runs when a route with that component is first shown. */
  loaders?: Record<string, () => unknown> | undefined;
  /** The path that the app is mounted under. The default is the one that this module was served under. */
  base?: string | undefined;
  /** Where new levels are rendered. The default is `browser` under the `webui` plugin, and else `server`. */
  render?: 'browser' | 'server' | undefined;
}

/** How to navigate. */
export interface NavigateOptions {
  /** Replaces the current history entry instead of adding one. */
  replace?: boolean | undefined;
}

/** Navigates between routes without page loads. */
export const Router: {
  /** Takes over same-origin links, GET forms, forms with `data-router`, and history. */
  start(options?: RouterOptions): void;
  /** Goes to a URL. Resolves when it is shown, or when a later navigation has taken over. */
  navigate(to: string | URL, options?: NavigateOptions): Promise<void>;
  /** Loads the templates, styles and code of components outside the routes, such as dialogs. */
  ensureLoaded(...tags: string[]): Promise<void>;
  /** Forgets the cached responses that have a tag, or with none given, all of them. */
  invalidate(tag?: string): void;
};

declare global {
  interface WindowEventMap {
    /** The router has shown another page. */
    'webui:navigated': CustomEvent<{
      url: URL;
      chain: { component: string; path: string; params?: Record<string, string> }[];
      state: Record<string, unknown>;
    }>;
  }
}
