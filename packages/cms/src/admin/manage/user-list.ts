// The list of users.

import type { Account } from '../../auth/users/users.js';
import { labelOf } from '../../fields/formats.js';
import { nameOf, ROLES } from '../../identity.js';
import type { Services } from '../../services.js';
import { filterBarProps } from '../../ui/filter-bar.js';
import { type TableColumn, tableProps } from '../../ui/table.js';
import { ownUrl, pagingOf } from '../forms.js';
import type { PageContext } from '../pages.js';

export const ROLE_OPTIONS = ROLES.map((value) => ({ value, label: labelOf(value) }));

const COLUMNS: TableColumn<Account>[] = [
  { key: 'name', label: 'Name', value: nameOf },
  { key: 'email', label: 'Email', secondary: true },
  { key: 'role', label: 'Role', value: ({ role }) => labelOf(role) },
  {
    key: 'isActive',
    label: 'Status',
    format: (isActive) => (isActive ? 'Active' : 'Disabled'),
    badge: (isActive) => (isActive ? 'success' : 'neutral'),
  },
  { key: 'createdAt', label: 'Joined', sortType: 'date', secondary: true },
];

export async function showUsers({ auth, pages }: Services, c: PageContext): Promise<Response> {
  const { limit, offset, pagination } = pagingOf(c);
  const role = ROLES.find((each) => each === c.req.query('role'));
  const { data, meta } = await auth.users.list(c.get('user'), { q: c.req.query('q'), role, limit, offset });
  const filters = [{ name: 'role', label: 'Role', options: ROLE_OPTIONS }];
  return pages.render(c, 'users/list', {
    title: 'Users',
    bar: filterBarProps({ url: ownUrl(c), filters, hxTarget: '#results' }),
    table: tableProps({
      label: 'Users',
      columns: COLUMNS,
      rows: data,
      rowLink: ({ id }) => `/admin/users/${id}`,
      emptyTitle: 'No user matches',
      emptyMessage: 'Try a part of a name or of an address.',
    }),
    pagination: pagination(meta.total),
  });
}
