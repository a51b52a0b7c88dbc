// What `Router.start` was given, and where that puts the app.
import type { RouterOptions } from '../../../client.js';
import { segmentsOf } from './matching.js';

export const settings: RouterOptions = {};

/** The mount prefix as a URL spells it, with no slash at its end. An adapter serves this module below it. */
export function base(): string {
  const served = /\/\/[^/]*(.*)\/_webui\//.exec(import.meta.url)?.[1];
  return (settings.base ?? served ?? '').replace(/\/$/, '').replace(/[^!-~]+/g, encodeURI);
}

/** The path and query of a URL. */
export function addressOf(url: URL | Location): string {
  return url.pathname + url.search;
}

/** The segments that routes match. */
export function pathIn(url: URL | Location): string[] {
  return segmentsOf(url.pathname.slice(base().length));
}

export function isInApp(url: URL): boolean {
  return url.origin === location.origin && `${url.pathname}/`.startsWith(`${base()}/`);
}
