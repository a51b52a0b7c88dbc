// Fits a route's path to a URL's. It serves to guess and to compare; the server's match is the one that counts.

export function segmentsOf(path: string): string[] {
  return path.split('/').filter((segment) => segment !== '' && segment !== '.');
}

/** How many of a path's segments a route's own path takes, or -1 if it does not match. */
export function consumed(pattern: string, path: string[]): number {
  let count = 0;
  for (const segment of segmentsOf(pattern)) {
    if (segment.startsWith('*')) return path.length;
    const given = path[count];
    if (given && (segment.startsWith(':') || given === segment || given === encodeURI(segment))) count++;
    else if (!segment.endsWith('?')) return -1;
  }
  return count;
}

/** Among siblings that match, the heaviest wins: literals count most, then parameters, and a splat counts against. */
export function weightOf(pattern: string): number {
  const weights: Record<string, number> = { ':': 9, '*': -1 };
  return segmentsOf(pattern).reduce((sum, segment) => sum + (weights[segment[0] as string] ?? 999), 0);
}

/** For each level, the start of the path up to its end. A level with the same route and start has not changed. */
export function prefixes(patterns: string[], path: string[]): string[] {
  let end = 0;
  return patterns.map((pattern) => {
    end += Math.max(0, consumed(pattern, path.slice(end)));
    return path.slice(0, end).join('/');
  });
}
