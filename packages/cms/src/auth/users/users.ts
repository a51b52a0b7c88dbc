// Managing accounts: what admins do to anyone's, and users to their own names.

import { z } from 'zod';
import type { UserRow } from '../../database/account-tables.js';
import { recordActivity } from '../../database/activity.js';
import { contains } from '../../database/dialect.js';
import type { Database } from '../../database/tables.js';
import { CmsError, denied, notFound } from '../../error.js';
import { ROLES, type User } from '../../identity.js';
import { checkStorable, parse } from '../../input.js';
import { LIMITS } from '../../limits.js';
import { checkPermission } from '../../permissions.js';
import { replacePassword } from '../credentials.js';
import { revokeTokens } from '../mail-tokens.js';
import { hashPassword } from '../passwords.js';
import { endSessions } from '../sessions.js';
import { nameFields, newAccountFields, password } from './input.js';
import { activityOn, changeUsers, findUser, foldCase, insertUser, updateUser, userOf } from './rows.js';

/** A user, as admins see one. */
export interface Account extends User {
  isActive: boolean;
  hasPassword: boolean;
  createdAt: string;
  updatedAt: string;
}

export interface AccountPage {
  data: Account[];
  meta: { total: number; limit: number; offset: number };
}

const role = z.enum(ROLES);
const accountForm = z.strictObject({
  ...newAccountFields,
  password: password.optional(),
  role: role.optional(),
  isActive: z.boolean().optional(),
});
const changeForm = accountForm.partial();
const namesForm = z.strictObject(nameFields);

const wholeNumber = z.coerce.number('Must be a whole number').int('Must be a whole number');
const listQuery = z.object({
  q: z.string().trim().max(LIMITS.searchLength).default(''),
  role: role.optional(),
  limit: wholeNumber.min(1).max(LIMITS.pageSize).default(LIMITS.defaultPageSize),
  offset: wholeNumber.min(0).default(0),
});

function accountOf(row: UserRow): Account {
  return {
    ...userOf(row),
    isActive: row.is_active === 1,
    hasPassword: row.password_hash !== null,
    createdAt: new Date(row.created_at).toISOString(),
    updatedAt: new Date(row.updated_at).toISOString(),
  };
}

async function existingUser(db: Database, id: string): Promise<UserRow> {
  const row = await findUser(db, 'id', id);
  if (!row) throw notFound('User');
  return row;
}

/** Call it after a change, in its transaction, which the error then undoes. */
async function checkAnAdminRemains(tx: Database): Promise<void> {
  const admins = tx.selectFrom('cms_users').select('id').where('role', '=', 'admin').where('is_active', '=', 1);
  if (await admins.limit(1).executeTakeFirst()) return;
  throw new CmsError(409, 'The last admin cannot be demoted, disabled or deleted. Make another admin first');
}

export class Users {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  /** Oldest first. */
  async list(actor: User | undefined, query: unknown): Promise<AccountPage> {
    checkPermission(actor, 'users.manage');
    checkStorable(query);
    const { q, role, limit, offset } = parse(listQuery, query);
    let matching = this.#db.selectFrom('cms_users').where(contains(this.#db, 'search_text', foldCase(q)));
    if (role) matching = matching.where('role', '=', role);
    const rows = await matching.selectAll().orderBy('id').limit(limit).offset(offset).execute();
    const { total } = await matching.select((eb) => eb.fn.countAll<number>().as('total')).executeTakeFirstOrThrow();
    return { data: rows.map(accountOf), meta: { total, limit, offset } };
  }

  async get(actor: User | undefined, id: string): Promise<Account> {
    checkPermission(actor, 'users.manage');
    return accountOf(await existingUser(this.#db, id));
  }

  /** This is not registration, and works while that is switched off. */
  async create(actor: User | undefined, input: unknown): Promise<Account> {
    checkPermission(actor, 'users.manage');
    const { password, role = 'viewer', ...fields } = parse(accountForm, input);
    const passwordHash = password && (await hashPassword(password));
    return this.#asAdmin(actor, async (tx) => {
      const row = await insertUser(tx, { ...fields, role, passwordHash });
      await recordActivity(tx, activityOn(row, 'created', actor.id));
      return accountOf(row);
    });
  }

  async update(actor: User | undefined, id: string, input: unknown): Promise<Account> {
    checkPermission(actor, 'users.manage');
    const { password, ...changes } = parse(changeForm, input);
    const passwordHash = password && (await hashPassword(password));
    return this.#asAdmin(actor, async (tx) => {
      const before = await existingUser(tx, id);
      const hasNewAddress = changes.email !== undefined && changes.email !== before.email;
      if (passwordHash) await replacePassword(tx, before, passwordHash);
      if (changes.isActive === false) await endSessions(tx, id);
      if (changes.isActive === false || hasNewAddress) await revokeTokens(tx, before.email);
      const row = await updateUser(tx, before, hasNewAddress ? { ...changes, emailVerified: false } : changes);
      if (before.role === 'admin') await checkAnAdminRemains(tx);
      await recordActivity(tx, activityOn(row, row.role === before.role ? 'updated' : `made ${row.role}`, actor.id));
      return accountOf(row);
    });
  }

  /** The user's sessions and profile go too. Their documents stay. */
  async delete(actor: User | undefined, id: string): Promise<Account> {
    checkPermission(actor, 'users.manage');
    return this.#asAdmin(actor, async (tx) => {
      const row = await existingUser(tx, id);
      await tx.deleteFrom('cms_users').where('id', '=', id).execute();
      if (row.role === 'admin') await checkAnAdminRemains(tx);
      await revokeTokens(tx, row.email);
      await recordActivity(tx, activityOn(row, 'deleted', actor.id));
      return accountOf(row);
    });
  }

  /** Changes one's own username and names. */
  async rename(actor: User | undefined, input: unknown): Promise<User> {
    if (!actor) throw denied(actor);
    const names = parse(namesForm, input);
    return changeUsers(this.#db, async (tx) => {
      const row = await updateUser(tx, await existingUser(tx, actor.id), names);
      await recordActivity(tx, activityOn(row, 'updated', actor.id));
      return userOf(row);
    });
  }

  /** Asks again under the lock: else an admin could hold a request open, be demoted, and finish it to undo that. */
  #asAdmin<Result>(actor: User, work: (tx: Database) => Promise<Result>): Promise<Result> {
    return changeUsers(this.#db, async (tx) => {
      const latest = await findUser(tx, 'id', actor.id);
      checkPermission(latest?.is_active ? userOf(latest) : undefined, 'users.manage');
      return work(tx);
    });
  }
}
