// What adapters need to know about one protocol, worked out once.
import type { ProtocolInput, RenderOptions, RouteMatch } from '../../index.js';
import { parse, stringify } from '../addon.js';
import type { App } from '../app.js';
import { callAddon } from '../error.js';
import { appOf, protocolOf } from '../protocol.js';
import { matchRoute } from '../routing.js';
import { type Asset, assetOf } from './assets.js';
import { CssLinks } from './css-links.js';
import { decoded } from './negotiation.js';

/** The part of `inspect`'s data that is read here. */
interface Inspected {
  components: { stylesheet: { css: string; file: string; href: string } | null }[];
}

/** A protocol, as it is served. */
export class Site {
  readonly app: App;
  readonly protocol: ProtocolInput;
  /** The CSS files, by the path in their links and by their names alone. */
  readonly stylesheets = new Map<string, Asset>();
  readonly links: CssLinks;
  /** Without a fallback, a crawler gets the same bytes as a browser. */
  readonly hasFallbacks: boolean;
  /** By entry, and then by route. Only what exists is kept. */
  readonly #fragments = new Map<string | undefined, Map<number | null, string[]>>();

  constructor(app: App) {
    this.app = app;
    this.protocol = protocolOf(app);
    const inspected = app.native.inspect();
    this.hasFallbacks = /"fallback":(?!null)/.test(inspected);
    const sheets = (parse(inspected) as Inspected).components.flatMap(({ stylesheet }) =>
      stylesheet?.file ? [stylesheet] : [],
    );
    const hrefs: string[] = [];
    for (const { css, file, href } of sheets) {
      const asset = assetOf('text/css; charset=utf-8', css);
      this.stylesheets.set(`/${file}`, asset);
      if (!href.startsWith('/') || href.startsWith('//')) continue;
      this.stylesheets.set(decoded(href), asset);
      hrefs.push(href);
    }
    this.links = new CssLinks(hrefs);
  }

  /** The routes that a path matches. */
  match(entry: string | undefined, path: string): RouteMatch | null {
    return this.app.summary.hasRoutes ? matchRoute(this.protocol, path, { entry }) : { chain: [], params: {} };
  }

  /** The names of the boundaries on the page that some options select. */
  fragments(options: RenderOptions): string[] {
    const { entry } = options;
    const route = this.app.route(options);
    const routes = this.#fragments.get(entry) ?? new Map<number | null, string[]>();
    let names = routes.get(route);
    if (!names) {
      names = callAddon(() => this.app.native.fragments(stringify({ entry, route })));
      this.#fragments.set(entry, routes.set(route, names));
    }
    return names;
  }
}

const sites = new WeakMap<App, Site>();

/** The site of a protocol or its bytes. */
export function siteOf(protocol: unknown): Site {
  const app = appOf(protocol);
  let site = sites.get(app);
  if (!site) {
    site = new Site(app);
    sites.set(app, site);
  }
  return site;
}
