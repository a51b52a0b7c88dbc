// A user as the target of a reference: all that anyone may know of them.
import type { UserRow } from '../database/account-tables.js';
import { fullNameOf } from '../identity.js';

export interface Person {
  id: string;
  name: string;
}

export const PERSON_COLUMNS = ['id', 'first_name', 'last_name'] as const;

export function personOf(row: Pick<UserRow, (typeof PERSON_COLUMNS)[number]>): Person {
  return { id: row.id, name: fullNameOf({ firstName: row.first_name, lastName: row.last_name }) };
}
