// The plugin that keeps what customers have said.
import { Hono } from 'hono';
import { z } from 'zod';
import type { CmsEnv } from '../../identity.js';
import { checkSetup } from '../../setup.js';
import { VERSION } from '../../version.js';
import { builtIn } from '../built-in.js';
import { definePlugin } from '../define.js';
import type { Plugin } from '../types.js';
import { accessOf, accessSchema, type TestimonialAccess } from './access.js';
import { testimonialApi } from './api.js';
import { LIST_PATH, testimonialPages } from './pages.js';
import { Testimonials } from './store.js';
import { createTable, dropTable } from './table.js';

/** What `testimonials` takes. */
export interface TestimonialOptions {
  /** Without it, anyone reads published testimonials, and admins and editors do the rest. */
  access?: TestimonialAccess | undefined;
}

const optionsSchema = z.strictObject({ access: accessSchema.optional() });

const MENU_ITEM = { label: 'Testimonials', path: LIST_PATH, icon: 'message-square-quote' };

/** Testimonials with ratings: an API at `/api/testimonials`, and pages in the admin site. */
export function testimonials(options: TestimonialOptions = {}): Plugin {
  checkSetup('An option of testimonials', optionsSchema, options);
  const plugin = definePlugin({
    name: 'testimonials',
    version: VERSION,
    description: 'What customers have said, with ratings, for your site to show.',
    uninstallWarning: 'Every testimonial is deleted.',
    install: createTable,
    uninstall: dropTable,
  });
  return builtIn(plugin, {
    parts({ config, db, pages }) {
      const store = new Testimonials(db, accessOf(options.access ?? {}, config));
      return {
        routes: new Hono<CmsEnv>()
          .route('/api/testimonials', testimonialApi(store))
          .route(LIST_PATH, testimonialPages(pages, store)),
        links: { sidebar: async (user) => ((await store.allows(user, 'readUnpublished')) ? [MENU_ITEM] : []) },
      };
    },
  });
}
