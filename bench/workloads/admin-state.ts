// The state of the CMS's content list, in the shape that packages/cms/src/admin/content/list.ts gives it.

import { list, MIXED, type Next, words } from './random.ts';

const LIST = '/admin/content?collection=posts';
const TIME = new Intl.DateTimeFormat('en', { dateStyle: 'medium', timeStyle: 'short', timeZone: 'UTC' });

/** One cell of the table. */
export interface Cell {
  text: string;
  sortValue: string | number;
  href?: string;
  html?: string;
  tone?: string;
  time?: string | null;
  isSecondary?: boolean;
}

interface MenuItem {
  label: string;
  path: string;
  icon: string;
  symbol?: string;
  isCurrent: boolean;
}

interface BulkButton {
  label: string;
  name: string;
  value: string;
  tone?: string;
  confirm?: string;
}

function item(label: string, icon: string, path = `/admin/${label.toLowerCase()}`): MenuItem {
  return { label, path, icon, isCurrent: path === LIST };
}

function shell(next: Next, csrfToken: string) {
  const name = words(next, 2);
  return {
    siteName: 'Leaf & Kettle',
    assets: '5f3a9c1e',
    csrfToken,
    user: { name, role: 'admin', initial: name.charAt(0).toUpperCase(), isCurrent: false },
    sections: [
      { label: '', items: [item('Dashboard', 'house', '/admin'), item('Content', 'files'), item('Media', 'image')] },
      {
        label: 'Your content',
        items: [
          item('Posts', 'file-text', LIST),
          item('Pages', 'file-text', '/admin/content?collection=pages'),
          { ...item('Teas', 'file-text', '/admin/content?collection=teas'), symbol: '🍵' },
        ],
      },
      {
        label: 'Manage',
        items: [
          item('Collections', 'layers'),
          item('Users', 'users'),
          item('Plugins', 'puzzle'),
          item('Activity', 'history'),
          item('Settings', 'settings'),
        ],
      },
    ],
  };
}

function row(next: Next) {
  const id = list(6, () => next(1e6).toString(36)).join('');
  const title = words(next, 5, MIXED);
  const updated = new Date(Date.UTC(2026, 0, 1) + next(500_000) * 60_000);
  const status = next(4) === 0 ? { text: 'Draft', tone: 'neutral' } : { text: 'Published', tone: 'success' };
  const secondary = (text: string) => ({ text, time: null, sortValue: text, isSecondary: true });
  const cells: [Cell, ...Cell[]] = [
    { text: title, time: null, sortValue: title, href: `/admin/content/${id}/edit` },
    secondary(words(next, 1)),
    { ...status, sortValue: status.text.toLowerCase() },
    secondary(words(next, 2)),
    { text: `${TIME.format(updated)} UTC`, time: updated.toJSON(), sortValue: updated.getTime(), isSecondary: true },
  ];
  return { id, cells };
}

function column(label: string, key: string, isSecondary: boolean) {
  const order = key === 'updatedAt' && 'descending';
  return { label, order, sortHref: `${LIST}&sort=${key}`, sortType: 'text', isSecondary };
}

function table(next: Next, rowCount: number, csrfToken: string) {
  const button = (label: string): BulkButton => ({ label, name: '_action', value: label.toLowerCase() });
  const remove = { ...button('Delete'), tone: 'danger', confirm: 'Delete the selected documents for good?' };
  return {
    label: 'Posts',
    columns: [
      column('Title', 'title', false),
      column('Category', 'category', true),
      column('Status', 'status', false),
      column('Author', 'authorId', true),
      column('Updated', 'updatedAt', true),
    ],
    rows: list(rowCount, () => row(next)),
    selectable: true,
    bulk: {
      id: 'bulk',
      action: '/admin/content/bulk?collection=posts',
      csrfToken,
      buttons: [button('Publish'), button('Unpublish'), remove],
    },
    emptyTitle: 'Nothing here yet',
    emptyMessage: 'What you write appears here.',
  };
}

function pagination() {
  const hrefOf = (number: number) => `${LIST}&page=${number}`;
  return {
    total: 234,
    summary: '21–40 of 234',
    previous: LIST,
    next: hrefOf(3),
    pages: [1, 2, 3, undefined, 12].map((number) => ({
      number,
      href: number === undefined ? undefined : hrefOf(number),
      isCurrent: number === 2,
    })),
    sizes: [20, 50, 100].map((number) => ({ number, href: `${LIST}&limit=${number}`, isCurrent: number === 20 })),
  };
}

function filterBar() {
  const option = (label: string) => ({ value: label.toLowerCase(), label, isChosen: false });
  const options = ['Draft', 'In review', 'Scheduled', 'Published', 'Archived'].map(option);
  return {
    action: '/admin/content',
    hxTarget: '#results',
    keepsUrl: true,
    hidden: [['collection', 'posts']] as [name: string, value: string][],
    search: { name: 'q', label: 'Search', value: '' },
    filters: [{ name: 'status', label: 'Status', anyLabel: 'Any status', options }],
  };
}

/** The second page of a collection, at the CMS's default page size, as an administrator sees it. */
export function adminState(next: Next, scale: number) {
  const csrfToken = list(10, () => next(1e6).toString(36)).join('');
  return {
    title: 'Posts',
    currentPath: LIST,
    collection: { name: 'posts', description: 'News and brewing guides for the journal.' },
    mayCreate: true,
    isFiltered: true,
    shell: shell(next, csrfToken),
    bar: filterBar(),
    table: table(next, 20 * scale, csrfToken),
    pagination: pagination(),
  };
}
