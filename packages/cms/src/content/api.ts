// The operations on content. Routes, the admin site and server code all use these, and so meet the same rules.
import { z } from 'zod';
import { ReadRules } from '../access/reading.js';
import type { Asker } from '../access/rules.js';
import type { Collection, CollectionInput } from '../collections/types.js';
import type { DataOf } from '../fields/infer.js';
import type { Data, Document, Status } from '../fields/types.js';
import { type AccessContext, contextOf, type User } from '../identity.js';
import { parse } from '../input.js';
import { checkExpand, list, type Page } from './list.js';
import { type Query, querySchema } from './query.js';
import type { Store } from './store.js';
import { View } from './view.js';
import { create, move, remove, update } from './write.js';

/** A collection's name, or the collection itself, which also gives its documents their type. */
type Named = string | CollectionInput;

/** With a `version` that is no longer the document's, a write fails with 409 and changes nothing. */
export interface Versioned {
  version?: number | undefined;
}

/** The status to give a document. `scheduled` needs `publishAt`. */
export interface StatusOptions {
  status?: Status | undefined;
  publishAt?: Date | string | undefined;
}

/** What one user, or nobody, can do with content. A refusal is a `CmsError`. */
export interface ContentOperations {
  find<Collection extends Named>(collection: Collection, query?: Query): Promise<Page<DataOf<Collection>>>;
  /** The first match. */
  findOne<Collection extends Named>(
    collection: Collection,
    query?: Query,
  ): Promise<Document<DataOf<Collection>> | undefined>;
  /** Gives `undefined` for a document that is absent or hidden. */
  findById<Values = Data>(id: string, options?: Pick<Query, 'expand'>): Promise<Document<Values> | undefined>;
  create<Collection extends Named>(
    collection: Collection,
    data: Partial<DataOf<Collection>>,
    options?: StatusOptions,
  ): Promise<Document<DataOf<Collection>>>;
  /** Sets the fields that are given. `null` clears one. */
  update(id: string, data: Data, options?: StatusOptions & Versioned): Promise<Document>;
  delete(id: string, options?: Versioned): Promise<void>;
  publish(id: string, options?: Versioned): Promise<Document>;
  /** Makes it a draft again. */
  unpublish(id: string, options?: Versioned): Promise<Document>;
  schedule(id: string, publishAt: Date | string, options?: Versioned): Promise<Document>;
}

/** The operations of nobody, and the way to those of a user. */
export interface ContentApi extends ContentOperations {
  /** Takes a user, or a route's context. */
  as(who: User | AccessContext | undefined): ContentOperations;
}

/** `findById(collection, id)` is an easy slip, which would otherwise look like a missing document. */
const findOptions = z.object({ expand: querySchema.shape.expand }, 'findById takes an id, and then { expand }');

function nameOf(collection: Named): string {
  if (typeof collection === 'string') return collection;
  return 'slug' in collection ? collection.slug : collection.name;
}

export class Content {
  readonly store: Store;
  readonly #settings: Omit<Asker, 'ctx'>;

  constructor(store: Store, { defaultAccess, onError }: Omit<Asker, 'ctx'>) {
    this.store = store;
    this.#settings = { defaultAccess, onError };
  }

  /** Begins an operation. */
  async view(ctx: AccessContext): Promise<View> {
    await this.store.publishDue();
    return new View(this.store, { ...this.#settings, ctx });
  }

  /** The collections that the asker may list. It reads no document, and so need not begin an operation. */
  async collections(ctx: AccessContext): Promise<Collection[]> {
    const listed: Collection[] = [];
    for (const collection of await this.store.registry.all()) {
      const rules = new ReadRules({ ...this.#settings, ctx }, collection);
      if (collection.isActive && (await rules.forList())) listed.push(collection);
    }
    return listed;
  }

  /** What `createCms` and plugins hand out. */
  api(): ContentApi {
    return { ...this.as(undefined), as: (who) => this.as(who) };
  }

  as(who: User | AccessContext | undefined): ContentOperations {
    const ctx = who && 'get' in who ? who : contextOf(who ?? undefined);
    const begin = () => this.view(ctx);
    const find = async (collection: Named, query: Query = {}) =>
      list(await begin(), nameOf(collection), parse(querySchema, query));
    const operations = {
      find,
      findOne: async (collection: Named, query?: Query) =>
        (await find(collection, { ...query, limit: 1, total: false })).data[0],
      async findById(id: string, options: unknown = {}) {
        const { expand } = parse(findOptions, options);
        const view = await begin();
        const doc = await view.showIfReadable((await view.store.load([String(id)]))[0], expand);
        const rules = doc && (await view.rulesOf(doc.collection));
        if (rules) checkExpand(rules.collection, expand);
        return doc;
      },
      create: async (collection: Named, data: unknown, options = {}) =>
        create(await begin(), nameOf(collection), data, options),
      update: async (id: string, data: unknown, options = {}) => update(await begin(), String(id), data, options),
      delete: async (id: string, options = {}) => remove(await begin(), String(id), options),
      publish: async (id: string, options = {}) => move(await begin(), String(id), 'published', options),
      unpublish: async (id: string, options = {}) => move(await begin(), String(id), 'draft', options),
      schedule: async (id: string, publishAt: unknown, options = {}) =>
        move(await begin(), String(id), 'scheduled', { ...options, publishAt }),
    };
    // The documents' types are the caller's claim, which validation has upheld.
    return operations as ContentOperations;
  }
}
