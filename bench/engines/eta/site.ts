// The site's pages for Eta. Layout and parts are joined before compiling, since `include` copies the caller's data.

import { ABOVE_PLANS, BELOW_PLANS } from '../landing-sections.ts';

const NAV = `
  <header class="masthead">
    <a class="masthead__logo" href="/"><%= it.site.name %></a>
    <nav class="nav" aria-label="<%= t('nav.label') %>">
      <% for (const link of it.site.nav) { %>
        <a class="nav__link<% if (link.href === it.path) { %> nav__link--current<% } %>"
          href="<%= link.href %>"><%= t(link.key) %></a>
      <% } %>
    </nav>
    <% if (it.user) { %>
      <a class="masthead__account" href="/account"><%= t('nav.greeting', { name: it.user.name }) %></a>
      <a class="masthead__cart" href="/cart"><%= t('cart.items', { count: it.user.cartCount }) %></a>
    <% } else { %>
      <a class="masthead__account" href="/login?next=<%= urlEncode(it.path) %>"><%= t('nav.signIn') %></a>
    <% } %>
  </header>`;

const FOOTER = `
  <footer class="footer">
    <ul class="footer__links">
      <% for (const link of it.site.footer) { %>
        <li><a href="<%= link.href %>"><%= t(link.key) %></a></li>
      <% } %>
    </ul>
    <p class="footer__legal">© <%= it.site.year %> <%= it.site.name %>. <%= t('footer.rights') %></p>
  </footer>`;

const layout = (titleKey: string, main: string) => `
  <!DOCTYPE html>
  <html lang="<%= it.locale %>">
    <head>
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title><%= t('${titleKey}') %> · <%= it.site.name %></title>
      <link rel="canonical" href="<%= it.site.origin %><%= it.path %>">
      <link rel="stylesheet" href="/assets/site.css?v=<%= it.site.version %>">
      <script type="module" src="/assets/site.js?v=<%= it.site.version %>"></script>
    </head>
    <body>${NAV}<main id="main" class="page">${main}</main>${FOOTER}</body>
  </html>`;

const PRODUCT = `
  <li class="card<% if (!product.stock) { %> card--sold-out<% } %>">
    <a class="card__link" href="/products/<%= product.slug %>">
      <img class="card__image" src="<%= product.image %>" alt="<%= product.name %>" loading="lazy">
      <h2 class="card__title"><%= product.name %></h2>
    </a>
    <p class="card__seller"><%= t('product.by') %> <%= product.brand || it.site.name %></p>
    <p class="card__price">
      <b><%= money(product.price, it.currency) %></b>
      <% if (product.oldPrice) { %><s><%= money(product.oldPrice, it.currency) %></s><% } %>
    </p>
    <p class="card__reviews"><%= t('product.reviews', { count: product.reviews }) %></p>
    <% if (product.stock) { %>
      <button class="button" name="add" value="<%= product.id %>"><%= t('product.add') %></button>
    <% } else { %>
      <p class="card__restock"><%= t('product.back') %> <%= date(product.restockAt) %></p>
    <% } %>
  </li>`;

const SHOP = `
  <h1><%= t('shop.title') %></h1>
  <form class="search" action="/shop" role="search">
    <input type="search" name="q" value="<%= it.query %>" placeholder="<%= t('shop.search') %>">
  </form>
  <p class="results"><%= t('shop.found', { count: it.total }) %></p>
  <ul class="grid"><% for (const product of it.products) { %>${PRODUCT}<% } %></ul>
  <% if (it.page < it.pageCount) { %>
    <a class="more" rel="next"
      href="/shop?q=<%= urlEncode(it.query) %>&amp;page=<%= it.page + 1 %>"><%= t('shop.more') %></a>
  <% } %>`;

const ORDER = `
  <tr<% if (order.isOverdue) { %> class="overdue"<% } %>>
    <td><a href="/orders/<%= order.id %>"><%= order.id %></a></td>
    <td><%= order.customer.name %></td>
    <td><%= date(order.placedAt) %></td>
    <td><%= order.isPaid ? t('orders.paid') : t('orders.open') %></td>
    <td><%= money(order.tax, it.currency) %></td>
    <td><%= money(order.total, it.currency) %></td>
  </tr>`;

const ORDERS = `
  <h1><%= t('orders.title') %></h1>
  <% if (it.orders.length > 0) { %>
    <table class="orders">
      <caption><%= t('orders.count', { count: it.orders.length }) %></caption>
      <thead>
        <tr><% for (const column of it.columns) { %><th scope="col"><%= t(column) %></th><% } %></tr>
      </thead>
      <tbody><% for (const order of it.orders) { %>${ORDER}<% } %></tbody>
    </table>
  <% } else { %>
    <p class="empty"><%= t('orders.none') %></p>
  <% } %>`;

const LANDING = `
  <section class="hero">
    <h1 class="hero__title"><%= t('landing.title') %></h1>
    <p class="hero__lead"><%= t('landing.lead', { count: it.customers }) %></p>
    <a class="button button--large" href="/signup?ref=<%= urlEncode(it.campaign) %>"><%= t('landing.start') %></a>
  </section>
  ${ABOVE_PLANS}
  <section id="plans" class="plans">
    <h2 class="section__title"><%= t('landing.plans') %></h2>
    <% for (const plan of it.plans) { %>
      <article class="plan<% if (plan.isPopular) { %> plan--popular<% } %>">
        <h3 class="plan__name"><%= plan.name %></h3>
        <p class="plan__price"><%= money(plan.price, it.currency) %> <%= t('landing.monthly') %></p>
        <a class="button" href="/signup?plan=<%= plan.id %>"><%= t('landing.choose') %></a>
      </article>
    <% } %>
    <p class="plans__offer"><%= t('landing.offer') %> <%= date(it.offerEndsAt) %></p>
  </section>
  ${BELOW_PLANS}`;

const FRAGMENT = `
  <div id="line-<%= it.line.id %>" class="cart-line<% if (it.line.stock < 5) { %> cart-line--low<% } %>"
    hx-target="this" hx-swap="outerHTML">
    <img class="cart-line__image" src="<%= it.line.image %>" alt="" width="64" height="64">
    <div class="cart-line__body">
      <a class="cart-line__name" href="/products/<%= it.line.slug %>"><%= it.line.name %></a>
      <p class="cart-line__delivery"><%= t('cart.arrives') %> <%= date(it.line.arrivesAt) %></p>
    </div>
    <form class="cart-line__quantity" hx-put="/cart/lines/<%= it.line.id %>" hx-trigger="change">
      <input type="hidden" name="_csrf" value="<%= it.csrfToken %>">
      <input class="input" type="number" name="count" min="1" max="<%= it.line.stock %>"
        value="<%= it.line.count %>" aria-label="<%= t('cart.quantity') %>">
    </form>
    <p class="cart-line__total"><%= money(it.line.price * it.line.count, it.currency) %></p>
    <button class="button button--quiet" hx-delete="/cart/lines/<%= it.line.id %>"><%= t('cart.remove') %></button>
  </div>
  <p id="cart-summary" class="cart-summary" hx-swap-oob="true">
    <%= t('cart.items', { count: it.cart.count }) %>: <%= money(it.cart.total, it.currency) %>
  </p>`;

/** The source of each page. */
export const SITE = {
  shop: layout('shop.title', SHOP),
  orders: layout('orders.title', ORDERS),
  landing: layout('landing.title', LANDING),
  fragment: FRAGMENT,
};
