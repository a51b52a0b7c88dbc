// Marko, compiled for the server with optimisation on.

import { Buffer } from 'node:buffer';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import compiler from '@marko/compiler';
import { importCompiled, scratchFolder } from '../compiled-module.ts';
import type { Prepare } from '../engine.ts';
import { oneLine } from '../one-line.ts';
import type { PlainPage } from '../workloads/states.ts';

const MEMBER_CARD = `
  <member-card team=input.team>
    <template shadowrootmode="open">
      <h2>\${input.member.name}</h2>
      <p class="team">\${input.team}</p>
      <a href=input.member.url>Profile</a>
      <if=input.member.online><span class="status">Online</span></if>
    </template>
  </member-card>`;

const BODIES: Record<PlainPage, string> = {
  hello: `
    <h1>Hello, \${input.user.name}</h1>
    <p>You have \${input.unread} new messages.</p>`,
  catalog: `
    <main class="results">
      <h1>\${input.title}</h1>
      <for|p| of=input.products>
        <article class="card card--product" data-id=p.id>
          <a class="card__link" href=p.url>
            <img class="card__image" loading="lazy" src=p.image alt=p.name>
            <h2 class="card__title">\${p.name}</h2>
          </a>
          <p class="card__seller">Sold by \${p.seller.name}</p>
          <p class="card__price">\${p.price}</p>
          <if=p.onSale><span class="badge badge--sale">Sale</span></if>
          <ul class="card__tags">
            <for|tag| of=p.tags><li class="tag">\${tag}</li></for>
          </ul>
          <if=p.inStock>
            <button class="button button--primary" type="button">Add to cart</button>
          </if>
        </article>
      </for>
    </main>`,
  article: `
    <article>
      <h1>\${input.title}</h1>
      <for|c| of=input.comments>
        <section class="comment"><h3>\${c.author}</h3><p>\${c.text}</p></section>
      </for>
    </article>`,
  tiles: `
    <div id="wrapper">
      <for|tile| of=input.tiles>
        <div class="tile" style=\`left: \${tile.x}px; top: \${tile.y}px\`></div>
      </for>
    </div>`,
  components: `
    <main class="members">
      <for|m| of=input.members><MemberCard team=m.team member=m/></for>
    </main>`,
  table: `
    <table><tbody>
      <for|row| of=input.rows>
        <tr>
          <td>\${row.id}</td>
          <td>\${row.name}</td>
          <td>\${row.email}</td>
          <td>\${row.city}</td>
          <td>\${row.orders}</td>
        </tr>
      </for>
    </tbody></table>`,
};

function sourceOf(page: PlainPage): string {
  return oneLine(`
    <!DOCTYPE html>
    <html lang="en">
      <head><meta charset="utf-8"><title>\${input.title}</title></head>
      <body>${BODIES[page]}</body>
    </html>`);
}

interface Template {
  render(input: object): { toString(): string };
}

/** Compiles a page once. The component is defined in the page's own file, to need no bundler. */
export const prepare: Prepare<PlainPage> = async (page) => {
  const folder = scratchFolder();
  // Marko refuses a dashed tag unless it is declared to be an HTML element.
  writeFileSync(join(folder, 'marko.json'), JSON.stringify({ '<member-card>': { html: true } }));
  const definition = `<define/MemberCard|input|>${oneLine(MEMBER_CARD)}</define>`;
  const source = (page === 'components' ? definition : '') + sourceOf(page);
  const { code } = compiler.compileSync(source, join(folder, 'page.marko'), {
    output: 'html',
    modules: 'esm',
    optimize: true,
    translator: 'marko/translator',
  });
  const template = await importCompiled<Template>(join(folder, 'page.mjs'), code);
  return ({ state }) => Buffer.from(template.render(state).toString());
};
