// How this package builds and renders each page.

import type { BuildOptions, RenderOptions } from '@webui/node';
import { CONTEXT, date, money, t } from './helpers.ts';
import { isAppPage, type Page } from './states.ts';

const folder = (path: string) => new URL(`${path}/`, import.meta.url);

/** Where a page's templates are, and how they are compiled. */
export function buildOptionsOf(page: Page | 'components-in-place'): BuildOptions {
  if (page === 'admin') {
    return { appDir: folder('../../packages/cms/views'), entry: 'pages/content/list.html', dom: 'light', minify: true };
  }
  if (isAppPage(page)) {
    return { appDir: folder('site'), entry: `${page}.html`, helpers: { t, money, date }, minify: true };
  }
  return { appDir: folder(page) };
}

/** What a page is rendered with, if anything. */
export function renderOptionsOf(page: Page): RenderOptions | undefined {
  if (isAppPage(page) && page !== 'admin') return { context: CONTEXT };
  return page === 'routed' ? { plugin: 'webui', requestPath: '/members' } : undefined;
}
