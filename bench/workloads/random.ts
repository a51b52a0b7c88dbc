// Seeded numbers and words, from which the states are made.

/** Gives a whole number below `bound`. */
export type Next = (bound: number) => number;

/** The same seed always gives the same numbers. */
export function random(seed: number): Next {
  let value = seed >>> 0;
  return (bound) => {
    value = (Math.imul(value, 1664525) + 1013904223) >>> 0;
    return (value >>> 8) % bound;
  };
}

const PLAIN = [
  ...['river', 'stone', 'lamp', 'copper', 'window', 'garden', 'paper', 'engine', 'harbor'],
  ...['winter', 'signal', 'meadow', 'the', 'of', 'and', 'with', 'for'],
];
const AWKWARD = ["it's", 'R&D', '<b>', '"quoted"', 'café', 'Straße', '東京', 'привет'];

/** Words of which some need escaping, or are not ASCII. */
export const MIXED = [...PLAIN, ...PLAIN, ...PLAIN, ...AWKWARD];

/** A list of `count` items, each made from its index. */
export function list<Item>(count: number, make: (index: number) => Item): Item[] {
  return Array.from({ length: Math.round(count) }, (_, index) => make(index));
}

/** A text of `count` words. */
export function words(next: Next, count: number, from = PLAIN): string {
  return list(count, () => from[next(from.length)]).join(' ');
}
