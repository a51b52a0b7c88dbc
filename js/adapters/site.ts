// What adapters need to know about one protocol, worked out once.
import { Buffer } from 'node:buffer';
import type { ProtocolInput, RenderOptions, RouteMatch } from '../../index.js';
import { parse, stringify } from '../addon.js';
import type { App } from '../app.js';
import { callAddon } from '../error.js';
import { appOf, protocolOf } from '../protocol.js';
import { matchRoute } from '../routing.js';
import { type Asset, assetOf } from './assets.js';
import { decoded } from './negotiation.js';
import { below, toMount } from './paths.js';

/** A prefix may have parameters, and so be the request's own text. Past this many, the oldest is forgotten. */
const MOST_MOUNTS = 256;

const isFromRoot = (href: string) => href.startsWith('/') && !href.startsWith('//');
const namesHost = (href: string) => /^([a-z][a-z\d+.-]*:)?\/\//i.test(href);
const percentEncoded = (character: string) => Buffer.from(character).toString('hex').replace(/../g, '%$&');

/** The path that a link asks for from a page at the root. A CDN that pulls from this server asks for the same. */
function linkedPath(href: string): string {
  const root = 'http://localhost/';
  return decoded(URL.canParse(href, root) ? new URL(href, root).pathname : `/${href}`);
}

/** A protocol, as it is served. */
export class Site {
  readonly app: App;
  readonly protocol: ProtocolInput;
  /** The CSS files, by the path in their links and by their names alone. */
  readonly stylesheets = new Map<string, Asset>();
  /** Those whose links are relative to the page, by how a request for them ends. */
  readonly #relative: [ending: string, asset: Asset][] = [];
  /** By entry, and then by route. Only what exists is kept. */
  readonly #fragments = new Map<string | undefined, Map<number | null, string[]>>();
  readonly #mounted = new Map<string, ProtocolInput>();

  constructor(app: App) {
    this.app = app;
    this.protocol = protocolOf(app);
    for (const [index, [file, css]] of parse(app.native.cssFiles()).entries()) {
      const asset = assetOf('text/css; charset=utf-8', css);
      const href = app.summary.cssLinks[index] as string;
      this.stylesheets.set(`/${file}`, asset);
      const path = linkedPath(href);
      this.stylesheets.set(path, asset);
      if (!isFromRoot(href) && !namesHost(href)) this.#relative.push([path, asset]);
    }
    // One file's name may be the end of another's.
    this.#relative.sort(([first], [second]) => second.length - first.length);
  }

  /** Whether a CSS file may be asked for in any folder. */
  get hasRelativeLinks(): boolean {
    return this.#relative.length > 0;
  }

  /** The CSS file at a decoded path below a mount prefix. Its link may include the prefix. */
  stylesheetAt(mount: string, path: string): Asset | undefined {
    const exact = this.stylesheets.get(path);
    if (exact) return exact;
    const whole = decoded(mount) + path;
    return this.stylesheets.get(whole) ?? this.#relative.find(([ending]) => whole.endsWith(ending))?.[1];
  }

  /** The protocol to render under a mount prefix, where a request for `/a-b.css` would miss the adapter. */
  protocolUnder(mount: string): ProtocolInput {
    const [link] = this.app.summary.cssLinks;
    if (link === undefined || !isFromRoot(link) || below(mount, link) !== undefined) return this.protocol;
    let protocol = this.#mounted.get(mount);
    if (!protocol) {
      // It must stay a path, and must not name a host.
      const prefix = toMount(mount).replace(/[^\w\-./~%]/gu, percentEncoded);
      protocol = protocolOf(this.app.mounted(prefix));
      if (this.#mounted.size === MOST_MOUNTS) this.#mounted.delete(this.#mounted.keys().next().value as string);
      this.#mounted.set(mount, protocol);
    }
    return protocol;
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
