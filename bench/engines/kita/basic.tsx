// The basic pages for Kita.

import type { PropsWithChildren } from '@kitajs/html';
import type { States } from '../../workloads/states.ts';

function Layout({ title, children }: PropsWithChildren<{ title: string }>) {
  return (
    <>
      {'<!DOCTYPE html>'}
      <html lang="en">
        <head>
          <meta charset="utf-8" />
          <title safe>{title}</title>
        </head>
        <body>{children}</body>
      </html>
    </>
  );
}

/** A greeting. */
export function Hello({ title, user, unread }: States['hello']) {
  return (
    <Layout title={title}>
      <h1 safe>Hello, {user.name}</h1>
      <p>You have {unread} new messages.</p>
    </Layout>
  );
}

/** Search results. */
export function Catalog({ title, products }: States['catalog']) {
  return (
    <Layout title={title}>
      <main class="results">
        <h1 safe>{title}</h1>
        {products.map((p) => (
          <article class="card card--product" data-id={p.id}>
            <a class="card__link" href={p.url}>
              <img class="card__image" loading="lazy" src={p.image} alt={p.name} />
              <h2 class="card__title" safe>
                {p.name}
              </h2>
            </a>
            <p class="card__seller" safe>
              Sold by {p.seller.name}
            </p>
            <p class="card__price" safe>
              {p.price}
            </p>
            {p.onSale && <span class="badge badge--sale">Sale</span>}
            <ul class="card__tags">
              {p.tags.map((tag) => (
                <li class="tag" safe>
                  {tag}
                </li>
              ))}
            </ul>
            {p.inStock && (
              <button class="button button--primary" type="button">
                Add to cart
              </button>
            )}
          </article>
        ))}
      </main>
    </Layout>
  );
}

/** Long comments. */
export function Article({ title, comments }: States['article']) {
  return (
    <Layout title={title}>
      <article>
        <h1 safe>{title}</h1>
        {comments.map((c) => (
          <section class="comment">
            <h3 safe>{c.author}</h3>
            <p safe>{c.text}</p>
          </section>
        ))}
      </article>
    </Layout>
  );
}

/** Many small elements. */
export function Tiles({ title, tiles }: States['tiles']) {
  return (
    <Layout title={title}>
      <div id="wrapper">
        {tiles.map(({ x, y }) => (
          <div class="tile" style={`left: ${x}px; top: ${y}px`} />
        ))}
      </div>
    </Layout>
  );
}

function MemberCard({ member }: { member: States['components']['members'][number] }) {
  return (
    <tag of="member-card" team={member.team}>
      <template attrs='shadowrootmode="open"'>
        <h2 safe>{member.name}</h2>
        <p class="team" safe>
          {member.team}
        </p>
        <a href={member.url}>Profile</a>
        {member.online && <span class="status">Online</span>}
      </template>
    </tag>
  );
}

/** A component for each member. */
export function Components({ title, members }: States['components']) {
  return (
    <Layout title={title}>
      <main class="members">
        {members.map((member) => (
          <MemberCard member={member} />
        ))}
      </main>
    </Layout>
  );
}

/** A long table. */
export function Table({ title, rows }: States['table']) {
  return (
    <Layout title={title}>
      <table>
        <tbody>
          {rows.map((row) => (
            <tr>
              <td>{row.id}</td>
              <td safe>{row.name}</td>
              <td safe>{row.email}</td>
              <td safe>{row.city}</td>
              <td>{row.orders}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </Layout>
  );
}
