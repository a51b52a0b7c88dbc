// What the layouts show around a page: the sidebar, the user and a notice.

import { nameOf, type User } from '../identity.js';
import { hasPermission, type Permission } from '../permissions.js';
import { assets } from './assets.js';
import type { Tone } from './table.js';

/** A link in the sidebar. */
export interface MenuItem {
  label: string;
  path: string;
  /** The name of one of the admin site's icons, or an emoji. */
  icon?: string | undefined;
}

export interface Notice {
  type: Tone;
  message: string;
}

export interface ShellOptions {
  user?: User | undefined;
  /** Marks the item of the sidebar that it is at, or under. */
  currentPath?: string | undefined;
  /** More items for the sidebar. */
  menuItems?: readonly MenuItem[] | undefined;
  /** For the button that signs out. */
  csrfToken?: string | undefined;
  siteName?: string | undefined;
}

export const DEFAULT_SITE_NAME = 'WebUI CMS';

type Guarded = MenuItem & { needs: Permission };

const MAIN: Guarded[] = [
  { label: 'Dashboard', path: '/admin', icon: 'house', needs: 'admin.access' },
  { label: 'Content', path: '/admin/content', icon: 'files', needs: 'admin.access' },
  { label: 'Media', path: '/admin/media', icon: 'image', needs: 'content.create' },
];

const MANAGE: Guarded[] = [
  { label: 'Collections', path: '/admin/collections', icon: 'layers', needs: 'collections.read' },
  { label: 'Users', path: '/admin/users', icon: 'users', needs: 'users.manage' },
  { label: 'Plugins', path: '/admin/plugins', icon: 'puzzle', needs: 'plugins.manage' },
  { label: 'Activity', path: '/admin/activity', icon: 'history', needs: 'activity.read' },
  { label: 'Settings', path: '/admin/settings', icon: 'settings', needs: 'settings.manage' },
];

function iconOf(icon: string | undefined, otherwise: string): { icon: string; symbol?: string | undefined } {
  const isName = icon !== undefined && assets().icons.has(icon);
  const isEmoji = icon !== undefined && /^\P{ASCII}/u.test(icon);
  return {
    icon: isName ? icon : otherwise,
    symbol: isEmoji ? [...new Intl.Segmenter().segment(icon)][0]?.segment : undefined,
  };
}

/** For views/parts/tile.html. The colour goes into a style attribute, so it is checked. */
export function tileOf({ icon, color }: { icon: string; color: string }): object {
  return { ...iconOf(icon, 'file-text'), color: /^(#[\da-f]{3,8}|[a-z]+)$/i.test(color) ? color : '' };
}

export function shellProps(options: ShellOptions, collections: MenuItem[] = [], notice?: Notice): object {
  const { user, currentPath = '', menuItems = [] } = options;
  const allowed = (items: Guarded[]) => items.filter(({ needs }) => hasPermission(user, needs));
  const sections = [
    { label: '', items: allowed(MAIN) },
    { label: 'Your content', items: [...collections, ...menuItems] },
    { label: 'Manage', items: allowed(MANAGE) },
  ];
  const isAt = ({ path }: MenuItem) =>
    currentPath === path || (path !== '/admin' && currentPath.startsWith(`${path}/`));
  const [current] = sections.flatMap(({ items }) => items.filter(isAt)).sort((a, b) => b.path.length - a.path.length);
  const shown = (item: MenuItem) => ({ ...item, ...iconOf(item.icon, 'file-text'), isCurrent: item === current });
  const name = user && nameOf(user);
  return {
    siteName: options.siteName ?? DEFAULT_SITE_NAME,
    assets: assets().version,
    csrfToken: options.csrfToken,
    notice,
    user: user && {
      name,
      role: user.role,
      initial: [...(name ?? '')][0]?.toUpperCase(),
      isCurrent: currentPath === '/admin/profile',
    },
    sections: sections
      .filter(({ items }) => items.length > 0)
      .map(({ label, items }) => ({ label, items: items.map(shown) })),
  };
}
