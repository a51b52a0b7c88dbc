import assert from 'node:assert/strict';
import { before, describe, test } from 'node:test';
import { hasRole, testimonials } from '@webui/cms';
import { describeOnBoth, newSqlite, query } from '../support/databases.js';
import { register, registerPeople, startSite } from '../support/site.js';

const API = '/api/testimonials';
const SAMPLE = { authorName: 'A customer', testimonialText: 'It works.' };

describeOnBoth('Testimonials', (newDatabase) => {
  let database;
  let people;
  let admin;

  before(async () => {
    database = await newDatabase();
    people = await registerPeople(await startSite({ database, plugins: [testimonials()] }));
    admin = people.admin;
  });

  const add = async (more) => (await admin.post(API, { ...SAMPLE, ...more })).body.data;
  const names = async (client, search = '') => (await client.get(API + search)).body.data.map((row) => row.author_name);

  test('the list is by sortOrder and then newest first, and takes filters', async () => {
    await add({ authorName: 'older', rating: 5 });
    await add({ authorName: 'last', sortOrder: 2, rating: 3, authorCompany: '100% Tea' });
    await add({ authorName: 'newer' });
    await add({ authorName: 'hidden', sortOrder: -1, rating: 4, isPublished: false });
    assert.deepEqual(await names(admin), ['hidden', 'newer', 'older', 'last']);
    assert.deepEqual(await names(admin, '?published=false'), ['hidden']);
    assert.deepEqual(await names(admin, '?published=true&minRating=4'), ['older']);
    assert.deepEqual(await names(admin, '?q=%25+tea'), ['last']);
    assert.deepEqual(await names(admin, '?limit=1&offset=1'), ['newer']);
    assert.deepEqual(await names(people.nobody), ['newer', 'older', 'last']);
    assert.deepEqual(await names(people.nobody, '?published=false'), []);
    for (const search of ['minRating=many', 'published=maybe', 'q=%00', 'offset=1e30']) {
      assert.equal((await admin.get(`${API}?${search}`)).body.error, 'Validation failed', search);
    }
  });

  test('a new one comes back as a row, with its defaults', async () => {
    const { status, body } = await admin.post(API, { ...SAMPLE, id: 0 });
    const { id, created_at, updated_at, ...row } = body.data;
    assert.deepEqual([status, body.success], [201, true]);
    assert.deepEqual(row, {
      author_name: 'A customer',
      author_title: null,
      author_company: null,
      testimonial_text: 'It works.',
      rating: null,
      isPublished: 1,
      sortOrder: 0,
    });
    assert.ok(Number.isInteger(id) && id > 0);
    assert.match(`${created_at} ${updated_at}`, /^\d{10} \d{10}$/);
    assert.deepEqual((await admin.get(`${API}/${id}`)).body, { success: true, data: body.data });
  });

  test('an update changes only what it names', async () => {
    const row = await add({ rating: 4, authorTitle: 'Cook', isPublished: false, sortOrder: 7 });
    const { data } = (await admin.put(`${API}/${row.id}`, { authorName: 'Renamed', rating: null })).body;
    assert.deepEqual(data, { ...row, author_name: 'Renamed', rating: null, updated_at: data.updated_at });
  });

  test('invalid input gets 400, with the field in details', async () => {
    const faults = {
      authorName: [undefined, null, ' ', 'x'.repeat(101), 5, 'a\0'],
      authorTitle: ['x'.repeat(101)],
      authorCompany: ['x'.repeat(101)],
      testimonialText: ['', 'x'.repeat(1001)],
      rating: [0, 6, 4.5, '5'],
      isPublished: ['yes', null],
      sortOrder: [1.5, 2 ** 31],
    };
    for (const [field, values] of Object.entries(faults)) {
      for (const value of values) {
        const { status, body } = await admin.post(API, { ...SAMPLE, [field]: value });
        assert.deepEqual(
          [status, body.success, body.error, body.details[0].path],
          [400, false, 'Validation failed', [field]],
        );
      }
    }
    assert.ok(await add({ authorName: '😀'.repeat(100), testimonialText: 'x'.repeat(1000) }));
  });

  test('an unknown key gets 400, but a row can be sent back as it came', async () => {
    const row = await add({ authorTitle: 'Cook' });
    const faultsOf = ({ body }) => body.details?.map(({ path, message }) => `${path}: ${message}`);
    assert.deepEqual(faultsOf(await admin.post(API, { ...SAMPLE, published: false })), ['published: Unknown field']);
    const renaming = await admin.put(`${API}/${row.id}`, { ...row, author_name: 'Renamed' });
    assert.deepEqual(faultsOf(renaming), ['author_name: Unknown field']);
    const { data } = (await admin.put(`${API}/${row.id}`, { ...row, rating: 2, updated_at: 0 })).body;
    assert.deepEqual([data.rating, data.author_title], [2, 'Cook']);
  });

  test('the database checks the rating too', async () => {
    for (const rating of [0, 6]) {
      await assert.rejects(query(database, `update cms_testimonials set rating = ${rating}`), /check constraint/i);
    }
  });

  test("an unknown id is 404, and a deleted one's id is not used again", async () => {
    const deleted = await add();
    assert.equal((await admin.delete(`${API}/${deleted.id}`)).body.success, true);
    assert.ok((await add()).id > deleted.id);
    for (const id of [deleted.id, 'abc', '1.0', '-1', '9'.repeat(30)]) {
      for (const method of ['GET', 'PUT', 'DELETE']) {
        const { status, body } = await admin.send(method, `${API}/${id}`);
        assert.deepEqual([status, body], [404, { error: 'Testimonial not found' }]);
      }
    }
  });

  const EXPECTED = {
    admin: [200, 200, 200, 201, 200, 200],
    editor: [200, 200, 200, 201, 200, 200],
    author: [200, 404, 403, 403, 403, 403],
    viewer: [200, 404, 403, 403, 403, 403],
    nobody: [200, 404, 401, 401, 401, 401],
  };
  for (const [role, statuses] of Object.entries(EXPECTED)) {
    test(`${role} ${statuses[1] === 200 ? 'can do everything' : 'only reads published ones'}`, async () => {
      const [shown, hidden, client] = [await add(), await add({ isPublished: false }), people[role]];
      const answers = [
        await client.get(`${API}/${shown.id}`),
        await client.get(`${API}/${hidden.id}`),
        await client.get('/admin/testimonials'),
        await client.post(API, SAMPLE),
        await client.put(`${API}/${shown.id}`, { rating: 1 }),
        await client.delete(`${API}/${shown.id}`),
      ];
      assert.deepEqual(
        answers.map(({ status }) => status),
        statuses,
      );
      const sidebar = String((await client.get('/admin')).body);
      assert.equal(sidebar.includes('href="/admin/testimonials"'), statuses[2] === 200);
    });
  }

  test('switching off keeps the table, and uninstalling asks before it drops it', async () => {
    const plugin = '/api/plugins/testimonials';
    await admin.post(`${plugin}/deactivate`);
    assert.deepEqual([(await admin.get(API)).status, (await admin.get('/admin/testimonials')).status], [404, 404]);
    assert.equal((await admin.post(`${plugin}/uninstall`)).status, 400);
    assert.notDeepEqual(await query(database, 'select id from cms_testimonials'), []);

    await admin.post(`${plugin}/uninstall`, { confirm: true });
    await assert.rejects(query(database, 'select id from cms_testimonials'), /no such table|does not exist/);
    await admin.post(`${plugin}/activate`);
    assert.deepEqual(await names(admin), []);
  });
});

describe('The access option of testimonials', () => {
  test('the public can be let submit, without publishing; a rule that throws denies', async () => {
    const access = { create: true, publish: hasRole('admin'), delete: () => Promise.reject(new Error('broken')) };
    const site = await startSite({ database: await newSqlite(), plugins: [testimonials({ access })] });
    const admin = await register(site, 'admin');
    const { id, isPublished } = (await site.nobody.post(API, SAMPLE)).body.data;
    assert.equal(isPublished, 0);
    assert.equal((await site.nobody.post(API, { ...SAMPLE, isPublished: true })).status, 401);
    assert.equal((await admin.put(`${API}/${id}`, { isPublished: true })).body.data.isPublished, 1);
    assert.equal((await admin.delete(`${API}/${id}`)).status, 403);
    assert.match(site.errors[0].message, /testimonials failed.*broken/);
  });

  test('a rule with a wrong name is refused at once', () => {
    assert.throws(() => testimonials({ access: { write: true } }), /access\.write: Unknown field/);
  });
});
