// The activity log: who changed what, newest first.

import type { Database } from '../../database/tables.js';
import { labelOf } from '../../fields/formats.js';
import { nameOf } from '../../identity.js';
import { checkStorable } from '../../input.js';
import { checkPermission } from '../../permissions.js';
import type { Services } from '../../services.js';
import { filterBarProps } from '../../ui/filter-bar.js';
import { timeText } from '../../ui/table.js';
import { editPath } from '../content/labels.js';
import { namesOf } from '../content/references.js';
import { ownUrl, pagingOf } from '../forms.js';
import type { PageContext } from '../pages.js';

const ICONS = new Map([
  ['collection', 'layers'],
  ['content', 'file-text'],
  ['file', 'image'],
  ['plugin', 'puzzle'],
  ['profile', 'user'],
  ['setting', 'settings'],
  ['user', 'users'],
]);

/** Plugins may log kinds of their own, so the log says which there are. */
function countKinds(db: Database) {
  return db
    .selectFrom('cms_activity')
    .select((eb) => ['subject_type as kind', eb.fn.countAll<number>().as('count')])
    .groupBy('subject_type')
    .orderBy('subject_type')
    .execute();
}

function findEntries(db: Database, kind: string | undefined, limit: number, offset: number) {
  const entries = db
    .selectFrom('cms_activity')
    .leftJoin('cms_users', 'cms_users.id', 'cms_activity.user_id')
    .selectAll('cms_activity')
    .select(['username', 'first_name', 'last_name'])
    .orderBy('cms_activity.id', 'desc');
  return (kind ? entries.where('subject_type', '=', kind) : entries).limit(limit).offset(offset).execute();
}

type Entry = Awaited<ReturnType<typeof findEntries>>[number];

function actorOf({ user_id, username, first_name, last_name }: Entry): string {
  if (username === null) return user_id ? 'a deleted user' : 'a visitor';
  return nameOf({ username, firstName: first_name ?? '', lastName: last_name ?? '' });
}

/** A document's title is not in the log, since its rules decide who may see it. */
async function subjectNamer({ content, registry }: Services, c: PageContext, entries: Entry[]) {
  const references = entries
    .filter(({ subject_type }) => subject_type === 'content')
    .map(({ label, subject_id }) => ({ target: label, id: subject_id, path: [] }));
  const titles = await namesOf(await content.view(c), references);
  const collections = new Map((await registry.all()).map(({ name, displayName }) => [name, displayName]));
  return ({ subject_type, subject_id, label }: Entry) => {
    if (subject_type !== 'content') return { subject: label, kind: labelOf(subject_type) };
    const title = titles.get(subject_id);
    return {
      subject: title ?? 'A document',
      href: title && editPath(subject_id),
      kind: collections.get(label) ?? label,
    };
  };
}

export async function showActivity(services: Services, c: PageContext): Promise<Response> {
  checkPermission(c.get('user'), 'activity.read');
  const kind = c.req.query('kind') || undefined;
  checkStorable({ kind });
  const { limit, offset, pagination } = pagingOf(c);
  const kinds = await countKinds(services.db);
  const total = kinds.filter((each) => !kind || each.kind === kind).reduce((sum, { count }) => sum + count, 0);
  const entries = await findEntries(services.db, kind, limit, offset);
  const subjectOf = await subjectNamer(services, c, entries);
  const options = kinds.map((each) => ({ value: each.kind, label: labelOf(each.kind) }));
  const filters = [{ name: 'kind', label: 'Kind', options }];
  return services.pages.render(c, 'activity', {
    title: 'Activity',
    bar: filterBarProps({ url: ownUrl(c), search: false, filters, hxTarget: '#results' }),
    entries: entries.map((entry) => ({
      ...subjectOf(entry),
      actor: actorOf(entry),
      action: labelOf(entry.action),
      icon: ICONS.get(entry.subject_type) ?? 'history',
      time: new Date(entry.at).toISOString(),
      timeText: timeText(entry.at),
    })),
    pagination: pagination(total),
  });
}
