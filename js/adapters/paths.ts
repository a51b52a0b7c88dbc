// Takes a request's address apart, without the cost of a `URL`.
import { decoded } from './negotiation.js';

/** The path and query of an address, whatever its scheme. */
export function targetOf(url: string): string {
  const host = url.startsWith('/') ? -1 : url.indexOf('://');
  if (host < 0) return url;
  const rest = url.slice(host + 3);
  const start = rest.search(/[/?#]/);
  const hash = rest.indexOf('#');
  const target = start < 0 ? '' : rest.slice(start, hash < 0 ? undefined : hash);
  return target.startsWith('/') ? target : `/${target}`;
}

/** A path without its query. */
export function pathOf(target: string): string {
  const query = target.indexOf('?');
  return query < 0 ? target : target.slice(0, query);
}

/** A mount prefix in one spelling: empty, or with a slash at its start and none at its end. */
export function toMount(prefix = ''): string {
  return prefix && `/${prefix}/`.replace(/\/+/g, '/').slice(0, -1);
}

/** Whether two paths differ only in how they are percent-encoded. */
function isSamePath(left: string, right: string): boolean {
  const [first, second] = [left.split('/'), right.split('/')];
  return first.length === second.length && first.every((segment, at) => decoded(segment) === decoded(second[at] ?? ''));
}

/** The part of a path and query that is below a mount prefix, if it is below it. */
export function below(mount: string, target: string): string | undefined {
  if (mount === '') return target;
  const start = target.startsWith(mount) ? mount : matchedBy(mount, target);
  if (start !== mount && !isSamePath(start, mount)) return undefined;
  const rest = target.slice(start.length);
  if (rest.startsWith('/')) return rest;
  return rest === '' || rest.startsWith('?') ? `/${rest}` : undefined;
}

/** The start of a path that a router has matched to a prefix, which may have parameters, as `/:tenant` does. */
export function matchedBy(prefix: string, target: string): string {
  return prefix && pathOf(target).split('/', prefix.split('/').length).join('/');
}
