// The names of what references lead to, and what a reference may be set to.

import { fold } from '../../collections/keys.js';
import { list } from '../../content/list.js';
import { PERSON_COLUMNS, type Person, personOf } from '../../content/people.js';
import { querySchema } from '../../content/query.js';
import type { Reference, View } from '../../content/view.js';
import { parse } from '../../input.js';
import { hasPermission, PERMISSIONS } from '../../permissions.js';
import { titleOf } from './labels.js';

export interface Named {
  value: string;
  label: string;
}

/** A select holds this many, and has a search for the rest. */
export const OFFERED = 50;

const labelOfPerson = ({ id, name }: Person) => name || `User ${id.slice(-4)}`;

/** By id, for those that the asker can read. */
export async function namesOf(view: View, references: Reference[]): Promise<Map<string, string>> {
  const { people, docs } = await view.targets(references);
  const names = new Map([...people].map(([id, person]) => [id, labelOfPerson(person)]));
  for (const doc of docs.values()) {
    const rules = await view.rulesOf(doc.collection);
    if (rules) names.set(doc.id, titleOf(rules.collection, await rules.readablePart(doc)));
  }
  return names;
}

/** Those who write content learn each other's names. Only an admin is offered every account. */
async function peopleOffered(view: View, q: string): Promise<Named[]> {
  const user = view.asker.ctx.get('user');
  let accounts = view.store.db.selectFrom('cms_users').select(PERSON_COLUMNS).orderBy('id');
  if (!hasPermission(user, 'content.create')) accounts = accounts.where('id', '=', user?.id ?? '');
  else if (!hasPermission(user, 'users.manage'))
    accounts = accounts.where('role', 'in', [...PERMISSIONS['content.create']]);
  const offered: Named[] = [];
  for (let last: string | undefined = ''; last !== undefined && offered.length < OFFERED; ) {
    const people: Person[] = (await accounts.where('id', '>', last).limit(1000).execute()).map(personOf);
    const named = people.map((person) => ({ value: person.id, label: labelOfPerson(person) }));
    offered.push(...named.filter(({ label }) => fold(label).includes(fold(q))));
    last = people.at(-1)?.id;
  }
  return offered.slice(0, OFFERED);
}

export async function offeredFor(view: View, target: string, q = ''): Promise<Named[]> {
  if (target === 'users') return peopleOffered(view, q);
  const rules = await view.rulesOf(target);
  if (!rules || !(await rules.forList())) return [];
  const { data } = await list(view, target, parse(querySchema, { q, limit: OFFERED, total: false }));
  return data.map((doc) => ({ value: doc.id, label: titleOf(rules.collection, doc) }));
}
