// The helpers as the peers call them: the site's own, and stand-ins for two that this package has built in.

import { CONTEXT, t as translate } from '../workloads/helpers.ts';

export { date, money } from '../workloads/helpers.ts';

/** The peers have no context, so their `t` is bound to one, as an app would do once for each language. */
export const t = translate.bind(CONTEXT);

/** Encodes a part of a URL. */
export const urlEncode = encodeURIComponent;

/** Capitalises a single word, which is all that the pages ask of it. */
export function titleCase(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}
