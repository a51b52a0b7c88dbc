// Puts the parts together.
import type { Hono } from 'hono';
import { Pages } from './admin/pages.js';
import { appOf } from './app.js';
import { type Auth, createAuth } from './auth/auth.js';
import { collectionsOf } from './collections/discover.js';
import { Registry } from './collections/registry.js';
import { Content, type ContentApi } from './content/api.js';
import { Store } from './content/store.js';
import { openDatabase } from './database/open.js';
import type { CmsEnv } from './identity.js';
import { MediaLibrary } from './media/library.js';
import { type CmsOptions, readOptions } from './options.js';
import { startPlugins } from './plugins/start.js';

/** A running CMS. Its own operations on content act as nobody; `as` gives those of a user. */
export interface Cms extends ContentApi {
  /** The Hono app. Add your own routes to it before the first request. */
  app: Hono<CmsEnv>;
  /** Answers a request. Give it to your server. */
  fetch: Hono<CmsEnv>['fetch'];
  /** Closes the database. Stop the server first. */
  close(): Promise<void>;
}

/** Opens and migrates the database, syncs the collections, and makes the routes. */
export async function createCms(options: CmsOptions = {}): Promise<Cms> {
  const config = readOptions(options);
  const collections = await collectionsOf(config);
  const db = await openDatabase(config.database, config.onError, config.onQuery);
  let auth: Auth | undefined;
  try {
    auth = await createAuth(db, config);
    const registry = new Registry(db, collections);
    await registry.sync();
    const content = new Content(new Store(db, registry), config);
    const pages = new Pages(content, config);
    const services = { auth, config, content, db, media: new MediaLibrary(db), pages, registry };
    const plugins = await startPlugins(services);
    const app = appOf(services, auth, plugins);

    let closing: Promise<void> | undefined;
    const close = () =>
      (closing ??= plugins
        .close()
        .finally(() => services.auth.close())
        .finally(() => db.destroy()));
    return { ...content.api(), app, fetch: app.fetch, close };
  } catch (error) {
    await auth?.close();
    await db.destroy();
    throw error;
  }
}
