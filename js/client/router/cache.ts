// Keeps the responses whose routes have `cache-tags`, until one of their tags is invalidated.
import type { Level, Partial } from './delivery.js';

const MOST_CACHED = 50;

/** By address, from the oldest. */
export const cache = new Map<string, Partial>();

/** HTML from the server is not kept, since it fits only the page that it was asked from. */
export function remember(address: string, partial: Partial): void {
  if (partial.html === undefined && partial.chain.some((level) => level.cacheTags)) cache.set(address, partial);
  for (const old of [...cache.keys()].slice(0, -MOST_CACHED)) cache.delete(old);
}

export function invalidate(tag?: string): void {
  for (const [address, { chain }] of cache) {
    if (tag === undefined || chain.some((level) => level.cacheTags?.includes(tag))) cache.delete(address);
  }
}

/** Forgets what a change on these routes makes stale. */
export function invalidateFor(chain: Level[]): void {
  for (const tag of chain.flatMap((level) => level.invalidates ?? [])) invalidate(tag);
}
