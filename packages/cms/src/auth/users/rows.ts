// Reads and writes the rows of users, and keeps addresses and usernames unique. It checks nobody's rights.
import { randomBytes } from 'node:crypto';
import { v7 } from 'uuid';
import type { UserRow } from '../../database/account-tables.js';
import type { Activity } from '../../database/activity.js';
import { exclusively } from '../../database/dialect.js';
import type { Database } from '../../database/tables.js';
import { CmsError } from '../../error.js';
import type { Role, User } from '../../identity.js';
import { isStorable } from '../../input.js';

export interface UserChanges {
  email?: string | undefined;
  username?: string | undefined;
  firstName?: string | undefined;
  lastName?: string | undefined;
  role?: Role | undefined;
  emailVerified?: boolean | undefined;
  isActive?: boolean | undefined;
}

export interface NewUser extends UserChanges {
  email: string;
  role: Role;
  /** Without one, the user signs in by other methods. */
  passwordHash?: string | undefined;
}

/** Every change to accounts runs in this, one at a time, so that what it has checked is still true when it writes. */
export function changeUsers<Result>(db: Database, work: (tx: Database) => Promise<Result>): Promise<Result> {
  return exclusively(db, 'users', work);
}

/** Makes texts equal that differ only in case, or in how Unicode spells them. */
export const foldCase = (text: string) => text.normalize('NFKC').toLowerCase();

export function userOf(row: UserRow): User {
  return {
    id: row.id,
    userId: row.id,
    email: row.email,
    username: row.username,
    firstName: row.first_name,
    lastName: row.last_name,
    role: row.role,
    emailVerified: row.email_verified === 1,
  };
}

export function activityOn(row: UserRow, action: string, actorId: string): Activity {
  return { userId: actorId, action, subjectType: 'user', subjectId: row.id, label: row.username };
}

export async function findUser(
  db: Database,
  column: 'id' | 'email' | 'username_key',
  value: string,
): Promise<UserRow | undefined> {
  if (!isStorable(value)) return undefined;
  return db.selectFrom('cms_users').selectAll().where(column, '=', value).executeTakeFirst();
}

/** The columns that hold a user's address and names. Throws a 409 if another user has the address or username. */
async function namingColumns(tx: Database, user: Pick<User, 'id' | 'email' | 'username' | 'firstName' | 'lastName'>) {
  const { id, email, username, firstName, lastName } = user;
  const isTaken = (holder: UserRow | undefined) => holder !== undefined && holder.id !== id;
  const errors: Record<string, string> = {};
  if (isTaken(await findUser(tx, 'email', email))) errors.email = 'Is already in use';
  if (isTaken(await findUser(tx, 'username_key', foldCase(username)))) errors.username = 'Is already in use';
  const taken = Object.keys(errors).join(' and ');
  if (taken) throw new CmsError(409, `A user with this ${taken} already exists`, errors);
  return {
    email,
    username,
    username_key: foldCase(username),
    first_name: firstName,
    last_name: lastName,
    search_text: foldCase(`${email}\n${username}\n${firstName} ${lastName}`),
  };
}

/** It is not made from the address, since others may see a username. */
const inventUsername = () => `user-${randomBytes(6).toString('hex')}`;

export async function insertUser(tx: Database, user: NewUser): Promise<UserRow> {
  const { email, username = inventUsername(), firstName = '', lastName = '' } = user;
  const id = v7();
  const now = Date.now();
  const row: UserRow = {
    id,
    ...(await namingColumns(tx, { id, email, username, firstName, lastName })),
    role: user.role,
    password_hash: user.passwordHash ?? null,
    email_verified: Number(user.emailVerified ?? false),
    is_active: Number(user.isActive ?? true),
    epoch: 0,
    created_at: now,
    updated_at: now,
  };
  await tx.insertInto('cms_users').values(row).execute();
  return row;
}

export async function updateUser(tx: Database, row: UserRow, changes: UserChanges): Promise<UserRow> {
  const { email = row.email, username = row.username, firstName = row.first_name, lastName = row.last_name } = changes;
  return tx
    .updateTable('cms_users')
    .set({
      ...(await namingColumns(tx, { id: row.id, email, username, firstName, lastName })),
      role: changes.role ?? row.role,
      email_verified: Number(changes.emailVerified ?? row.email_verified),
      is_active: Number(changes.isActive ?? row.is_active),
      updated_at: Date.now(),
    })
    .where('id', '=', row.id)
    .returningAll()
    .executeTakeFirstOrThrow();
}
