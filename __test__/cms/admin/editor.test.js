import assert from 'node:assert/strict';
import { before, describe, it } from 'node:test';
import { needsChromium, useChromium } from '../../support/chromium.js';
import { assertAccessible, pressAndLoad, signInAs, withoutRefusals } from '../support/browser.js';
import { everything, PNG, upload } from '../support/samples.js';
import { PASSWORD, register, startSite } from '../support/site.js';

const MARKUP = `"'></textarea><img src=x onerror=alert(1)><u class=broke>{{1}}`;

describe('The editor', needsChromium, () => {
  const openTab = useChromium();
  let site;
  let admin;
  let asAdmin;
  before(async () => {
    site = await startSite({
      database: ':memory:',
      collections: [{ ...everything, listFields: Object.keys(everything.fields) }],
    });
    admin = await register(site, 'admin');
    asAdmin = site.cms.as(admin.user);
  });

  async function open(t, doc, options) {
    const { page, problems } = await openTab(t, { timezoneId: 'Europe/Paris', ...options });
    await signInAs(page, site, admin);
    await page.goto(`${site.url}/admin/content/${doc ? `${doc.id}/edit` : 'new?collection=everything'}`);
    await page.locator('.tiptap').waitFor();
    const field = (name) => page.locator(`#editor-${name}`);
    const press = (name, within = page) => within.getByRole('button', { name, exact: true }).click();
    const saved = async () => (await asAdmin.findById(page.url().split('/').at(-2))).data;
    return { page, problems, field, press, saved };
  }

  it('writes every type of field', async (t) => {
    const target = await asAdmin.create('everything', { title: 'Target' });
    const manual = (await upload(site, admin, { 'manual.pdf': '%PDF-1.7' })).body.data[0].url;
    const { page, problems, field, press, saved } = await open(t);
    const typed = {
      title: 'Thé d’été',
      about: '\na\nb',
      mail: 'a@example.com',
      site: 'https://example.com',
      tint: '#36f',
    };
    Object.assign(typed, { day: '2030-01-31', elements: 'a', action: 'b' });
    const more = {
      extra: '{"a":[1]}',
      amount: '1.5',
      moment: '2030-07-01T12:00',
      'seo--headline': 'H',
      notes: 'plain',
    };
    for (const [name, text] of Object.entries({ ...typed, ...more })) await field(name).fill(text);
    await field('size').selectOption('2');
    await field('related').selectOption('Target');
    await field('owner').selectOption('admin Test');
    for (const name of ['S', 'L', 'Two', 'Sale']) await page.getByLabel(name, { exact: true }).check();

    await field('notes').selectText();
    await press('Bold', page.locator('[x-data=markdown]'));
    await press('Preview');
    await page.locator('[data-preview] strong').waitFor();

    await press('Choose Cover');
    await page.getByRole('dialog').waitFor();
    await assertAccessible(page);
    await page.locator('dialog input[type=file]').setInputFiles({ name: 'a.png', mimeType: 'image/png', buffer: PNG });
    await page.getByAltText('Preview of Cover').waitFor();
    await press('Choose Manual');
    await press('manual.pdf');

    await page.locator('.tiptap').click();
    await page.keyboard.type('One ');
    await page.keyboard.press('Control+b');
    await page.keyboard.type('two');
    await press('Insert an image', page.locator('[x-data=richText]'));
    await press('a.png');
    await page.getByLabel('Describe the image').last().fill('A dot');
    await page.keyboard.press('Enter');
    await page.locator('.tiptap img[alt]').first().waitFor();

    for (const sku of ['gone', 'second', 'first']) {
      await press('Add to Lines');
      await page.keyboard.type(sku);
    }
    for (const tag of ['x', 'y']) {
      await page.getByRole('button', { name: 'Add to Tags' }).last().click();
      await page.keyboard.type(tag);
    }
    const rows = page.locator('#editor-lines [data-rows]').first().locator('> cms-row');
    await rows.nth(2).getByLabel('Move up').first().click();
    await rows.first().getByLabel('Remove').click();
    await pressAndLoad(page, 'Save draft');

    const { cover, ...data } = await saved();
    assert.deepEqual(data, {
      ...typed,
      slug: 'the-dete',
      body: `<p>One <strong>two</strong><img src="${cover}" alt="A dot"></p>`,
      notes: '**plain**',
      extra: { a: [1] },
      amount: 1.5,
      moment: '2030-07-01T10:00:00.000Z',
      size: 2,
      sizes: ['S', 'L'],
      kind: 'Two',
      sale: true,
      manual,
      related: target.id,
      owner: admin.user.id,
      lines: [
        { sku: 'first', tags: ['x', 'y'] },
        { sku: 'second', tags: [] },
      ],
      seo: { headline: 'H' },
    });
    assert.equal(await field('moment').inputValue(), '2030-07-01T12:00');
    await assertAccessible(page);
    assert.deepEqual(problems, []);
  });

  it('changes nothing that was not edited', async (t) => {
    const data = {
      title: 'two\r\nlines',
      about: '',
      moment: '2030-01-01T10:00:30+05:00',
      body: '<dl><dt>a</dt></dl>',
      extra: '',
      sizes: ['L', 'S'],
      lines: [],
    };
    const { page, field, saved } = await open(t, await asAdmin.create('everything', data));
    await field('amount').fill('3');
    const loaded = page.waitForEvent('load');
    await page.keyboard.press('Control+s');
    await loaded;
    assert.deepEqual(await saved(), { ...data, amount: 3 });
  });

  it('leaves alone the groups and lists that a form cannot tell from empty ones', async (t) => {
    const day = { type: 'object', properties: { isOpen: { type: 'checkbox' } } };
    const line = { type: 'object', properties: everything.fields.lines.items.properties };
    const fields = {
      title: { type: 'text' },
      body: { type: 'richtext' },
      today: day,
      week: { type: 'array', items: day },
      lines: { type: 'array', items: line },
      tags: { type: 'text' },
    };
    await admin.post('/api/collections', { name: 'shops', fields });
    const data = {
      today: { isOpen: false },
      week: [{ isOpen: false }, { isOpen: true }],
      lines: [{ sku: 'a' }],
      tags: 'from before it was a list',
    };
    const doc = await asAdmin.create('shops', data);
    await admin.put('/api/collections/shops', { fields: { ...fields, tags: { type: 'array', items: fields.tags } } });
    const { page, field, saved } = await open(t, doc);
    await field('title').fill('Corner shop');
    await pressAndLoad(page, 'Save draft');
    assert.deepEqual(await saved(), { ...data, title: 'Corner shop' });

    await field('week--0--isOpen').check();
    await field('week--1--isOpen').uncheck();
    await pressAndLoad(page, 'Save draft');
    assert.deepEqual((await saved()).week, [{ isOpen: true }, { isOpen: false }]);
  });

  it('leaves alone what an input cannot show exactly, with script and without', async (t) => {
    const held = {
      day: [{ type: 'date' }, '2024-02-30'],
      firstDay: [{ type: 'date' }, '0000-01-01'],
      amount: [{ type: 'number' }, 'Infinity'],
      moment: [{ type: 'datetime' }, '2024-10-27T02:30:15+01:00'],
      someday: [{ type: 'datetime' }, 'next week'],
      size: [{ type: 'select', options: ['S', 'M'] }, ['S', 'M']],
      line: [{ type: 'string' }, 'a\rb'],
      body: [{ type: 'richtext' }, '<pre>\n\ncode</pre>'],
    };
    const mapHeld = (pick) => Object.fromEntries(Object.entries(held).map(([name, pair]) => [name, pick(pair)]));
    const values = mapHeld(([, value]) => value);
    const fieldsOf = (pick) => ({ title: { type: 'string' }, ...mapHeld(pick) });
    await admin.post('/api/collections', { name: 'retyped', fields: fieldsOf(() => ({ type: 'json' })) });
    const { id } = await asAdmin.create('retyped', values);
    await admin.put('/api/collections/retyped', { fields: fieldsOf(([field]) => field) });

    for (const javaScriptEnabled of [true, false]) {
      const { page } = await openTab(t, { javaScriptEnabled });
      await signInAs(page, site, admin);
      await page.goto(`${site.url}/admin/content/${id}/edit`);
      const title = `Script: ${javaScriptEnabled}`;
      await page.locator('#editor-title').fill(title);
      await pressAndLoad(page, 'Save draft');
      assert.deepEqual((await asAdmin.findById(id)).data, { ...values, title });
    }
  });

  it('keeps the input through errors, a conflict, a lost connection and a lost session', async (t) => {
    const doc = await asAdmin.create('everything', { title: 'Old' });
    const { page, problems, field, press, saved } = await open(t, doc);
    const saveAndSee = async (text) => {
      await press('Save draft');
      await page.getByText(text).first().waitFor();
      assert.equal(await field('about').inputValue(), 'Mine');
    };
    await field('about').fill('Mine');
    await page.locator('.tiptap').fill('Rich');
    await field('extra').fill('{');
    await saveAndSee('Must be JSON');
    assert.equal(await field('extra').inputValue(), '{');
    await field('extra').fill('');
    await field('amount').fill('-1');
    await saveAndSee('Must be at least 0');
    await page.locator('.tiptap', { hasText: 'Rich' }).waitFor();
    assert.equal(await field('body').getAttribute('class'), 'sr-only');
    await assertAccessible(page);
    await page.getByRole('link', { name: /Amount/ }).press('Enter');
    await page.keyboard.press('Control+a');
    await page.keyboard.type('2');

    await asAdmin.update(doc.id, { about: 'Theirs' });
    await saveAndSee('Someone else saved');
    await page.context().setOffline(true);
    await saveAndSee('could not be reached');
    await page.context().setOffline(false);
    await page.context().clearCookies();
    await saveAndSee('signed out');
    await page.request.post(`${site.url}/auth/login`, { data: { email: admin.user.email, password: PASSWORD } });

    const asked = new Promise((resolve) =>
      page.once('dialog', (dialog) => resolve(dialog.dismiss().then(() => dialog.type()))),
    );
    await page.getByRole('link', { name: 'Dashboard' }).click({ noWaitAfter: true });
    assert.equal(await asked, 'beforeunload');
    await pressAndLoad(page, 'Save draft');
    assert.deepEqual(await saved(), { title: 'Old', about: 'Mine', amount: 2, body: '<p>Rich</p>' });
    assert.deepEqual(
      withoutRefusals(problems).filter((text) => !/DISCONNECTED|Failed to fetch/.test(text)),
      [],
    );
  });

  it('shows typed markup as text on every page, in dark and at phone width too', async (t) => {
    const file = (await upload(site, admin, { '<u class=broke>.png': PNG })).body.data[0];
    const { page, problems, field, press, saved } = await open(t, undefined, {
      colorScheme: 'dark',
      viewport: { width: 360, height: 700 },
    });
    const free = ['title', 'about', 'notes', 'seo--headline', 'elements'];
    const strict = ['slug', 'mail', 'site', 'tint', 'manual', 'extra'];
    for (const name of [...free, ...strict]) await field(name).fill(MARKUP);
    await press('HTML');
    await field('body').fill('<p onclick="alert(1)">Kept<script>alert(1)</script></p>');
    await press('Preview');
    await page.locator('[data-preview]', { hasText: '<u class=broke>' }).waitFor();
    await press('Publish');
    await page.getByText('Must be JSON').first().waitFor();
    for (const name of [...free, ...strict]) assert.equal(await field(name).inputValue(), MARKUP);
    for (const name of strict) await field(name).fill(name === 'extra' ? JSON.stringify(MARKUP) : '');
    await pressAndLoad(page, 'Publish');
    assert.equal((await saved()).body, '<p>Kept</p>');

    const paths = [
      new URL(page.url()).pathname,
      '/admin',
      '/admin/content?collection=everything',
      '/admin/content/new?collection=everything',
    ];
    for (const path of [...paths, '/admin/media', '/admin/media?view=list', `/admin/media/${file.id}`]) {
      await page.goto(site.url + path);
      assert.match(await page.locator('main').textContent(), /<u class=broke>/, path);
      assert.equal(await page.locator('.broke, [onerror]').count(), 0);
      await assertAccessible(page);
    }
    assert.deepEqual(withoutRefusals(problems), []);
  });

  it('finds a reference among many, and a document in its list', async (t) => {
    for (let count = 0; count < 55; count++) await asAdmin.create('everything', { title: `Filler ${count}` });
    const { page, problems, field, press } = await open(t);
    await page.getByLabel('Search for Related').fill('filler 0');
    await field('related').selectOption('Filler 0');

    page.on('dialog', (dialog) => dialog.accept());
    await page.goto(`${site.url}/admin/content?collection=everything`);
    await page.getByRole('searchbox').fill('filler 54');
    await page.getByText('1–1 of 1').waitFor();
    await page.waitForURL(/collection=everything&q=filler\+54/);
    await page.getByLabel('Select all').check();
    await press('Delete');
    await pressAndLoad(page, 'Delete', page.getByRole('dialog'));
    await page.getByText('1 of 1 deleted').waitFor();
    await page.getByText('Nothing matches').waitFor();
    assert.deepEqual(problems, []);
  });

  it('follows the system into dark mode, remembers a choice, and folds the sidebar on a phone', async (t) => {
    const { page, press } = await open(t, undefined, { colorScheme: 'dark', viewport: { width: 360, height: 700 } });
    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    const dark = await background();
    assert.equal(await page.getByRole('navigation').count(), 0);
    await press('Menu');
    assert.match(await page.locator('nav [aria-current=page]').innerText(), /Everything/);
    await press('Dark mode');
    await page.reload();
    assert.deepEqual([dark, await background()], ['rgb(15, 17, 23)', 'rgb(246, 247, 249)']);
  });
});
