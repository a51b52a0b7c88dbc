// The dashboard, and the page of all collections. Both are sent while their counts are still loading.
import { WriteRules } from '../../access/writing.js';
import type { Collection } from '../../collections/types.js';
import { list } from '../../content/list.js';
import { type Query, querySchema } from '../../content/query.js';
import type { View } from '../../content/view.js';
import { parse } from '../../input.js';
import { hasPermission } from '../../permissions.js';
import type { Services } from '../../services.js';
import { tileOf } from '../../ui/shell.js';
import { timeText } from '../../ui/table.js';
import { listPath, type PageContext } from '../pages.js';
import { editPath, STATUS_LOOKS, titleOf } from './labels.js';

const SHOWN = 6;

const find = (view: View, { name }: Collection, query: Query) => list(view, name, parse(querySchema, query));

/** The renderer starts a thenable when the page reaches it, so nothing is loaded, or rejected, that it does not watch. */
function lazily<Value>(load: () => Promise<Value>): PromiseLike<Value> {
  // biome-ignore lint/suspicious/noThenProperty: it is meant to be awaited
  return { then: (resolve, reject) => load().then(resolve, reject) };
}

async function countOf(view: View, collection: Collection): Promise<string> {
  const { total } = (await find(view, collection, { limit: 1 })).meta;
  return total === 1 ? '1 document' : `${total?.toLocaleString('en')} documents`;
}

async function cardsOf(view: View, collections: Collection[]) {
  const creatable = await Promise.all(collections.map((each) => new WriteRules(view.asker, each).allowsCreate({})));
  return collections.map((collection, index) => ({
    ...collection,
    ...tileOf(collection),
    href: listPath(collection.name),
    mayCreate: creatable[index],
    count: lazily(() => countOf(view, collection)),
  }));
}

async function latest(view: View, collections: Collection[], query: Query) {
  const found = [];
  for (const collection of collections) {
    // A field of that name would take the place of the time.
    const sort = Object.hasOwn(collection.fields, 'updatedAt') ? undefined : '-updatedAt';
    const { data } = await find(view, collection, { ...query, sort, limit: SHOWN, total: false });
    found.push(...data.map((doc) => ({ doc, collection })));
  }
  found.sort((a, b) => b.doc.updatedAt.localeCompare(a.doc.updatedAt));
  return found.slice(0, SHOWN).map(({ doc, collection }) => ({
    title: titleOf(collection, doc),
    href: editPath(doc.id),
    collection: collection.displayName,
    status: STATUS_LOOKS[doc.status],
    time: doc.updatedAt,
    timeText: timeText(doc.updatedAt),
  }));
}

export async function showOverview({ content, pages }: Services, c: PageContext, page: 'dashboard' | 'content/all') {
  const user = c.get('user');
  const view = await content.view(c);
  const collections = await content.collections(c);
  return pages.render(c, page, {
    title: page === 'dashboard' ? 'Dashboard' : 'Content',
    firstName: user?.firstName || user?.username,
    mayAddCollection: hasPermission(user, 'collections.manage'),
    mayReview: hasPermission(user, 'content.publish'),
    cards: await cardsOf(view, collections),
    recent: lazily(() => latest(view, collections, {})),
    waiting: lazily(() => latest(view, collections, { status: 'review' })),
  });
}
