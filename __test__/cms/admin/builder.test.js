// The collection builder in a browser, with and without script.
import assert from 'node:assert/strict';
import { before, describe, it } from 'node:test';
import { needsChromium, useChromium } from '../../support/chromium.js';
import { assertAccessible, pressAndLoad, signInAs, withoutRefusals } from '../support/browser.js';
import { everything } from '../support/samples.js';
import { register, startSite } from '../support/site.js';

/** The script and the server each make a name from a label. */
const NAMES = { 'Cover image': 'cover_image', 'Café’s  menu!': 'cafes_menu', 名前: '名前' };

describe('The collection builder', needsChromium, () => {
  const openTab = useChromium();
  let site;
  let admin;
  before(async () => {
    site = await startSite({ database: ':memory:' });
    admin = await register(site, 'admin');
  });

  const stored = async (name) => (await admin.get(`/api/collections/${name}`)).body.data;

  async function openBuilder(t, path, options) {
    const { page, problems } = await openTab(t, options);
    await signInAs(page, site, admin);
    await page.goto(`${site.url}/admin/collections/${path}`);
    const row = (title) => page.locator(`[data-path][aria-label="${title}"]`);
    const input = (title, label) => row(title).getByLabel(label, { exact: true }).filter({ visible: true }).first();
    const add = (type) => page.locator(`button[aria-label="Add ${type}"]`).click();
    return { page, problems, row, input, add };
  }

  it('makes posts from a display name and one click for each field', async (t) => {
    const { page, problems, add } = await openBuilder(t, 'new');
    await page.getByLabel('Display name').fill('Blog posts');
    for (const type of ['Slug', 'Image', 'Rich text']) await add(type);
    const loaded = page.waitForEvent('load');
    await page.keyboard.type('Body\n');
    await loaded;
    const { fields, searchFields } = await stored('blog_posts');
    const types = Object.entries(fields).map(([name, { type }]) => `${name}: ${type}`);
    assert.deepEqual(types, ['title: string', 'slug: slug', 'image: media', 'body: richtext']);
    assert.deepEqual(searchFields, ['title', 'slug', 'body']);
    assert.deepEqual(problems, []);
  });

  it('offers every type with its own options, and shows errors beside their inputs', async (t) => {
    const { page, problems, row, input, add } = await openBuilder(t, 'new');
    await page.getByLabel('Display name').fill('Samples');
    await page.locator('[data-type]').evaluateAll((buttons) => {
      for (const button of buttons) button.click();
    });
    await add('Text');
    await input('Text 2', 'Name').fill('title');
    await row('Number').locator('summary').first().click();
    assert.equal(await input('Number', 'Pattern').count(), 0);
    await input('Number', 'Minimum').fill('5');
    await input('Number', 'Default value').fill('3');
    await input('Radio buttons', 'Choices').fill('a\nb');
    await input('Multiple choice', 'Choices').fill('x');
    await input('Reference', 'Refers to').selectOption('users');
    await input('List', 'Type of each item').selectOption('object');
    await row('List').getByRole('button', { name: 'Add a property' }).click();
    await page.keyboard.type('Kind');
    await input('Kind', 'Type').selectOption('select');
    await page.getByLabel('Sort by').selectOption({ label: 'Number' });
    await page.getByText('Create collection').click();

    await page.getByText('Some fields need a change').waitFor();
    assert.deepEqual(await page.locator('cms-alert li a').allTextContents(), [
      'Number, default value: Must be at least 5',
      'Dropdown, choices: List the choices',
      'Kind, choices: List the choices',
      'Text 2, name: Another field has this name',
    ]);
    await page.getByText('Number, default value').click();
    await page.keyboard.press('Control+a');
    await page.keyboard.type('7');
    await input('Dropdown', 'Choices').fill('s | Small\nl | Large');
    await input('Kind', 'Choices').fill('one');
    await row('Text 2').getByTitle('Remove').click();
    await row('Text').getByTitle('Move up').click();
    await pressAndLoad(page, 'Create collection');

    const { fields, defaultSort } = await stored('samples');
    assert.equal(new Set(Object.values(fields).map(({ type }) => type)).size, 21);
    assert.deepEqual(Object.keys(fields).slice(0, 2), ['text', 'title']);
    assert.deepEqual(fields.number, { type: 'number', label: 'Number', required: false, minimum: 5, default: 7 });
    assert.deepEqual(fields.dropdown.enum[1], { value: 'l', label: 'Large' });
    assert.equal(fields.list.items.properties.kind.type, 'select');
    assert.equal(fields.list.items.label, undefined);
    assert.equal(defaultSort, 'number');
    assert.deepEqual(withoutRefusals(problems), []);
  });

  it('saves a collection from the API unchanged, also what no input can show', async (t) => {
    const odd = {
      grid: { type: 'array', items: { type: 'array', items: { type: 'number', minimum: 1 } }, default: [[1]] },
      bare: { type: 'array' },
      empty: { type: 'object', properties: {} },
      piped: { type: 'select', options: ['a|b', ' c ', { value: 1, label: 'One\nline' }], default: 1 },
      off: { type: 'checkbox', default: false, label: '' },
      blank: { type: 'string', default: '', helpText: '\nTwo\r\nlines', pattern: '(?i)^a ' },
      nothing: { type: 'json', default: null },
    };
    const lists = { listFields: ['status', 'amount', 'title'], searchFields: ['about', 'title'] };
    const looks = { description: 'Two\nlines', color: 'teal', isActive: false, defaultSort: 'seo.headline' };
    await admin.post('/api/collections', {
      ...everything,
      ...lists,
      ...looks,
      fields: { ...everything.fields, ...odd },
    });
    const original = await stored('everything');
    const { page } = await openBuilder(t, 'everything');
    await pressAndLoad(page, 'Save collection');
    assert.deepEqual(await stored('everything'), original);
  });

  it('keeps a stored name as its label changes, warns of a removal, and asks before it overwrites', async (t) => {
    const fields = { size: { type: 'select', options: [1, 2] }, note: { type: 'string' } };
    await admin.post('/api/collections', { slug: 'new', fields, listFields: ['note'], defaultSort: 'note' });
    const { page, problems, row, input } = await openBuilder(t, 'new/edit');
    await input('Size', 'Choices').fill('1 | Small\n2');
    await input('Size', 'Label').fill('Cup');
    await row('Note').getByTitle('Remove').click();
    await page.getByText('its content is hidden, but kept').waitFor();
    await admin.put('/api/collections/new', { description: 'Changed meanwhile' });
    await page.getByText('Save collection').click();
    await page.getByText('Someone else changed this collection').waitFor();
    await assertAccessible(page);
    await pressAndLoad(page, 'Save collection');

    const saved = await stored('new');
    assert.deepEqual(Object.keys(saved.fields), ['size']);
    assert.deepEqual(saved.fields.size.enum[0], { value: 1, label: 'Small' });
    assert.deepEqual([saved.listFields, saved.defaultSort], [[], 'createdAt']);
    await page.getByText('Delete collection').click();
    await pressAndLoad(page, 'Delete collection', page.getByRole('dialog'));
    assert.equal(await stored('new'), undefined);
    assert.deepEqual(withoutRefusals(problems), []);
  });

  it('suggests a name for each label', async (t) => {
    const { page, input } = await openBuilder(t, 'new');
    for (const [label, name] of Object.entries(NAMES)) {
      await page.getByLabel('Label', { exact: true }).fill(label);
      assert.equal(await input(label, 'Name').inputValue(), name);
    }
  });

  it('adds, moves and removes fields without script, and names them after their labels', async (t) => {
    const { page, row, input } = await openBuilder(t, 'new', { javaScriptEnabled: false });
    await page.getByLabel('Display name').fill('Plain');
    for (const label of Object.keys(NAMES)) {
      await pressAndLoad(page, 'Add Number');
      await input('Number', 'Label').fill(label);
    }
    await pressAndLoad(page, 'Move down', row('Cover image'));
    await pressAndLoad(page, 'Remove', row('Title'));
    await pressAndLoad(page, 'Create collection');
    const [first, second, third] = Object.values(NAMES);
    assert.deepEqual(Object.keys((await stored('plain')).fields), [second, first, third]);
  });
});
