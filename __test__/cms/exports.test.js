import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as cms from '@webui/cms';

/** A name that is released can never be taken out, so adding one is a decision. */
const EXPORTS = [
  'CmsError createCms defineCollection fields hasRole renderMarkdown',
  'csrfToken defineUserProfile optionalAuth requireAuth requirePermission requireRole',
  'definePlugin magicLinks oauth oneTimeCodes testimonials',
  'componentProps componentsDir escapeHtml parseForm',
  'renderAdminLayout renderAlert renderFilterBar renderForm renderMediaGrid renderPagination renderTable',
].flatMap((names) => names.split(' '));

test('the package exports only what it means to keep', async () => {
  assert.deepEqual(Object.keys(cms).sort(), EXPORTS.toSorted());
  await assert.rejects(import('@webui/cms/dist/cms.js'), { code: 'ERR_PACKAGE_PATH_NOT_EXPORTED' });
});
