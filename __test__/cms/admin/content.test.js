// The content pages over HTTP, as a browser without script uses them.
import assert from 'node:assert/strict';
import { before, it } from 'node:test';
import { fields, hasRole } from '@webui/cms';
import { describeOnBoth } from '../support/databases.js';
import { registerPeople, startSite } from '../support/site.js';

const admins = hasRole('admin');
const posts = {
  slug: 'posts',
  listFields: ['secret', 'related', 'createdAt'],
  fields: {
    title: fields.text({ required: true }),
    secret: fields.text({ access: { read: admins, create: admins } }),
    fixed: fields.text({ access: { update: admins } }),
    related: fields.reference({ collection: 'posts' }),
    owner: fields.reference({ collection: 'users' }),
    series: fields.array({ items: fields.reference({ collection: 'posts' }) }),
  },
};
const closed = { slug: 'closed', displayName: 'Boardroom', fields: {}, access: { read: admins, create: admins } };

describeOnBoth('The content pages', (newDatabase) => {
  let site;
  let people;
  let asAdmin;
  const statements = [];
  const html = { accept: 'text/html' };
  const buttonsOf = ({ body }) => [...body.matchAll(/name="_action" value="(\w+)"/g)].map(([, value]) => value);
  const editorOf = (who, { id }) => people[who].get(`/admin/content/${id}/edit`, html);
  async function post(who, path, entries) {
    const headers = { ...html, authorization: `Bearer ${people[who].token}` };
    const response = await fetch(site.url + path, {
      method: 'POST',
      headers,
      body: new URLSearchParams(entries),
      redirect: 'manual',
    });
    return { status: response.status, headers: response.headers, body: await response.text() };
  }
  before(async () => {
    const adminAccessControl = (ctx) => ctx.get('user').username !== 'barred';
    const onQuery = (sql) => statements.push(sql);
    site = await startSite({
      database: await newDatabase(),
      collections: [posts, closed],
      adminAccessControl,
      onQuery,
    });
    people = await registerPeople(site, { editor: 'editor', author: 'author', viewer: 'viewer', barred: 'editor' });
    asAdmin = site.cms.as(people.admin.user);
  });

  it('send a visitor to the login page, and refuse whom adminAccessControl refuses', async () => {
    for (const path of ['/admin', '/admin/content?collection=posts', '/admin/media', '/admin/anything']) {
      assert.match((await site.nobody.get(path, html)).headers.get('location'), /^\/auth\/login\?redirect=/);
      const { status, body } = await people.barred.get(path, html);
      assert.deepEqual([status, body.includes('do not have access')], [403, true]);
    }
    assert.equal((await people.admin.get('/admin/anything', html)).status, 404);
    assert.equal((await site.nobody.get('/admin/assets/admin.css')).status, 200);
  });

  it('show nothing that the API would hide', async () => {
    const draft = await asAdmin.create(posts, { title: 'Hidden draft' });
    const open = await asAdmin.create(
      posts,
      { title: 'Open', secret: 'Hidden value', related: draft.id },
      { status: 'published' },
    );
    const paths = [
      '',
      '/content',
      '/content?collection=posts',
      '/content/new?collection=posts',
      '/content/choices?target=posts',
    ];
    paths.push(`/content/${open.id}/edit`, `/content/${draft.id}/edit`, '/content?collection=closed');
    const seenBy = async (who) =>
      JSON.stringify(await Promise.all(paths.map((path) => people[who].get(`/admin${path}`, html))));
    for (const hidden of [/Hidden draft/, /Hidden value/, /Boardroom/, />\s*Secret/]) {
      assert.match(await seenBy('admin'), hidden);
      for (const who of ['author', 'viewer']) assert.doesNotMatch(await seenBy(who), hidden);
    }
    const offered = async (who) =>
      (await people[who].get('/admin/content/choices?target=users&q=VIEW')).body.data.length;
    assert.deepEqual([await offered('admin'), await offered('author')], [1, 0]);
  });

  it('offer each role only its own buttons', async () => {
    const own = await site.cms.as(people.author.user).create(posts, { title: 'a' });
    assert.deepEqual(buttonsOf(await editorOf('admin', own)), ['save', 'published', 'review', 'scheduled', 'delete']);
    assert.deepEqual(buttonsOf(await editorOf('editor', own)), ['save', 'published', 'review', 'scheduled']);
    assert.deepEqual(buttonsOf(await editorOf('author', own)), ['save', 'review']);
    await asAdmin.publish(own.id);
    for (const who of ['author', 'viewer']) {
      assert.deepEqual(buttonsOf(await editorOf(who, own)), []);
      assert.deepEqual(buttonsOf(await people[who].get('/admin/content?collection=posts', html)), []);
      assert.equal((await post(who, `/admin/content/${own.id}/edit`, { _version: 2, 'data.title': 'b' })).status, 403);
      assert.equal((await post(who, `/admin/content/${own.id}/edit`, { _version: 2, _action: 'delete' })).status, 403);
    }
    assert.equal((await people.viewer.get('/admin/content/new?collection=posts', html)).status, 403);
    assert.equal((await people.viewer.get('/admin/media', html)).status, 403);
  });

  it('lock a field that cannot be written, and keep its value and those of hidden ones', async () => {
    const doc = await asAdmin.create(posts, { title: 'a', secret: 'b', fixed: 'c' });
    assert.match((await editorOf('editor', doc)).body, /name="data.fixed"[^>]*disabled/);
    const sent = { _version: 1, 'data.title': 'new', 'data.secret': '', 'data.fixed': 'x' };
    assert.equal((await post('editor', `/admin/content/${doc.id}/edit`, sent)).status, 303);
    assert.deepEqual((await asAdmin.findById(doc.id)).data, { title: 'new', secret: 'b', fixed: 'c' });
  });

  it('schedule, and keep the input when the time is wrong', async () => {
    const sent = { _action: 'scheduled', 'data.title': 'Later' };
    const refused = await post('editor', '/admin/content/new?collection=posts', {
      ...sent,
      _publishAt: '2001-01-01T10:00',
    });
    assert.equal(refused.status, 400);
    assert.match(refused.body, /value="Later".*Must be in the future/s);
    await post('editor', '/admin/content/new?collection=posts', { ...sent, _publishAt: '2999-01-01T10:00' });
    assert.equal((await asAdmin.findOne(posts, { where: { title: 'Later' } })).publishAt, '2999-01-01T10:00:00.000Z');
  });

  it('apply an action to the selected documents that allow it, and say how many did', async () => {
    const docs = [
      await asAdmin.create(posts, { title: 'a' }),
      await site.cms.as(people.editor.user).create(posts, { title: 'b' }),
    ];
    const { headers } = await post('editor', '/admin/content/bulk?collection=posts', [
      ['_action', 'delete'],
      ...docs.map(({ id }) => ['ids', id]),
    ]);
    assert.match(decodeURIComponent(headers.get('set-cookie')), /warning 1 of 2 deleted/);
    assert.deepEqual(await Promise.all(docs.map(async ({ id }) => Boolean(await asAdmin.findById(id)))), [true, false]);
  });

  it('look for scheduled documents that are due once, and only on a page that shows content', async () => {
    async function looksOn(path) {
      statements.length = 0;
      await people.admin.get(path, html);
      return statements.filter((sql) => sql.includes("status = 'scheduled'")).length;
    }
    assert.equal(await looksOn('/admin'), 1);
    assert.equal(await looksOn('/admin/content?collection=posts'), 1);
    assert.equal(await looksOn('/admin/users'), 0);
  });

  it('offer each item of a list of references the first 50 documents and its own, by name', async () => {
    const series = [];
    for (let count = 0; count < 53; count++) series.push((await asAdmin.create(posts, { title: `Part ${count}` })).id);
    const { body } = await editorOf('admin', await asAdmin.create(posts, { title: 'Series', series }));
    const [first] = /<select[^>]*name="data\.series\.0".*?<\/select>/s.exec(body);
    assert.match(first, /selected[^>]*>Part 0</);
    assert.equal(first.match(/<option value="\w/g).length, 51);
  });

  it('show what a field held under an earlier type, whatever keys that has', async () => {
    const shapeOf = (field) => ({ fields: { held: field }, listFields: ['held'] });
    await people.admin.post('/api/collections', { name: 'retyped', ...shapeOf(fields.json()) });
    const doc = await asAdmin.create('retyped', { held: { toString: 'odd' } });
    for (const field of [fields.json(), fields.datetime(), fields.select({ options: ['a'] })]) {
      assert.equal((await people.admin.put('/api/collections/retyped', shapeOf(field))).status, 200);
      assert.match((await people.admin.get('/admin/content?collection=retyped', html)).body, /toString.+odd/);
      assert.match((await editorOf('admin', doc)).body, /toString.+odd/);
    }
    const { body } = await people.admin.put('/api/collections/retyped', shapeOf({ type: { toString: 'odd' } }));
    assert.match(body.errors['fields.held.type'], /^Must be one of/);
  });

  it('answer odd addresses without failing', async () => {
    const searches = ['page=-1', 'page=1e9', 'page=99', 'limit=x', 'sort=nope', 'status=x', 'q=%00', 'sort=-title'];
    const paths = searches.map((search) => `/admin/content?collection=posts&${search}`);
    paths.push(
      '/admin/content?collection=%00',
      '/admin/content/%00/edit',
      '/admin/media/%00',
      '/admin/media?q=%00&accept=x',
    );
    for (const path of paths) assert.ok((await people.admin.get(path, html)).status < 500, path);
    assert.deepEqual(site.errors, []);
  });
});
