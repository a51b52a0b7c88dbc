// The state of each benchmark page, generated from a seed.

/** Gives a whole number below `bound`. */
type Next = (bound: number) => number;

function random(seed: number): Next {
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
const MIXED = [...PLAIN, ...PLAIN, ...PLAIN, ...AWKWARD];

function list<Item>(count: number, make: (index: number) => Item): Item[] {
  return Array.from({ length: Math.round(count) }, (_, index) => make(index));
}

function words(next: Next, count: number, from = PLAIN): string {
  return list(count, () => from[next(from.length)]).join(' ');
}

const members = (next: Next, scale: number) => ({
  title: 'Members',
  members: list(1000 * scale, (index) => ({
    name: words(next, 2, MIXED),
    team: words(next, 1),
    url: `/members/${index}`,
    online: next(3) === 0,
  })),
});

const generators = {
  hello: (next: Next) => ({
    title: 'Inbox',
    user: { name: words(next, 2) },
    unread: next(50),
  }),

  // As from a database: each row has fields that the page does not show.
  catalog: (next: Next, scale: number) => ({
    title: 'Search results',
    products: list(100 * scale, (index) => ({
      id: 1000 + index,
      name: words(next, 5, MIXED),
      url: `/products/${1000 + index}?ref=search&pos=${index}`,
      image: `/img/${next(1e6)}.webp`,
      price: `$${(next(50000) / 100).toFixed(2)}`,
      onSale: next(4) === 0,
      inStock: next(10) !== 0,
      tags: list(3, () => words(next, 1)),
      seller: { id: next(1e4), name: words(next, 2), country: 'DE' },
      description: words(next, 25),
      createdAt: '2026-03-01T10:00:00.000Z',
    })),
  }),

  article: (next: Next, scale: number) => ({
    title: 'Discussion',
    comments: list(200 * scale, () => ({
      author: words(next, 2),
      text: words(next, 70, MIXED),
    })),
  }),

  tiles: (next: Next, scale: number) => ({
    title: 'Tiles',
    tiles: list(2400 * scale, () => ({
      x: (next(96000) / 100).toFixed(2),
      y: (next(72000) / 100).toFixed(2),
    })),
  }),

  components: members,
  routed: members,

  table: (next: Next, scale: number) => ({
    title: 'Customers',
    rows: list(10000 * scale, (index) => ({
      id: index,
      name: words(next, 2),
      email: `${words(next, 1)}${index}@example.com`,
      city: words(next, 1),
      orders: next(500),
    })),
  }),
};

/** The name of a benchmark page, which is also its folder here. */
export type Page = keyof typeof generators;

/** A page without routes. */
export type PlainPage = Exclude<Page, 'routed'>;

/** The state that each page takes. */
export type States = { [Name in Page]: ReturnType<(typeof generators)[Name]> };

/** Every page, smallest first. */
export const pages = Object.keys(generators) as Page[];

/** A state for `page`. `scale` multiplies the row count, and `seed` changes every value. */
export function stateFor<Name extends Page>(page: Name, { scale = 1, seed = 1 } = {}): States[Name] {
  // The round trip gives flat strings and the object shapes of parsed data.
  return JSON.parse(JSON.stringify(generators[page](random(seed), scale)));
}
