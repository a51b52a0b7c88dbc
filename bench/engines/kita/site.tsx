// The site's pages for Kita.

import type { PropsWithChildren } from '@kitajs/html';
import type { LayoutState } from '../../workloads/site-states.ts';
import type { States } from '../../workloads/states.ts';
import { date, money, t, urlEncode } from '../peer-helpers.ts';

// The landing page's static HTML, which kita.ts has the compiler put in.
declare const ABOVE_PLANS: string;
declare const BELOW_PLANS: string;

function Nav({ state: { site, user, path } }: { state: LayoutState }) {
  return (
    <header class="masthead">
      <a class="masthead__logo" href="/" safe>
        {site.name}
      </a>
      <nav class="nav" aria-label={t('nav.label')}>
        {site.nav.map(({ href, key }) => (
          <a class={href === path ? 'nav__link nav__link--current' : 'nav__link'} href={href} safe>
            {t(key)}
          </a>
        ))}
      </nav>
      {user ? (
        <>
          <a class="masthead__account" href="/account" safe>
            {t('nav.greeting', { name: user.name })}
          </a>
          <a class="masthead__cart" href="/cart" safe>
            {t('cart.items', { count: user.cartCount })}
          </a>
        </>
      ) : (
        <a class="masthead__account" href={`/login?next=${urlEncode(path)}`} safe>
          {t('nav.signIn')}
        </a>
      )}
    </header>
  );
}

function Footer({ site }: Pick<LayoutState, 'site'>) {
  return (
    <footer class="footer">
      <ul class="footer__links">
        {site.footer.map(({ href, key }) => (
          <li>
            <a href={href} safe>
              {t(key)}
            </a>
          </li>
        ))}
      </ul>
      <p class="footer__legal" safe>
        © {site.year} {site.name}. {t('footer.rights')}
      </p>
    </footer>
  );
}

function Layout({ state, title, children }: PropsWithChildren<{ state: LayoutState; title: string }>) {
  const { site } = state;
  return (
    <>
      {'<!DOCTYPE html>'}
      <html lang={state.locale}>
        <head>
          <meta charset="utf-8" />
          <meta name="viewport" content="width=device-width, initial-scale=1" />
          <title safe>
            {title} · {site.name}
          </title>
          <link rel="canonical" href={site.origin + state.path} />
          <link rel="stylesheet" href={`/assets/site.css?v=${site.version}`} />
          <script type="module" src={`/assets/site.js?v=${site.version}`} />
        </head>
        <body>
          <Nav state={state} />
          <main id="main" class="page">
            {children}
          </main>
          <Footer site={site} />
        </body>
      </html>
    </>
  );
}

function Card({ product, state }: { product: States['shop']['products'][number]; state: LayoutState }) {
  return (
    <li class={product.stock ? 'card' : 'card card--sold-out'}>
      <a class="card__link" href={`/products/${product.slug}`}>
        <img class="card__image" src={product.image} alt={product.name} loading="lazy" />
        <h2 class="card__title" safe>
          {product.name}
        </h2>
      </a>
      <p class="card__seller" safe>
        {t('product.by')} {product.brand || state.site.name}
      </p>
      <p class="card__price">
        <b safe>{money(product.price, state.currency)}</b>
        {product.oldPrice ? <s safe>{money(product.oldPrice, state.currency)}</s> : null}
      </p>
      <p class="card__reviews" safe>
        {t('product.reviews', { count: product.reviews })}
      </p>
      {product.stock ? (
        <button class="button" name="add" value={`${product.id}`} safe>
          {t('product.add')}
        </button>
      ) : (
        <p class="card__restock" safe>
          {t('product.back')} {date(product.restockAt)}
        </p>
      )}
    </li>
  );
}

/** The list of products. */
export function Shop(state: States['shop']) {
  const { query, page } = state;
  return (
    <Layout state={state} title={t('shop.title')}>
      <h1 safe>{t('shop.title')}</h1>
      <form class="search" action="/shop" role="search">
        <input type="search" name="q" value={query} placeholder={t('shop.search')} />
      </form>
      <p class="results" safe>
        {t('shop.found', { count: state.total })}
      </p>
      <ul class="grid">
        {state.products.map((product) => (
          <Card product={product} state={state} />
        ))}
      </ul>
      {page < state.pageCount && (
        <a class="more" rel="next" href={`/shop?q=${urlEncode(query)}&page=${page + 1}`} safe>
          {t('shop.more')}
        </a>
      )}
    </Layout>
  );
}

/** The table of orders. */
export function Orders(state: States['orders']) {
  const { columns, orders, currency } = state;
  return (
    <Layout state={state} title={t('orders.title')}>
      <h1 safe>{t('orders.title')}</h1>
      {orders.length > 0 ? (
        <table class="orders">
          <caption safe>{t('orders.count', { count: orders.length })}</caption>
          <thead>
            <tr>
              {columns.map((column) => (
                <th scope="col" safe>
                  {t(column)}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {orders.map((order) => (
              <tr class={order.isOverdue ? 'overdue' : undefined}>
                <td>
                  <a href={`/orders/${order.id}`}>{order.id}</a>
                </td>
                <td safe>{order.customer.name}</td>
                <td safe>{date(order.placedAt)}</td>
                <td safe>{order.isPaid ? t('orders.paid') : t('orders.open')}</td>
                <td safe>{money(order.tax, currency)}</td>
                <td safe>{money(order.total, currency)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      ) : (
        <p class="empty" safe>
          {t('orders.none')}
        </p>
      )}
    </Layout>
  );
}

/** The page of mostly static text. */
export function Landing(state: States['landing']) {
  return (
    <Layout state={state} title={t('landing.title')}>
      <section class="hero">
        <h1 class="hero__title" safe>
          {t('landing.title')}
        </h1>
        <p class="hero__lead" safe>
          {t('landing.lead', { count: state.customers })}
        </p>
        <a class="button button--large" href={`/signup?ref=${urlEncode(state.campaign)}`} safe>
          {t('landing.start')}
        </a>
      </section>
      {ABOVE_PLANS}
      <section id="plans" class="plans">
        <h2 class="section__title" safe>
          {t('landing.plans')}
        </h2>
        {state.plans.map((plan) => (
          <article class={plan.isPopular ? 'plan plan--popular' : 'plan'}>
            <h3 class="plan__name" safe>
              {plan.name}
            </h3>
            <p class="plan__price" safe>
              {money(plan.price, state.currency)} {t('landing.monthly')}
            </p>
            <a class="button" href={`/signup?plan=${plan.id}`} safe>
              {t('landing.choose')}
            </a>
          </article>
        ))}
        <p class="plans__offer" safe>
          {t('landing.offer')} {date(state.offerEndsAt)}
        </p>
      </section>
      {BELOW_PLANS}
    </Layout>
  );
}

/** One line of the cart, and the cart's summary. */
export function CartLine({ line, cart, currency, csrfToken }: States['fragment']) {
  return (
    <>
      <div
        id={`line-${line.id}`}
        class={line.stock < 5 ? 'cart-line cart-line--low' : 'cart-line'}
        hx-target="this"
        hx-swap="outerHTML"
      >
        <img class="cart-line__image" src={line.image} alt="" width="64" height="64" />
        <div class="cart-line__body">
          <a class="cart-line__name" href={`/products/${line.slug}`} safe>
            {line.name}
          </a>
          <p class="cart-line__delivery" safe>
            {t('cart.arrives')} {date(line.arrivesAt)}
          </p>
        </div>
        <form class="cart-line__quantity" hx-put={`/cart/lines/${line.id}`} hx-trigger="change">
          <input type="hidden" name="_csrf" value={csrfToken} />
          <input
            class="input"
            type="number"
            name="count"
            min="1"
            max={line.stock}
            value={`${line.count}`}
            aria-label={t('cart.quantity')}
          />
        </form>
        <p class="cart-line__total" safe>
          {money(line.price * line.count, currency)}
        </p>
        <button class="button button--quiet" hx-delete={`/cart/lines/${line.id}`} safe>
          {t('cart.remove')}
        </button>
      </div>
      <p id="cart-summary" class="cart-summary" hx-swap-oob="true" safe>
        {t('cart.items', { count: cart.count })}: {money(cart.total, currency)}
      </p>
    </>
  );
}
