// Template literals written by hand, with every string escaped: no library, and no checks on URLs.

import { Buffer } from 'node:buffer';
import type { Prepare } from '../engine.ts';
import { type AppPage, isAppPage, type PlainPage, type States } from '../workloads/states.ts';
import { admin } from './literal/admin.ts';
import { text } from './literal/escape.ts';
import { fragment, landing, orders, shop } from './literal/site.ts';

function product(p: States['catalog']['products'][number]): string {
  const name = text(p.name);
  let tags = '';
  for (const tag of p.tags) tags += `<li class="tag">${text(tag)}</li>`;
  const sale = p.onSale ? '<span class="badge badge--sale">Sale</span>' : '';
  const button = p.inStock ? '<button class="button button--primary" type="button">Add to cart</button>' : '';
  // A backslash continues the literal, where `+` would cost one more string a line.
  return `<article class="card card--product" data-id="${p.id}">\
<a class="card__link" href="${text(p.url)}">\
<img class="card__image" loading="lazy" src="${text(p.image)}" alt="${name}">\
<h2 class="card__title">${name}</h2></a>\
<p class="card__seller">Sold by ${text(p.seller.name)}</p>\
<p class="card__price">${text(p.price)}</p>${sale}\
<ul class="card__tags">${tags}</ul>${button}</article>`;
}

function memberCard(member: States['components']['members'][number]): string {
  const team = text(member.team);
  const status = member.online ? '<span class="status">Online</span>' : '';
  return `<member-card team="${team}"><template shadowrootmode="open">\
<h2>${text(member.name)}</h2><p class="team">${team}</p>\
<a href="${text(member.url)}">Profile</a>${status}</template></member-card>`;
}

const BODIES: { [Name in PlainPage]: (state: States[Name]) => string } = {
  hello({ user, unread }) {
    return `<h1>Hello, ${text(user.name)}</h1><p>You have ${unread} new messages.</p>`;
  },
  catalog({ title, products }) {
    let html = `<main class="results"><h1>${text(title)}</h1>`;
    for (const p of products) html += product(p);
    return `${html}</main>`;
  },
  article({ title, comments }) {
    let html = `<article><h1>${text(title)}</h1>`;
    for (const c of comments) {
      html += `<section class="comment"><h3>${text(c.author)}</h3><p>${text(c.text)}</p></section>`;
    }
    return `${html}</article>`;
  },
  tiles({ tiles }) {
    let html = '<div id="wrapper">';
    for (const { x, y } of tiles) {
      html += `<div class="tile" style="left: ${text(x)}px; top: ${text(y)}px"></div>`;
    }
    return `${html}</div>`;
  },
  components({ members }) {
    let html = '<main class="members">';
    for (const member of members) html += memberCard(member);
    return `${html}</main>`;
  },
  table({ rows }) {
    let html = '<table><tbody>';
    for (const row of rows) {
      html += `<tr><td>${row.id}</td><td>${text(row.name)}</td><td>${text(row.email)}</td>\
<td>${text(row.city)}</td><td>${row.orders}</td></tr>`;
    }
    return `${html}</tbody></table>`;
  },
};

function documentOf<Name extends PlainPage>(page: Name, state: States[Name]): string {
  return `<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">\
<title>${text(state.title)}</title></head><body>${BODIES[page](state)}</body></html>`;
}

const APP_PAGES: { [Name in AppPage]: (state: States[Name]) => string } = { shop, orders, landing, fragment, admin };

function appPageOf<Name extends AppPage>(page: Name, state: States[Name]): string {
  return APP_PAGES[page](state);
}

/** There is nothing to compile. */
export const prepare: Prepare<AppPage | PlainPage> = (page) => {
  if (isAppPage(page)) return ({ state }) => Buffer.from(appPageOf(page, state as States[AppPage]));
  return ({ state }) => Buffer.from(documentOf(page, state as States[PlainPage]));
};
