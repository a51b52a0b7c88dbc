// React's streaming renderer, in its production build.

import { Buffer } from 'node:buffer';
import { Writable } from 'node:stream';
import { createElement as h, type ReactNode } from 'react';
import { renderToPipeableStream } from 'react-dom/server';
import type { Prepare } from '../engine.ts';
import type { PlainPage, States } from '../workloads/states.ts';

function product(p: States['catalog']['products'][number]): ReactNode {
  const tags = p.tags.map((tag, key) => h('li', { key, className: 'tag' }, tag));
  return h(
    'article',
    { key: p.id, className: 'card card--product', 'data-id': p.id },
    h(
      'a',
      { className: 'card__link', href: p.url },
      h('img', { className: 'card__image', loading: 'lazy', src: p.image, alt: p.name }),
      h('h2', { className: 'card__title' }, p.name),
    ),
    h('p', { className: 'card__seller' }, `Sold by ${p.seller.name}`),
    h('p', { className: 'card__price' }, p.price),
    p.onSale && h('span', { className: 'badge badge--sale' }, 'Sale'),
    h('ul', { className: 'card__tags' }, tags),
    p.inStock && h('button', { className: 'button button--primary', type: 'button' }, 'Add to cart'),
  );
}

function comment({ author, text }: States['article']['comments'][number], key: number): ReactNode {
  return h('section', { key, className: 'comment' }, h('h3', null, author), h('p', null, text));
}

function tile({ x, y }: States['tiles']['tiles'][number], key: number): ReactNode {
  return h('div', { key, className: 'tile', style: { left: `${x}px`, top: `${y}px` } });
}

function MemberCard({ member }: { member: States['components']['members'][number] }): ReactNode {
  return h(
    'member-card',
    { team: member.team },
    h(
      'template',
      { shadowrootmode: 'open' },
      h('h2', null, member.name),
      h('p', { className: 'team' }, member.team),
      h('a', { href: member.url }, 'Profile'),
      member.online && h('span', { className: 'status' }, 'Online'),
    ),
  );
}

function tableRow(row: States['table']['rows'][number]): ReactNode {
  return h(
    'tr',
    { key: row.id },
    h('td', null, row.id),
    h('td', null, row.name),
    h('td', null, row.email),
    h('td', null, row.city),
    h('td', null, row.orders),
  );
}

const BODIES: { [Name in PlainPage]: (state: States[Name]) => ReactNode[] } = {
  hello: ({ user, unread }) => [h('h1', null, `Hello, ${user.name}`), h('p', null, `You have ${unread} new messages.`)],
  catalog: ({ title, products }) => [h('main', { className: 'results' }, h('h1', null, title), products.map(product))],
  article: ({ title, comments }) => [h('article', null, h('h1', null, title), comments.map(comment))],
  tiles: ({ tiles }) => [h('div', { id: 'wrapper' }, tiles.map(tile))],
  components: ({ members }) => {
    const cards = members.map((member, key) => h(MemberCard, { key, member }));
    return [h('main', { className: 'members' }, cards)];
  },
  table: ({ rows }) => [h('table', null, h('tbody', null, rows.map(tableRow)))],
};

function documentOf<Name extends PlainPage>(page: Name, state: States[Name]): ReactNode {
  return h(
    'html',
    { lang: 'en' },
    h('head', null, h('meta', { charSet: 'utf-8' }), h('title', null, state.title)),
    h('body', null, ...BODIES[page](state)),
  );
}

function collect(document: ReactNode): Promise<Uint8Array> {
  return new Promise((resolve, reject) => {
    const chunks: Uint8Array[] = [];
    const sink = new Writable({
      // The sink never pushes back, so only React is timed.
      highWaterMark: 2 ** 30,
      write(chunk, _encoding, done) {
        chunks.push(chunk);
        done();
      },
      final(done) {
        resolve(Buffer.concat(chunks));
        done();
      },
    });
    const stream = renderToPipeableStream(document, {
      // A method, since the TypeScript loader would name an arrow function anew at every render.
      onShellReady() {
        stream.pipe(sink);
      },
      onError: reject,
    });
  });
}

/** There is nothing to compile. */
export const prepare: Prepare<PlainPage> = (page) => {
  return ({ state }) => collect(documentOf(page, state as States[PlainPage]));
};
