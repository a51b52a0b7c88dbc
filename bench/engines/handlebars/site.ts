// The site's pages for Handlebars. Layout and parts are joined before compiling, so no partial is looked up.

import { ABOVE_PLANS, BELOW_PLANS } from '../landing-sections.ts';

const NAV = `
  <header class="masthead">
    <a class="masthead__logo" href="/">{{site.name}}</a>
    <nav class="nav" aria-label="{{t 'nav.label'}}">
      {{#each site.nav}}
        <a class="nav__link{{#if (eq href ../path)}} nav__link--current{{/if}}"
          href="{{href}}">{{t key}}</a>
      {{/each}}
    </nav>
    {{#if user}}
      <a class="masthead__account" href="/account">{{t 'nav.greeting' name=user.name}}</a>
      <a class="masthead__cart" href="/cart">{{t 'cart.items' count=user.cartCount}}</a>
    {{else}}
      <a class="masthead__account" href="/login?next={{urlEncode path}}">{{t 'nav.signIn'}}</a>
    {{/if}}
  </header>`;

const FOOTER = `
  <footer class="footer">
    <ul class="footer__links">
      {{#each site.footer}}
        <li><a href="{{href}}">{{t key}}</a></li>
      {{/each}}
    </ul>
    <p class="footer__legal">© {{site.year}} {{site.name}}. {{t 'footer.rights'}}</p>
  </footer>`;

const layout = (titleKey: string, main: string) => `
  <!DOCTYPE html>
  <html lang="{{locale}}">
    <head>
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title>{{t '${titleKey}'}} · {{site.name}}</title>
      <link rel="canonical" href="{{site.origin}}{{path}}">
      <link rel="stylesheet" href="/assets/site.css?v={{site.version}}">
      <script type="module" src="/assets/site.js?v={{site.version}}"></script>
    </head>
    <body>${NAV}<main id="main" class="page">${main}</main>${FOOTER}</body>
  </html>`;

const PRODUCT = `
  <li class="card{{#unless stock}} card--sold-out{{/unless}}">
    <a class="card__link" href="/products/{{slug}}">
      <img class="card__image" src="{{image}}" alt="{{name}}" loading="lazy">
      <h2 class="card__title">{{name}}</h2>
    </a>
    <p class="card__seller">{{t 'product.by'}} {{#if brand}}{{brand}}{{else}}{{../site.name}}{{/if}}</p>
    <p class="card__price">
      <b>{{money price ../currency}}</b>
      {{#if oldPrice}}<s>{{money oldPrice ../currency}}</s>{{/if}}
    </p>
    <p class="card__reviews">{{t 'product.reviews' count=reviews}}</p>
    {{#if stock}}
      <button class="button" name="add" value="{{id}}">{{t 'product.add'}}</button>
    {{else}}
      <p class="card__restock">{{t 'product.back'}} {{date restockAt}}</p>
    {{/if}}
  </li>`;

const SHOP = `
  <h1>{{t 'shop.title'}}</h1>
  <form class="search" action="/shop" role="search">
    <input type="search" name="q" value="{{query}}" placeholder="{{t 'shop.search'}}">
  </form>
  <p class="results">{{t 'shop.found' count=total}}</p>
  <ul class="grid">{{#each products}}${PRODUCT}{{/each}}</ul>
  {{#if (lt page pageCount)}}
    <a class="more" rel="next"
      href="/shop?q={{urlEncode query}}&amp;page={{add page 1}}">{{t 'shop.more'}}</a>
  {{/if}}`;

const ORDER = `
  <tr{{#if isOverdue}} class="overdue"{{/if}}>
    <td><a href="/orders/{{id}}">{{id}}</a></td>
    <td>{{customer.name}}</td>
    <td>{{date placedAt}}</td>
    <td>{{#if isPaid}}{{t 'orders.paid'}}{{else}}{{t 'orders.open'}}{{/if}}</td>
    <td>{{money tax ../currency}}</td>
    <td>{{money total ../currency}}</td>
  </tr>`;

const ORDERS = `
  <h1>{{t 'orders.title'}}</h1>
  {{#if orders}}
    <table class="orders">
      <caption>{{t 'orders.count' count=orders.length}}</caption>
      <thead>
        <tr>{{#each columns}}<th scope="col">{{t this}}</th>{{/each}}</tr>
      </thead>
      <tbody>{{#each orders}}${ORDER}{{/each}}</tbody>
    </table>
  {{else}}
    <p class="empty">{{t 'orders.none'}}</p>
  {{/if}}`;

const LANDING = `
  <section class="hero">
    <h1 class="hero__title">{{t 'landing.title'}}</h1>
    <p class="hero__lead">{{t 'landing.lead' count=customers}}</p>
    <a class="button button--large" href="/signup?ref={{urlEncode campaign}}">{{t 'landing.start'}}</a>
  </section>
  ${ABOVE_PLANS}
  <section id="plans" class="plans">
    <h2 class="section__title">{{t 'landing.plans'}}</h2>
    {{#each plans}}
      <article class="plan{{#if isPopular}} plan--popular{{/if}}">
        <h3 class="plan__name">{{name}}</h3>
        <p class="plan__price">{{money price ../currency}} {{t 'landing.monthly'}}</p>
        <a class="button" href="/signup?plan={{id}}">{{t 'landing.choose'}}</a>
      </article>
    {{/each}}
    <p class="plans__offer">{{t 'landing.offer'}} {{date offerEndsAt}}</p>
  </section>
  ${BELOW_PLANS}`;

const FRAGMENT = `
  <div id="line-{{line.id}}" class="cart-line{{#if (lt line.stock 5)}} cart-line--low{{/if}}"
    hx-target="this" hx-swap="outerHTML">
    <img class="cart-line__image" src="{{line.image}}" alt="" width="64" height="64">
    <div class="cart-line__body">
      <a class="cart-line__name" href="/products/{{line.slug}}">{{line.name}}</a>
      <p class="cart-line__delivery">{{t 'cart.arrives'}} {{date line.arrivesAt}}</p>
    </div>
    <form class="cart-line__quantity" hx-put="/cart/lines/{{line.id}}" hx-trigger="change">
      <input type="hidden" name="_csrf" value="{{csrfToken}}">
      <input class="input" type="number" name="count" min="1" max="{{line.stock}}"
        value="{{line.count}}" aria-label="{{t 'cart.quantity'}}">
    </form>
    <p class="cart-line__total">{{money (multiply line.price line.count) currency}}</p>
    <button class="button button--quiet" hx-delete="/cart/lines/{{line.id}}">{{t 'cart.remove'}}</button>
  </div>
  <p id="cart-summary" class="cart-summary" hx-swap-oob="true">
    {{t 'cart.items' count=cart.count}}: {{money cart.total currency}}
  </p>`;

/** The source of each page. */
export const SITE = {
  shop: layout('shop.title', SHOP),
  orders: layout('orders.title', ORDERS),
  landing: layout('landing.title', LANDING),
  fragment: FRAGMENT,
};
