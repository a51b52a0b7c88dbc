// Eta, with compiled templates and without `with`.

import { Buffer } from 'node:buffer';
import { Eta } from 'eta';
import type { Prepare } from '../engine.ts';
import { oneLine } from '../one-line.ts';
import { type AppPage, isAppPage, type PlainPage } from '../workloads/states.ts';
import { ADMIN } from './eta/admin.ts';
import { SITE } from './eta/site.ts';
import * as helpers from './peer-helpers.ts';

// A function in the template is about twice as fast as `include`, which copies the caller's data.
const MEMBER_CARD = `
  <% function memberCard(it) { %>
  <member-card team="<%= it.team %>">
    <template shadowrootmode="open">
      <h2><%= it.member.name %></h2>
      <p class="team"><%= it.team %></p>
      <a href="<%= it.member.url %>">Profile</a>
      <% if (it.member.online) { %><span class="status">Online</span><% } %>
    </template>
  </member-card>
  <% } %>`;

const BODIES: Record<PlainPage, string> = {
  hello: `
    <h1>Hello, <%= it.user.name %></h1>
    <p>You have <%= it.unread %> new messages.</p>`,
  catalog: `
    <main class="results">
      <h1><%= it.title %></h1>
      <% for (const p of it.products) { %>
        <article class="card card--product" data-id="<%= p.id %>">
          <a class="card__link" href="<%= p.url %>">
            <img class="card__image" loading="lazy" src="<%= p.image %>" alt="<%= p.name %>">
            <h2 class="card__title"><%= p.name %></h2>
          </a>
          <p class="card__seller">Sold by <%= p.seller.name %></p>
          <p class="card__price"><%= p.price %></p>
          <% if (p.onSale) { %><span class="badge badge--sale">Sale</span><% } %>
          <ul class="card__tags">
            <% for (const tag of p.tags) { %><li class="tag"><%= tag %></li><% } %>
          </ul>
          <% if (p.inStock) { %>
            <button class="button button--primary" type="button">Add to cart</button>
          <% } %>
        </article>
      <% } %>
    </main>`,
  article: `
    <article>
      <h1><%= it.title %></h1>
      <% for (const c of it.comments) { %>
        <section class="comment"><h3><%= c.author %></h3><p><%= c.text %></p></section>
      <% } %>
    </article>`,
  tiles: `
    <div id="wrapper">
      <% for (const tile of it.tiles) { %>
        <div class="tile" style="left: <%= tile.x %>px; top: <%= tile.y %>px"></div>
      <% } %>
    </div>`,
  components: `
    ${MEMBER_CARD}
    <main class="members">
      <% for (const m of it.members) { %>
        <% memberCard({ team: m.team, member: m }) %>
      <% } %>
    </main>`,
  table: `
    <table><tbody>
      <% for (const row of it.rows) { %>
        <tr>
          <td><%= row.id %></td>
          <td><%= row.name %></td>
          <td><%= row.email %></td>
          <td><%= row.city %></td>
          <td><%= row.orders %></td>
        </tr>
      <% } %>
    </tbody></table>`,
};

function sourceOf(page: AppPage | PlainPage): string {
  if (isAppPage(page)) return oneLine(page === 'admin' ? ADMIN : SITE[page]);
  return oneLine(`
    <!DOCTYPE html>
    <html lang="en">
      <head><meta charset="utf-8"><title><%= it.title %></title></head>
      <body>${BODIES[page]}</body>
    </html>`);
}

/** A template's `this` is the instance, so it finds the helpers there and the state need not be copied. */
class EtaWithHelpers extends Eta {
  readonly helpers = { ...helpers };
}

const TAKE_HELPERS = `const { ${Object.keys(helpers).join(', ')} } = this.helpers;`;

/** Compiles a page into a function from its state to its HTML. */
export function compilePage(page: AppPage | PlainPage): (state: object) => string {
  const functionHeader = isAppPage(page) ? TAKE_HELPERS : '';
  const eta = new EtaWithHelpers({ autoTrim: false, cache: true, useWith: false, functionHeader });
  const template = eta.compile(sourceOf(page));
  return (state) => eta.render(template, state);
}

/** Compiles a page once. */
export const prepare: Prepare<AppPage | PlainPage> = (page) => {
  const htmlOf = compilePage(page);
  return ({ state }) => Buffer.from(htmlOf(state));
};
