// The helpers as the peers call them: the site's own, and stand-ins for two that this package has built in.

export { date, money, t } from '../workloads/helpers.ts';

/** Encodes a part of a URL. */
export const urlEncode = encodeURIComponent;

/** Capitalises a single word, which is all that the pages ask of it. */
export function titleCase(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}
