// The site's pages as template literals. What a helper returns is escaped like any other string.

import type { LayoutState } from '../../workloads/site-states.ts';
import type { States } from '../../workloads/states.ts';
import { ABOVE_PLANS, BELOW_PLANS } from '../landing-sections.ts';
import { date, money, t, urlEncode } from '../peer-helpers.ts';
import { text } from './escape.ts';

function account({ user, path }: LayoutState): string {
  if (!user) {
    return `<a class="masthead__account" href="/login?next=${text(urlEncode(path))}">${text(t('nav.signIn'))}</a>`;
  }
  return `<a class="masthead__account" href="/account">${text(t('nav.greeting', { name: user.name }))}</a>\
<a class="masthead__cart" href="/cart">${text(t('cart.items', { count: user.cartCount }))}</a>`;
}

function nav(state: LayoutState): string {
  let links = '';
  for (const { href, key } of state.site.nav) {
    const current = href === state.path ? ' nav__link--current' : '';
    links += `<a class="nav__link${current}" href="${text(href)}">${text(t(key))}</a>`;
  }
  return `<header class="masthead"><a class="masthead__logo" href="/">${text(state.site.name)}</a>\
<nav class="nav" aria-label="${text(t('nav.label'))}">${links}</nav>${account(state)}</header>`;
}

function footer({ site }: LayoutState): string {
  let links = '';
  for (const { href, key } of site.footer) links += `<li><a href="${text(href)}">${text(t(key))}</a></li>`;
  return `<footer class="footer"><ul class="footer__links">${links}</ul>\
<p class="footer__legal">© ${site.year} ${text(site.name)}. ${text(t('footer.rights'))}</p></footer>`;
}

function layout(state: LayoutState, title: string, main: string): string {
  const { site } = state;
  const version = text(site.version);
  return `<!DOCTYPE html><html lang="${text(state.locale)}"><head><meta charset="utf-8">\
<meta name="viewport" content="width=device-width, initial-scale=1">\
<title>${text(title)} · ${text(site.name)}</title>\
<link rel="canonical" href="${text(site.origin)}${text(state.path)}">\
<link rel="stylesheet" href="/assets/site.css?v=${version}">\
<script type="module" src="/assets/site.js?v=${version}"></script></head>\
<body>${nav(state)}<main id="main" class="page">${main}</main>${footer(state)}</body></html>`;
}

function card(product: States['shop']['products'][number], { site, currency }: LayoutState): string {
  const name = text(product.name);
  const oldPrice = product.oldPrice ? `<s>${text(money(product.oldPrice, currency))}</s>` : '';
  const action = product.stock
    ? `<button class="button" name="add" value="${product.id}">${text(t('product.add'))}</button>`
    : `<p class="card__restock">${text(t('product.back'))} ${text(date(product.restockAt))}</p>`;
  return `<li class="card${product.stock ? '' : ' card--sold-out'}">\
<a class="card__link" href="/products/${text(product.slug)}">\
<img class="card__image" src="${text(product.image)}" alt="${name}" loading="lazy">\
<h2 class="card__title">${name}</h2></a>\
<p class="card__seller">${text(t('product.by'))} ${text(product.brand || site.name)}</p>\
<p class="card__price"><b>${text(money(product.price, currency))}</b>${oldPrice}</p>\
<p class="card__reviews">${text(t('product.reviews', { count: product.reviews }))}</p>${action}</li>`;
}

/** The list of products. */
export function shop(state: States['shop']): string {
  const { query, page } = state;
  let cards = '';
  for (const product of state.products) cards += card(product, state);
  let main = `<h1>${text(t('shop.title'))}</h1><form class="search" action="/shop" role="search">\
<input type="search" name="q" value="${text(query)}" placeholder="${text(t('shop.search'))}"></form>\
<p class="results">${text(t('shop.found', { count: state.total }))}</p><ul class="grid">${cards}</ul>`;
  if (page < state.pageCount) {
    main += `<a class="more" rel="next" href="/shop?q=${text(urlEncode(query))}&amp;page=${page + 1}">\
${text(t('shop.more'))}</a>`;
  }
  return layout(state, t('shop.title'), main);
}

function orderTable({ columns, orders, currency }: States['orders']): string {
  let html = `<table class="orders"><caption>${text(t('orders.count', { count: orders.length }))}</caption><thead><tr>`;
  for (const column of columns) html += `<th scope="col">${text(t(column))}</th>`;
  html += '</tr></thead><tbody>';
  for (const order of orders) {
    html += `<tr${order.isOverdue ? ' class="overdue"' : ''}><td><a href="/orders/${order.id}">${order.id}</a></td>\
<td>${text(order.customer.name)}</td><td>${text(date(order.placedAt))}</td>\
<td>${text(order.isPaid ? t('orders.paid') : t('orders.open'))}</td>\
<td>${text(money(order.tax, currency))}</td><td>${text(money(order.total, currency))}</td></tr>`;
  }
  return `${html}</tbody></table>`;
}

/** The table of orders. */
export function orders(state: States['orders']): string {
  const content = state.orders.length > 0 ? orderTable(state) : `<p class="empty">${text(t('orders.none'))}</p>`;
  return layout(state, t('orders.title'), `<h1>${text(t('orders.title'))}</h1>${content}`);
}

/** The page of mostly static text. */
export function landing(state: States['landing']): string {
  let plans = '';
  for (const plan of state.plans) {
    plans += `<article class="plan${plan.isPopular ? ' plan--popular' : ''}">\
<h3 class="plan__name">${text(plan.name)}</h3>\
<p class="plan__price">${text(money(plan.price, state.currency))} ${text(t('landing.monthly'))}</p>\
<a class="button" href="/signup?plan=${text(plan.id)}">${text(t('landing.choose'))}</a></article>`;
  }
  const main = `<section class="hero"><h1 class="hero__title">${text(t('landing.title'))}</h1>\
<p class="hero__lead">${text(t('landing.lead', { count: state.customers }))}</p>\
<a class="button button--large" href="/signup?ref=${text(urlEncode(state.campaign))}">${text(t('landing.start'))}</a>\
</section>${ABOVE_PLANS}\
<section id="plans" class="plans"><h2 class="section__title">${text(t('landing.plans'))}</h2>${plans}\
<p class="plans__offer">${text(t('landing.offer'))} ${text(date(state.offerEndsAt))}</p></section>${BELOW_PLANS}`;
  return layout(state, t('landing.title'), main);
}

/** One line of the cart, and the cart's summary. */
export function fragment({ line, cart, currency, csrfToken }: States['fragment']): string {
  return `<div id="line-${line.id}" class="cart-line${line.stock < 5 ? ' cart-line--low' : ''}" \
hx-target="this" hx-swap="outerHTML">\
<img class="cart-line__image" src="${text(line.image)}" alt="" width="64" height="64">\
<div class="cart-line__body"><a class="cart-line__name" href="/products/${text(line.slug)}">${text(line.name)}</a>\
<p class="cart-line__delivery">${text(t('cart.arrives'))} ${text(date(line.arrivesAt))}</p></div>\
<form class="cart-line__quantity" hx-put="/cart/lines/${line.id}" hx-trigger="change">\
<input type="hidden" name="_csrf" value="${text(csrfToken)}">\
<input class="input" type="number" name="count" min="1" max="${line.stock}" value="${line.count}" \
aria-label="${text(t('cart.quantity'))}"></form>\
<p class="cart-line__total">${text(money(line.price * line.count, currency))}</p>\
<button class="button button--quiet" hx-delete="/cart/lines/${line.id}">${text(t('cart.remove'))}</button></div>\
<p id="cart-summary" class="cart-summary" hx-swap-oob="true">\
${text(t('cart.items', { count: cart.count }))}: ${text(money(cart.total, currency))}</p>`;
}
