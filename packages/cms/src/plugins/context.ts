// Makes the small part of a running CMS that plugins may rely on.
import type { Kysely } from 'kysely';
import { isSqlite } from '../database/dialect.js';
import type { Data } from '../fields/types.js';
import type { Services } from '../services.js';
import type { PluginContext } from './types.js';

export function pluginContext(services: Services, name: string, settings: () => Promise<Data>): PluginContext {
  const { auth, config, content, db } = services;
  return {
    settings,
    // Our tables are hidden from the type, so that no plugin comes to depend on them.
    db: db as unknown as Kysely<Record<never, never>>,
    dialect: isSqlite(db) ? 'sqlite' : 'postgres',
    content: content.api(),
    sendMail: (message) => auth.mailer.send(message),
    log: (line) => config.log(`[${name}] ${line}`),
  };
}
