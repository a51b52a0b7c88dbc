// Svelte, compiled for the server with development checks off.

import { Buffer } from 'node:buffer';
import { join } from 'node:path';
import type { Component } from 'svelte';
import { compile } from 'svelte/compiler';
import { render } from 'svelte/server';
import { importCompiled, scratchFolder } from '../compiled-module.ts';
import type { Prepare } from '../engine.ts';
import { oneLine } from '../one-line.ts';
import type { PlainPage } from '../workloads/states.ts';

const MEMBER_CARD = `
  <member-card team={it.team}>
    <template shadowrootmode="open">
      <h2>{it.member.name}</h2>
      <p class="team">{it.team}</p>
      <a href={it.member.url}>Profile</a>
      {#if it.member.online}<span class="status">Online</span>{/if}
    </template>
  </member-card>`;

const BODIES: Record<PlainPage, string> = {
  hello: `
    <h1>Hello, {it.user.name}</h1>
    <p>You have {it.unread} new messages.</p>`,
  catalog: `
    <main class="results">
      <h1>{it.title}</h1>
      {#each it.products as p}
        <article class="card card--product" data-id={p.id}>
          <a class="card__link" href={p.url}>
            <img class="card__image" loading="lazy" src={p.image} alt={p.name}>
            <h2 class="card__title">{p.name}</h2>
          </a>
          <p class="card__seller">Sold by {p.seller.name}</p>
          <p class="card__price">{p.price}</p>
          {#if p.onSale}<span class="badge badge--sale">Sale</span>{/if}
          <ul class="card__tags">
            {#each p.tags as tag}<li class="tag">{tag}</li>{/each}
          </ul>
          {#if p.inStock}
            <button class="button button--primary" type="button">Add to cart</button>
          {/if}
        </article>
      {/each}
    </main>`,
  article: `
    <article>
      <h1>{it.title}</h1>
      {#each it.comments as c}
        <section class="comment"><h3>{c.author}</h3><p>{c.text}</p></section>
      {/each}
    </article>`,
  tiles: `
    <div id="wrapper">
      {#each it.tiles as tile}
        <div class="tile" style="left: {tile.x}px; top: {tile.y}px"></div>
      {/each}
    </div>`,
  components: `
    <main class="members">
      {#each it.members as m}<MemberCard team={m.team} member={m} />{/each}
    </main>`,
  table: `
    <table><tbody>
      {#each it.rows as row}
        <tr>
          <td>{row.id}</td>
          <td>{row.name}</td>
          <td>{row.email}</td>
          <td>{row.city}</td>
          <td>{row.orders}</td>
        </tr>
      {/each}
    </tbody></table>`,
};

function sourceOf(page: PlainPage): string {
  return oneLine(`
    <html lang="en">
      <head><meta charset="utf-8"><title>{it.title}</title></head>
      <body>${BODIES[page]}</body>
    </html>`);
}

function load(file: string, imports: string, markup: string) {
  const source = `<script>${imports} const it = $props();</script>${markup}`;
  const { js } = compile(source, { generate: 'server', dev: false, runes: true });
  return importCompiled<Component<object>>(file, js.code);
}

/** Compiles a page once. */
export const prepare: Prepare<PlainPage> = async (page) => {
  const folder = scratchFolder();
  await load(join(folder, 'member-card.mjs'), '', oneLine(MEMBER_CARD));
  const imports = "import MemberCard from './member-card.mjs';";
  const component = await load(join(folder, 'page.mjs'), imports, sourceOf(page));
  return ({ state }) => Buffer.from(`<!DOCTYPE html>${render(component, { props: state }).body}`);
};
