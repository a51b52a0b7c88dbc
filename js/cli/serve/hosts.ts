// Decides which host names get an answer. Another site can point its own name at loopback, and so read the pages.
import { isIP } from 'node:net';

const LOOPBACK = /^(localhost|.+\.localhost|127(\.\d{1,3}){3}|::1)$/;

const nameIn = (host: string) =>
  (/^\[(.*)\](:\d*)?$/.exec(host)?.[1] ?? (isIP(host) ? host : host.replace(/\.?(:\d*)?$/, ''))).toLowerCase();

/** Tests a `Host` header. An address cannot be pointed elsewhere, so any will do once the user has chosen `bound`. */
export function hostFilter(bound: string | undefined, allowed: string[]): (header: string | undefined) => boolean {
  const names = new Set([...allowed, ...(bound === undefined ? [] : [bound])].map(nameIn));
  return (header = '') => {
    const name = nameIn(header);
    return LOOPBACK.test(name) || names.has(name) || (bound !== undefined && isIP(name) !== 0);
  };
}
