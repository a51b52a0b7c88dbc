// Reads what a request's headers ask for.

/** Gives a request's header by its name in lower case. */
export type HeaderOf = (name: string) => string | undefined;

const CRAWLERS = new RegExp(
  [
    // Cubot makes telephones.
    '(?<!cu)bot\\b',
    'crawl|spider|slurp|archiver',
    'google-|-google|googleother|bingpreview|yandex\\w+/\\d[^)]*bots',
    'facebookexternalhit|meta-external|whatsapp/|skypeuripreview|embedly|iframely|vkshare|mastodon/',
    '(?:chatgpt|claude|perplexity)-user',
  ].join('|'),
  'i',
);

/** Whether a user agent reads pages for an index or a preview, and so may run no script. */
export function isCrawler(userAgent: string | undefined): boolean {
  return userAgent !== undefined && CRAWLERS.test(userAgent);
}

/** The weight of each item of a header such as `Accept`. */
function weightsOf(header: string): Map<string, number> {
  const weights = new Map<string, number>();
  for (const item of header.toLowerCase().split(',')) {
    const [name = '', ...parameters] = item.split(';').map((part) => part.trim());
    const weight = Number.parseFloat(parameters.find((part) => part.startsWith('q='))?.slice(2) ?? '1');
    weights.set(name, Number.isNaN(weight) ? 1 : weight);
  }
  return weights;
}

/** The first of `names` that is listed decides, so they go from the most exact to the vaguest. */
function preference(weights: Map<string, number>, names: string[]): { weight: number; vagueness: number } {
  const vagueness = names.findIndex((name) => weights.has(name));
  return { weight: weights.get(names[vagueness] ?? '*/*') ?? 0, vagueness };
}

/** Whether JSON weighs more than HTML. At equal weights it must be named more exactly. */
export function prefersJson(accept: string | undefined): boolean {
  if (accept === undefined || accept === '*/*' || accept.startsWith('text/html,')) return false;
  const weights = weightsOf(accept);
  const json = preference(weights, ['application/json', 'application/*', '*/*']);
  const html = preference(weights, ['text/html', 'text/*', '*/*']);
  return json.weight === html.weight ? json.weight > 0 && json.vagueness < html.vagueness : json.weight > html.weight;
}

/** Whether an `Accept-Encoding` allows gzip. */
export function acceptsGzip(acceptEncoding = ''): boolean {
  const weights = weightsOf(acceptEncoding);
  return (weights.get('gzip') ?? weights.get('*') ?? 0) > 0;
}

/** Percent-decodes text, and leaves it as it is if an escape is malformed. */
export function decoded(text: string): string {
  try {
    return text.includes('%') ? decodeURIComponent(text) : text;
  } catch {
    return text;
  }
}

/** The id of the element that an HTMX request will fill. Version 4 sends `tag#id`, and earlier ones the id alone. */
export function htmxTarget(header: HeaderOf): string | undefined {
  const target = header('hx-request') === 'true' ? header('hx-target') : undefined;
  return target && decoded(target.slice(target.indexOf('#') + 1));
}

/** Whether HTMX needs the whole page, to select from it or to restore history. */
export function htmxNeedsPage(header: HeaderOf): boolean {
  return header('hx-request-type') === 'full' || header('hx-history-restore-request') === 'true';
}

/** Adds names to the `Vary` that an app has set. */
export function mergeVary(existing: unknown, added: string): string {
  if (!existing) return added;
  const names = `${existing},${added}`.split(',').map((name) => name.trim());
  if (names.includes('*')) return '*';
  return [...new Map(names.filter(Boolean).map((name) => [name.toLowerCase(), name])).values()].join(', ');
}

/** Whether an `If-None-Match` names a tag. Compression may have made the client's copy of it weak. */
export function hasTag(ifNoneMatch: string | undefined, tag: string): boolean {
  return ifNoneMatch !== undefined && (ifNoneMatch === '*' || ifNoneMatch.includes(tag));
}
