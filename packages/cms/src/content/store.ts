// Reads and writes documents, with their index and the activity log. It knows nothing of access.

import { sql } from 'kysely';
import { updateIndex } from '../collections/indexing.js';
import type { Registry } from '../collections/registry.js';
import { recordActivity } from '../database/activity.js';
import type { DocumentRow } from '../database/content-tables.js';
import { inBatches } from '../database/dialect.js';
import type { Database } from '../database/tables.js';
import type { Document, Status } from '../fields/types.js';
import { isStorable } from '../input.js';
import { PERSON_COLUMNS, type Person, personOf } from './people.js';

const isoTime = (time: number) => new Date(time).toISOString();

export function documentOf(row: DocumentRow): Document {
  return {
    id: row.id,
    collection: row.collection,
    status: row.status as Status,
    version: row.version,
    authorId: row.author_id,
    createdAt: isoTime(row.created_at),
    updatedAt: isoTime(row.updated_at),
    publishedAt: row.status === 'published' ? isoTime(row.published_at) : null,
    publishAt: row.status === 'scheduled' ? isoTime(row.published_at) : null,
    data: JSON.parse(row.data),
  };
}

function changingColumns(doc: Document) {
  const published = doc.publishedAt ?? doc.publishAt;
  return {
    status: doc.status,
    version: doc.version,
    updated_at: Date.parse(doc.updatedAt),
    published_at: published ? Date.parse(published) : 0,
    data: JSON.stringify(doc.data),
  };
}

/** The log names only the collection: a document's title is a field, and may be closed to the log's reader. */
function log(tx: Database, userId: string | undefined, action: string, doc: Pick<Document, 'id' | 'collection'>) {
  return recordActivity(tx, { userId, action, subjectType: 'content', subjectId: doc.id, label: doc.collection });
}

export class Store {
  readonly db: Database;
  readonly registry: Registry;

  constructor(db: Database, registry: Registry) {
    this.db = db;
    this.registry = registry;
  }

  async load(ids: readonly string[]): Promise<Document[]> {
    const docs: Document[] = [];
    for (const batch of inBatches(ids.filter(isStorable))) {
      const rows = await this.db.selectFrom('cms_documents').selectAll().where('id', 'in', batch).execute();
      docs.push(...rows.map(documentOf));
    }
    return docs;
  }

  /** Every operation begins with this, so a document is public from its very time, with no timer to miss. */
  async publishDue(): Promise<void> {
    // The partial index is used only for a literal.
    const isDue = sql<boolean>`status = 'scheduled' and published_at <= ${Date.now()}`;
    if (!(await this.db.selectFrom('cms_documents').select('id').where(isDue).limit(1).executeTakeFirst())) return;
    await this.db.transaction().execute(async (tx) => {
      const published = await tx
        .updateTable('cms_documents')
        .set((row) => ({ status: 'published', version: row('version', '+', 1), updated_at: row.ref('published_at') }))
        .where(isDue)
        .returning(['id', 'collection'])
        .execute();
      for (const doc of published) await log(tx, undefined, 'published', doc);
    });
  }

  insert(doc: Document): Promise<void> {
    const { id, collection, authorId } = doc;
    const row = { ...changingColumns(doc), id, collection, author_id: authorId, created_at: Date.parse(doc.createdAt) };
    return this.db.transaction().execute(async (tx) => {
      const definition = await this.registry.indexed(tx, collection);
      await tx.insertInto('cms_documents').values(row).execute();
      await updateIndex(tx, definition, id, undefined, doc.data);
      await log(tx, authorId ?? undefined, 'created', doc);
    });
  }

  /** Gives `false`, and changes nothing, if the stored document is no longer `before`. */
  replace(userId: string | undefined, action: string, before: Document, after: Document): Promise<boolean> {
    return this.db.transaction().execute(async (tx) => {
      const definition = await this.registry.indexed(tx, before.collection);
      const { numUpdatedRows } = await tx
        .updateTable('cms_documents')
        .set(changingColumns(after))
        .where((where) => where.and({ id: before.id, version: before.version }))
        .executeTakeFirst();
      if (!numUpdatedRows) return false;
      await updateIndex(tx, definition, before.id, before.data, after.data);
      await log(tx, userId, action, after);
      return true;
    });
  }

  /** Gives `false` if the stored document is no longer `doc`. */
  remove(userId: string | undefined, doc: Document): Promise<boolean> {
    return this.db.transaction().execute(async (tx) => {
      await this.registry.indexed(tx, doc.collection);
      const { numDeletedRows } = await tx
        .deleteFrom('cms_documents')
        .where((where) => where.and({ id: doc.id, version: doc.version }))
        .executeTakeFirst();
      if (numDeletedRows) await log(tx, userId, 'deleted', doc);
      return numDeletedRows > 0;
    });
  }

  /** The users with these ids. */
  async people(ids: readonly string[]): Promise<Map<string, Person>> {
    const people = new Map<string, Person>();
    for (const batch of inBatches(ids)) {
      const rows = await this.db.selectFrom('cms_users').select(PERSON_COLUMNS).where('id', 'in', batch).execute();
      for (const row of rows) people.set(row.id, personOf(row));
    }
    return people;
  }
}
