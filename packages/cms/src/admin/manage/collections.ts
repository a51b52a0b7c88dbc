// The list of collections, the read-only view of one, and the ways into the builder.
import { Hono } from 'hono';
import type { Collection } from '../../collections/types.js';
import { CmsError, notFound } from '../../error.js';
import { labelOf } from '../../fields/formats.js';
import type { Field } from '../../fields/types.js';
import { allFields } from '../../fields/walk.js';
import type { CmsEnv } from '../../identity.js';
import { checkPermission, hasPermission } from '../../permissions.js';
import type { Services } from '../../services.js';
import { tileOf } from '../../ui/shell.js';
import { type TableColumn, tableProps } from '../../ui/table.js';
import { listPath, type PageContext, redirect } from '../pages.js';
import { rulesInWords, TYPE_LABELS } from './builder/options.js';
import { collectionPath, saveBuilder, showBuilder } from './builder/page.js';

/** The second is for a collection that is named `new`. */
const ONE = ['/:name', '/:name/edit'];

const FIELD_COLUMNS: TableColumn<[path: string, field: Field]>[] = [
  { key: 'name', label: 'Name', value: ([path]) => path.replaceAll('.*', '[]') },
  {
    key: 'label',
    label: 'Label',
    value: ([path, { label }]) => label ?? labelOf(path.replace(/.*\./, '').replace('*', 'item')),
    secondary: true,
  },
  { key: 'type', label: 'Type', value: ([, { type }]) => TYPE_LABELS[type] },
  { key: 'rules', label: 'Rules', value: ([, field]) => rulesInWords(field).join(' · ') },
];

async function showList({ pages, registry }: Services, c: PageContext): Promise<Response> {
  checkPermission(c.get('user'), 'collections.read');
  const collections = (await registry.all()).map((collection) => ({
    ...collection,
    ...tileOf(collection),
    href: collectionPath(collection.name),
    fieldCount: Object.keys(collection.fields).length,
  }));
  const mayManage = hasPermission(c.get('user'), 'collections.manage');
  return pages.render(c, 'collections/list', { title: 'Collections', collections, mayManage });
}

function showLocked({ pages }: Services, c: PageContext, collection: Collection): Promise<Response> {
  const { name, fields, defaultSort, defaultSortOrder, listFields, searchFields } = collection;
  return pages.render(c, 'collections/locked', {
    title: collection.displayName,
    collection,
    contentHref: collection.isActive && listPath(name),
    facts: {
      Name: name,
      'Sorted by': `${defaultSort}, ${defaultSortOrder === 'asc' ? 'ascending' : 'descending'}`,
      'List columns': listFields.join(', ') || 'The usual ones',
      'Searched fields': searchFields.join(', ') || 'None',
    },
    table: tableProps({
      label: 'Fields',
      columns: FIELD_COLUMNS,
      rows: [...allFields(fields)],
      emptyTitle: 'This collection has no fields',
    }),
  });
}

export function collectionPages(services: Services): Hono<CmsEnv> {
  const { registry } = services;

  async function named(c: PageContext): Promise<Collection> {
    checkPermission(c.get('user'), 'collections.read');
    const collection = await registry.find(c.req.param('name') ?? '');
    if (!collection) throw notFound('Collection');
    return collection;
  }

  async function remove(c: PageContext): Promise<Response> {
    const user = c.get('user');
    checkPermission(user, 'collections.manage');
    const { name, displayName } = await named(c);
    try {
      await registry.delete(user, name);
      return redirect(c, '/admin/collections', `${displayName} was deleted`);
    } catch (error) {
      if (!(error instanceof CmsError) || error.status !== 409) throw error;
      return redirect(c, collectionPath(name), { type: 'error', message: error.message });
    }
  }

  return new Hono<CmsEnv>()
    .get('/', (c) => showList(services, c))
    .get('/new', (c) => showBuilder(services, c, undefined))
    .post('/new', (c) => saveBuilder(services, c, undefined))
    .on('GET', ONE, async (c) => {
      const collection = await named(c);
      const isEditable = collection.source === 'database' && hasPermission(c.get('user'), 'collections.manage');
      return isEditable ? showBuilder(services, c, collection) : showLocked(services, c, collection);
    })
    .on('POST', ONE, async (c) => saveBuilder(services, c, await named(c)))
    .post('/:name/delete', remove);
}
