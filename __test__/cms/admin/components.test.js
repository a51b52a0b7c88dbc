import assert from 'node:assert/strict';
import { before, describe, it } from 'node:test';
import * as cms from '@webui/cms';
import { build, renderSync } from '@webui/node';
import { needsChromium, useChromium } from '../../support/chromium.js';
import { temporaryFolder } from '../../support/folder.js';
import { assertAccessible, withoutRefusals } from '../support/browser.js';
import { startSite } from '../support/site.js';

const MARKUP = `"'></textarea><u id=broke>{{1}}`;
const hrefsOf = (html) => [...html.matchAll(/href="(.*?)"/g)].map(([, href]) => href.replaceAll('&amp;', '&'));

describe('The exported components', () => {
  it('take a field as `fields` makes it', () => {
    const fields = [{ name: 'cv', ...cms.fields.file({ accept: '.pdf' }) }];
    assert.match(cms.renderForm({ fields }), /data-accept="\.pdf"/);
  });

  it('show every text as text', () => {
    const text = { label: MARKUP, helpText: MARKUP, placeholder: MARKUP, value: MARKUP };
    const types = 'text textarea email url slug color markdown json number date datetime checkbox media hidden rating';
    const fields = types.split(' ').map((type) => ({ ...text, type, name: type }));
    fields.push(
      ...['select', 'radio', 'multiselect'].map((type) => ({ ...text, type, name: type, options: [MARKUP] })),
    );
    const pages = [
      cms.renderForm({ fields, action: MARKUP, errors: { text: MARKUP, [MARKUP]: MARKUP }, submitLabel: MARKUP }),
      cms.renderTable({ columns: [{ key: 'a', label: MARKUP }], rows: [{ id: MARKUP, a: MARKUP }], selectable: true }),
      cms.renderAlert({ type: 'info', title: MARKUP, message: MARKUP }),
      cms.renderFilterBar({ url: `/?${new URLSearchParams({ q: MARKUP, [MARKUP]: MARKUP })}` }),
      cms.renderMediaGrid({ files: [{ name: MARKUP, url: MARKUP, type: 'image/png' }] }),
      cms.renderAdminLayout({ title: MARKUP, content: '', menuItems: [{ label: MARKUP, path: MARKUP, icon: MARKUP }] }),
    ];
    for (const html of pages) {
      assert.match(html, /&lt;u id=broke&gt;\{\{1\}\}/);
      assert.doesNotMatch(html, /<u id/);
    }
    assert.doesNotMatch(
      cms.renderForm({ fields: [{ name: 'a', type: 'password' }], values: { a: 'secret' } }),
      /secret/,
    );
  });

  it('link to nearby pages and page sizes, and keep the other parameters', () => {
    const html = cms.renderPagination({
      url: 'https://example.com/a?q=b%26c&page=5',
      page: 5,
      pageSize: 20,
      total: 195,
      pageSizes: [50],
    });
    const expected = ['&page=4', '', '&page=4', '&page=5', '&page=6', '&page=10', '&page=6', '&limit=50'];
    assert.deepEqual(
      hrefsOf(html),
      expected.map((rest) => `/a?q=b%26c${rest}`),
    );
    assert.match(html, /81–100 of 195/);
    assert.deepEqual(hrefsOf(cms.renderPagination({ url: '/a', page: 1, pageSize: 20, total: 3 })), []);
  });

  it('take a time without a zone as UTC, wherever the server is', (t) => {
    const { TZ } = process.env;
    process.env.TZ = 'Asia/Tokyo';
    t.after(() => (TZ === undefined ? delete process.env.TZ : Object.assign(process.env, { TZ })));
    const columns = [{ key: 'at', label: 'At', sortType: 'date' }];
    assert.match(cms.renderTable({ columns, rows: [{ at: '2030-01-31T09:00' }] }), /"2030-01-31T09:00:00\.000Z"/);
  });

  it('have an empty state', () => {
    assert.match(cms.renderTable({ columns: [], rows: [], emptyMessage: 'No orders' }), /No orders/);
    assert.match(cms.renderMediaGrid({ files: [] }), /No files yet/);
  });

  it("are templates for a user's own app too", async (t) => {
    const index = '<cms-table :table="{{table}}"></cms-table><cms-alert type="success" message="Done"></cms-alert>';
    const appDir = temporaryFolder(t, { 'index.html': index });
    const { protocol } = await build({ appDir, components: [cms.componentsDir], dom: 'light' });
    const options = { columns: [{ key: 'a', label: 'A' }], rows: [{ a: 1 }] };
    const expected = cms.renderTable(options).trim() + cms.renderAlert({ type: 'success', message: 'Done' }).trim();
    const withoutHosts = (html) => html.replace(/<cms-alert.*?>/, '');
    assert.equal(
      withoutHosts(renderSync(protocol, { table: cms.componentProps.table(options) })),
      withoutHosts(expected),
    );
  });
});

describe('The exported components in a browser', needsChromium, () => {
  const openTab = useChromium();
  const form = {
    id: 'order',
    action: '/order',
    htmx: true,
    fields: [
      { name: 'note', type: 'text' },
      { name: 'count', type: 'number' },
    ],
  };
  const table = {
    selectable: true,
    rowLink: ({ id }) => `#${id}`,
    columns: [
      ...['text', 'number', 'date', 'boolean'].map((key) => ({ key, label: key, sortable: true, sortType: key })),
      { key: 'id', label: 'custom', render: (id) => `<em>${cms.escapeHtml(id)}</em>` },
    ],
    rows: [
      { id: 'a', text: 'Zebra', number: 9, date: new Date(2e12), boolean: true },
      { id: 'b', text: 'émile', number: 10, date: '2001-01-01', boolean: false },
      { id: 'c', text: 'apple', number: -1, date: '2020-01-01T00:00:00Z', boolean: true },
    ],
  };
  let site;
  before(async () => {
    function prepare({ app }) {
      const alert = cms.renderAlert({ type: 'warning', message: 'Careful', dismissible: true });
      app.get('/', (c) =>
        c.html(cms.renderAdminLayout({ title: 'Own', content: alert + cms.renderTable(table) + cms.renderForm(form) })),
      );
      app.post('/order', async (c) => {
        const { values } = cms.parseForm(await c.req.formData(), form);
        return c.html(cms.renderForm({ ...form, values, errors: { count: `${values.count + 1} is too many` } }), 400);
      });
    }
    site = await startSite({ database: ':memory:', prepare });
  });

  it('sort, select, follow rows, dismiss and post', async (t) => {
    const { page, problems } = await openTab(t);
    await page.goto(site.url);
    const order = async (name) => {
      await page.getByRole('button', { name }).click();
      return (await page.locator('td em').allTextContents()).join('');
    };
    assert.deepEqual(
      [await order('text'), await order('text'), await order('number'), await order('date')],
      ['cba', 'abc', 'cab', 'bca'],
    );
    assert.match(await order('boolean'), /^b/);
    await page.getByLabel('Select all').check();
    assert.equal(await page.locator('[name=ids]:checked').count(), 3);
    await page.getByRole('cell', { name: '10', exact: true }).click();
    assert.match(page.url(), /#b$/);
    await page.getByRole('button', { name: 'Dismiss' }).click();
    assert.equal(await page.getByText('Careful').count(), 0);

    await page.getByLabel('Note').fill(MARKUP);
    await page.getByLabel('Count').fill('4');
    await page.keyboard.press('Enter');
    await page.locator('#order-count-notes', { hasText: '5 is too many' }).waitFor();
    assert.equal(await page.getByLabel('Note').inputValue(), MARKUP);
    await assertAccessible(page);
    assert.deepEqual(withoutRefusals(problems), []);
  });

  it('give the status of a refusal whose JSON has no error', async (t) => {
    const { page } = await openTab(t);
    await page.goto(site.url);
    await page.route('**/order', (route) => route.fulfill({ status: 422, json: { message: 'Sold out' } }));
    await page.getByRole('button', { name: 'Save' }).click();
    assert.match(await page.locator('[data-failure]').textContent(), /status 422/);
  });
});
