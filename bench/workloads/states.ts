// The state of each benchmark page, generated from a seed.

import { adminState } from './admin-state.ts';
import { list, MIXED, type Next, random, words } from './random.ts';
import { siteGenerators } from './site-states.ts';

const members = (next: Next, scale: number) => ({
  title: 'Members',
  members: list(1000 * scale, (index) => ({
    name: words(next, 2, MIXED),
    team: words(next, 1),
    url: `/members/${index}`,
    online: next(3) === 0,
  })),
});

const basicGenerators = {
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

const appGenerators = { ...siteGenerators, admin: adminState };
const generators = { ...appGenerators, ...basicGenerators };

/** A page as apps have them, with layouts, includes and helpers. */
export type AppPage = keyof typeof appGenerators;

/** A page of only paths, conditions and loops. Its name is also its folder here. */
export type BasicPage = keyof typeof basicGenerators;

/** The name of a benchmark page. */
export type Page = AppPage | BasicPage;

/** A basic page without routes. */
export type PlainPage = Exclude<BasicPage, 'routed'>;

/** The state that each page takes. */
export type States = { [Name in Page]: ReturnType<(typeof generators)[Name]> };

/** Every page: the app pages, and then the basic pages from the smallest. */
export const pages = Object.keys(generators) as Page[];

/** Tells an app page from a basic page. */
export function isAppPage(page: string): page is AppPage {
  return Object.hasOwn(appGenerators, page);
}

/** A state for `page`. `scale` multiplies the row count, and `seed` changes every value. */
export function stateFor<Name extends Page>(page: Name, { scale = 1, seed = 1 } = {}): States[Name] {
  // The round trip gives flat strings and the object shapes of parsed data.
  return JSON.parse(JSON.stringify(generators[page](random(seed), scale)));
}
