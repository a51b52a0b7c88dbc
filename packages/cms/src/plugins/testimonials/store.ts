// The operations on testimonials. The API and the admin pages both use these, and so meet the same rules.
import { sql } from 'kysely';
import type { z } from 'zod';
import { recordActivity } from '../../database/activity.js';
import type { Database } from '../../database/tables.js';
import { denied, notFound } from '../../error.js';
import type { Data } from '../../fields/types.js';
import type { User } from '../../identity.js';
import { checkStorable, parse } from '../../input.js';
import type { Allows, Operation } from './access.js';
import { changedTestimonial, listQuery, newTestimonial, withoutEchoes } from './input.js';
import type { Testimonial, TestimonialDatabase } from './table.js';

type Asker = User | undefined;

const missing = () => notFound('Testimonial');
const nowInSeconds = () => Math.floor(Date.now() / 1000);

/** The table is not in the core schema's type, since it is there only while the plugin is installed. */
const withTable = (db: Database) => db as unknown as TestimonialDatabase;

function columnsOf(input: z.output<typeof changedTestimonial>) {
  return {
    author_name: input.authorName,
    author_title: input.authorTitle,
    author_company: input.authorCompany,
    testimonial_text: input.testimonialText,
    rating: input.rating,
    sortOrder: input.sortOrder,
  };
}

function mentions(words: string) {
  const pattern = `%${words.replace(/[!%_]/g, '!$&')}%`;
  const searched = sql`concat_ws(' ', author_name, author_title, author_company, testimonial_text)`;
  return sql<boolean>`lower(${searched}) like lower(${pattern}) escape '!'`;
}

export class Testimonials {
  readonly allows: Allows;
  readonly #db: Database;

  constructor(db: Database, allows: Allows) {
    this.#db = db;
    this.allows = allows;
  }

  async check(user: Asker, operation: Operation): Promise<void> {
    if (!(await this.allows(user, operation))) throw denied(user);
  }

  /** By `sortOrder`, and then newest first. `total` counts the matches on every page. */
  async list(user: Asker, query: unknown): Promise<{ rows: Testimonial[]; total(): Promise<number> }> {
    await this.check(user, 'read');
    checkStorable(query);
    const { published, minRating, q, limit = Number.MAX_SAFE_INTEGER, offset = 0 } = parse(listQuery, query);
    let matching = withTable(this.#db).selectFrom('cms_testimonials');
    if (!(await this.allows(user, 'readUnpublished'))) matching = matching.where('isPublished', '=', 1);
    if (published !== undefined) matching = matching.where('isPublished', '=', published ? 1 : 0);
    if (minRating !== undefined) matching = matching.where('rating', '>=', minRating);
    if (q) matching = matching.where(mentions(q));
    const inOrder = matching.selectAll().orderBy('sortOrder').orderBy('created_at', 'desc').orderBy('id', 'desc');
    const counting = matching.select((eb) => eb.fn.countAll<number>().as('total'));
    return {
      rows: await inOrder.limit(limit).offset(offset).execute(),
      total: async () => (await counting.executeTakeFirstOrThrow()).total,
    };
  }

  /** What is hidden gets the same error as what is absent. */
  async get(user: Asker, id: string): Promise<Testimonial> {
    await this.check(user, 'read');
    if (!/^[1-9]\d{0,14}$/.test(id)) throw missing();
    const rows = withTable(this.#db).selectFrom('cms_testimonials').selectAll();
    const row = await rows.where('id', '=', Number(id)).executeTakeFirst();
    if (!row || !(row.isPublished || (await this.allows(user, 'readUnpublished')))) throw missing();
    return row;
  }

  async create(user: Asker, given: Data): Promise<Testimonial> {
    await this.check(user, 'create');
    const input = parse(newTestimonial, withoutEchoes(given));
    if (input.isPublished) await this.check(user, 'publish');
    const now = nowInSeconds();
    const values = {
      ...columnsOf(input),
      author_name: input.authorName,
      testimonial_text: input.testimonialText,
      isPublished: input.isPublished ?? ((await this.allows(user, 'publish')) ? 1 : 0),
      sortOrder: input.sortOrder ?? 0,
      created_at: now,
      updated_at: now,
    } as const;
    return this.#write(user, 'created', (tx) =>
      tx.insertInto('cms_testimonials').values(values).returningAll().executeTakeFirst(),
    );
  }

  /** Changes the fields that are given. `null` clears one that is optional. */
  async update(user: Asker, id: string, given: Data): Promise<Testimonial> {
    await this.check(user, 'update');
    const before = await this.get(user, id);
    const { isPublished = before.isPublished, ...input } = parse(changedTestimonial, withoutEchoes(given, before));
    const isSwitched = isPublished !== before.isPublished;
    if (isSwitched) await this.check(user, 'publish');
    const values = { ...columnsOf(input), ...(isSwitched && { isPublished }), updated_at: nowInSeconds() };
    const switched = isPublished ? 'published' : 'unpublished';
    return this.#write(user, isSwitched ? switched : 'updated', (tx) =>
      tx.updateTable('cms_testimonials').set(values).where('id', '=', before.id).returningAll().executeTakeFirst(),
    );
  }

  async delete(user: Asker, id: string): Promise<Testimonial> {
    await this.check(user, 'delete');
    const row = await this.get(user, id);
    return this.#write(user, 'deleted', (tx) =>
      tx.deleteFrom('cms_testimonials').where('id', '=', row.id).returningAll().executeTakeFirst(),
    );
  }

  #write(user: Asker, action: string, change: (tx: TestimonialDatabase) => Promise<Testimonial | undefined>) {
    return this.#db.transaction().execute(async (tx) => {
      const row = await change(withTable(tx));
      if (!row) throw missing();
      const subject = { subjectType: 'testimonial', subjectId: String(row.id), label: row.author_name };
      await recordActivity(tx, { userId: user?.id, action, ...subject });
      return row;
    });
  }
}
