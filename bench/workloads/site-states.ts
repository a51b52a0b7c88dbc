// The states of the app pages in site/. Amounts are in cents, and times are ISO 8601 text.

import { list, MIXED, type Next, words } from './random.ts';

const DAY_MS = 86_400_000;

const timeIn2026 = (next: Next) => new Date(Date.UTC(2026, 0, 1) + next(365) * DAY_MS).toISOString();
const linksTo = (group: string, names: string[]) =>
  names.map((name) => ({ key: `${group}.${name}`, href: `/${name}` }));
const customer = (next: Next) => ({ name: words(next, 2, MIXED), cartCount: 1 + next(4) });

function layout(path: string, user: ReturnType<typeof customer> | null) {
  return {
    locale: 'en',
    currency: 'EUR',
    path,
    user,
    site: {
      name: 'Leaf & Kettle',
      origin: 'https://shop.example.com',
      version: '5f3a9c1e',
      year: 2026,
      nav: linksTo('nav', ['shop', 'plans', 'gifts', 'journal', 'orders']),
      footer: linksTo('footer', ['about', 'delivery', 'returns', 'contact', 'privacy', 'terms']),
    },
  };
}

/** What the site's layout shows around every page. */
export type LayoutState = ReturnType<typeof layout>;

function product(next: Next, index: number) {
  const price = 450 + next(9000);
  return {
    id: 1000 + index,
    slug: `${words(next, 3).replaceAll(' ', '-')}-${1000 + index}`,
    name: words(next, 4, MIXED),
    brand: next(5) === 0 ? null : words(next, 2),
    image: `https://cdn.example.com/products/${next(1e6)}.webp`,
    price,
    oldPrice: next(4) === 0 ? price + 500 : null,
    reviews: next(40),
    stock: next(8) === 0 ? 0 : 1 + next(90),
    restockAt: timeIn2026(next),
    description: words(next, 25),
  };
}

function order(next: Next, index: number) {
  const total = 900 + next(250_000);
  const isPaid = next(4) !== 0;
  return {
    id: 10_000 + index,
    customer: { id: next(1e4), name: words(next, 2, MIXED) },
    placedAt: timeIn2026(next),
    isPaid,
    isOverdue: !isPaid && next(2) === 0,
    tax: Math.round(total * 0.16),
    total,
  };
}

/** Makes the state of each page of the site. */
export const siteGenerators = {
  shop: (next: Next, scale: number) => ({
    ...layout('/shop', customer(next)),
    query: words(next, 2),
    total: 400 + next(50),
    page: 1 + next(5),
    pageCount: 9,
    products: list(50 * scale, (index) => product(next, index)),
  }),

  orders: (next: Next, scale: number) => ({
    ...layout('/orders', customer(next)),
    columns: ['number', 'customer', 'date', 'status', 'tax', 'total'].map((name) => `orders.${name}`),
    orders: list(500 * scale, (index) => order(next, index)),
  }),

  landing: (next: Next) => ({
    ...layout('/plans', null),
    campaign: words(next, 2),
    customers: 12_000 + next(900),
    offerEndsAt: timeIn2026(next),
    plans: ['Taster', 'Regular', 'Team'].map((name, index) => ({
      id: name.toLowerCase(),
      name,
      price: 900 * (index + 1) + next(100),
      isPopular: index === 1,
    })),
  }),

  fragment: (next: Next) => ({
    currency: 'EUR',
    csrfToken: list(8, () => next(1e6).toString(36)).join(''),
    line: { ...product(next, next(50)), stock: 3 + next(5), count: 1 + next(3), arrivesAt: timeIn2026(next) },
    cart: { count: 3 + next(5), total: 30_000 + next(9000) },
  }),
};
