// Answers with the pages in views/pages, and holds what they all need.
import { randomUUID } from 'node:crypto';
import { respond } from '@webui/node/fetch';
import type { Context } from 'hono';
import { generateCookie, getCookie } from 'hono/cookie';
import { Judge } from '../access/rules.js';
import { csrfToken } from '../auth/csrf.js';
import type { Content } from '../content/api.js';
import { readSetting } from '../database/settings.js';
import { isHtmx } from '../http/errors.js';
import { pendingHeaders } from '../http/headers.js';
import type { CmsEnv, User } from '../identity.js';
import type { Config } from '../options.js';
import { DEFAULT_SITE_NAME, type MenuItem, type Notice, shellProps } from '../ui/shell.js';
import { views } from '../ui/views.js';

export type PageContext = Context<CmsEnv>;

/** A template also gets `shell`. The sidebar marks `currentPath`, which is the request's path by default. */
export type PageState = { title: string; currentPath?: string } & Record<string, unknown>;

/** Where plugins add links. The login page's are other ways of signing in. */
export type LinkPlace = 'sidebar' | 'login' | 'profile';

type LinkSource = (place: LinkPlace, user: User | undefined) => Promise<MenuItem[]>;

export const SITE_NAME_SETTING = 'site.name';

const NOTICE_COOKIE = 'cms_notice';

/** Rich text may show images from anywhere. The editor and the lists set styles. */
const policyWith = (nonce: string) =>
  `default-src 'self'; script-src 'self' 'nonce-${nonce}'; style-src 'self' 'unsafe-inline'; img-src * data: blob:; ` +
  "object-src 'none'; base-uri 'none'; frame-ancestors 'self'";

export const listPath = (collection: string) => `/admin/content?collection=${collection}`;

function setNotice(c: Context, text: string, maxAge: number): void {
  pendingHeaders(c).append(
    'Set-Cookie',
    generateCookie(NOTICE_COOKIE, text, { httpOnly: true, sameSite: 'Lax', maxAge }),
  );
}

function takeNotice(c: Context): Notice | undefined {
  const [, type, message] = /^(success|error|warning|info) (.+)$/s.exec(getCookie(c, NOTICE_COOKIE) ?? '') ?? [];
  // A part of a page has no place for it.
  if (!message || isHtmx(c)) return undefined;
  setNotice(c, '', 0);
  return { type: type as Notice['type'], message };
}

/** Sends the browser on to a page, which shows the notice once. Text is a notice of success. */
export function redirect(c: Context, path: string, notice?: string | Notice): Response {
  const { type, message } = typeof notice === 'object' ? notice : { type: 'success', message: notice };
  if (message) setNotice(c, `${type} ${message.slice(0, 300).toWellFormed()}`, 60);
  return isHtmx(c) ? c.body(null, 204, { 'HX-Redirect': path }) : c.redirect(path, 303);
}

export class Pages {
  readonly #content: Content;
  readonly #config: Config;
  #addedLinks: LinkSource = async () => [];
  readonly #admitted = new WeakMap<Context, Promise<boolean>>();

  constructor(content: Content, config: Config) {
    this.#content = content;
    this.#config = config;
  }

  /** The source is asked for each page. */
  takeLinksFrom(source: LinkSource): void {
    this.#addedLinks = source;
  }

  addedLinks(place: LinkPlace, c: PageContext): Promise<MenuItem[]> {
    return this.#addedLinks(place, c.get('user'));
  }

  /** Whether the asker may use the admin site. */
  admits(c: PageContext): Promise<boolean> {
    if (!c.get('user')) return Promise.resolve(false);
    const judge = new Judge({ ...this.#config, ctx: c }, { name: 'the admin site' });
    const answer = this.#admitted.get(c) ?? judge.allows(this.#config.adminAccessControl);
    this.#admitted.set(c, answer);
    return answer;
  }

  async siteName(): Promise<string> {
    return String((await readSetting(this.#content.store.db, SITE_NAME_SETTING)) || DEFAULT_SITE_NAME);
  }

  async #shell(c: PageContext, currentPath: string): Promise<object> {
    const user = c.get('user');
    const common = { user, currentPath, siteName: await this.siteName(), csrfToken: csrfToken(c) };
    if (!user || !(await this.admits(c))) return shellProps(common, [], takeNotice(c));
    const listed = await this.#content.collections(c);
    const collections = listed.map(({ name, displayName, icon }) => ({
      label: displayName,
      path: listPath(name),
      icon,
    }));
    const menuItems = await this.addedLinks('sidebar', c);
    return shellProps({ ...common, menuItems }, collections, takeNotice(c));
  }

  /** `page` is a file's path in views/pages, without `.html`. To HTMX, a boundary that it targets is sent alone. */
  async render(c: PageContext, page: string, state: PageState, status = 200): Promise<Response> {
    const nonce = randomUUID();
    const shell = await this.#shell(c, state.currentPath ?? c.req.path);
    const headers = { 'Content-Security-Policy': policyWith(nonce), 'Cache-Control': 'no-store' };
    const options = { entry: `pages/${page}.html`, status, headers, nonce, onError: this.#config.onError };
    return respond(c.req.raw, views(), { ...state, shell }, options);
  }
}
