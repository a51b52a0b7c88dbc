// Handlebars, compiled with the options that spare it look-ups at render time.

import { Buffer } from 'node:buffer';
import Handlebars from 'handlebars';
import type { Prepare } from '../engine.ts';
import { oneLine } from '../one-line.ts';
import { type AppPage, isAppPage, type PlainPage } from '../workloads/states.ts';
import { ADMIN } from './handlebars/admin.ts';
import { SITE } from './handlebars/site.ts';
import * as helpers from './peer-helpers.ts';

const MEMBER_CARD = `
  <member-card team="{{team}}">
    <template shadowrootmode="open">
      <h2>{{name}}</h2>
      <p class="team">{{team}}</p>
      <a href="{{url}}">Profile</a>
      {{#if online}}<span class="status">Online</span>{{/if}}
    </template>
  </member-card>`;

const BODIES: Record<PlainPage, string> = {
  hello: `
    <h1>Hello, {{user.name}}</h1>
    <p>You have {{unread}} new messages.</p>`,
  catalog: `
    <main class="results">
      <h1>{{title}}</h1>
      {{#each products}}
        <article class="card card--product" data-id="{{id}}">
          <a class="card__link" href="{{url}}">
            <img class="card__image" loading="lazy" src="{{image}}" alt="{{name}}">
            <h2 class="card__title">{{name}}</h2>
          </a>
          <p class="card__seller">Sold by {{seller.name}}</p>
          <p class="card__price">{{price}}</p>
          {{#if onSale}}<span class="badge badge--sale">Sale</span>{{/if}}
          <ul class="card__tags">
            {{#each tags}}<li class="tag">{{this}}</li>{{/each}}
          </ul>
          {{#if inStock}}
            <button class="button button--primary" type="button">Add to cart</button>
          {{/if}}
        </article>
      {{/each}}
    </main>`,
  article: `
    <article>
      <h1>{{title}}</h1>
      {{#each comments}}
        <section class="comment"><h3>{{author}}</h3><p>{{text}}</p></section>
      {{/each}}
    </article>`,
  tiles: `
    <div id="wrapper">
      {{#each tiles}}
        <div class="tile" style="left: {{x}}px; top: {{y}}px"></div>
      {{/each}}
    </div>`,
  components: `
    <main class="members">
      {{#each members}}{{> memberCard}}{{/each}}
    </main>`,
  table: `
    <table><tbody>
      {{#each rows}}
        <tr>
          <td>{{id}}</td>
          <td>{{name}}</td>
          <td>{{email}}</td>
          <td>{{city}}</td>
          <td>{{orders}}</td>
        </tr>
      {{/each}}
    </tbody></table>`,
};

function sourceOf(page: AppPage | PlainPage): string {
  if (isAppPage(page)) return oneLine(page === 'admin' ? ADMIN : SITE[page]);
  return oneLine(`
    <!DOCTYPE html>
    <html lang="en">
      <head><meta charset="utf-8"><title>{{title}}</title></head>
      <body>${BODIES[page]}</body>
    </html>`);
}

const HELPERS = {
  ...helpers,
  // Handlebars passes named arguments in its options.
  t: (key: string, options: Handlebars.HelperOptions) => helpers.t(key, options.hash),
  // Handlebars has no operators.
  eq: (left: unknown, right: unknown) => left === right,
  lt: (left: number, right: number) => left < right,
  add: (left: number, right: number) => left + right,
  multiply: (left: number, right: number) => left * right,
};

const knownHelpers = Object.fromEntries(Object.keys(HELPERS).map((name) => [name, true]));
const FASTEST = { knownHelpers, knownHelpersOnly: true, assumeObjects: true, data: false };

/** Compiles a page once. */
export const prepare: Prepare<AppPage | PlainPage> = (page) => {
  const handlebars = Handlebars.create();
  if (isAppPage(page)) handlebars.registerHelper(HELPERS);
  if (page === 'components') {
    handlebars.registerPartial('memberCard', handlebars.compile(oneLine(MEMBER_CARD), FASTEST));
  }
  const template = handlebars.compile(sourceOf(page), FASTEST);
  return ({ state }) => Buffer.from(template(state));
};
