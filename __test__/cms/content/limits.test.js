import assert from 'node:assert/strict';
import { before, describe, it } from 'node:test';
import { defineUserProfile, fields, renderForm, renderMarkdown } from '@webui/cms';
import { newSqlite } from '../support/databases.js';
import { register, startSite } from '../support/site.js';

/** It takes twice as long for each letter of a text that nearly matches. */
const WORDS = '^(\\w+\\s?)+$';
const NEARLY = `${'a'.repeat(60)}!`;

const notes = {
  slug: 'notes',
  fields: {
    tags: fields.array({ items: fields.text({ pattern: WORDS }) }),
    html: fields.richtext(),
    markdown: fields.markdown(),
    sections: fields.array({
      items: fields.object({ fields: { html: fields.richtext(), markdown: fields.markdown() } }),
    }),
    text: fields.textarea(),
    related: fields.array({ items: fields.reference({ collection: 'notes' }) }),
  },
};
const userProfile = defineUserProfile({ fields: [{ name: 'team', type: 'text', validation: { pattern: WORDS } }] });

describe('Input that would hold up the server', () => {
  let site;
  let admin;
  before(async () => {
    site = await startSite({ database: await newSqlite(), collections: [notes], userProfile });
    admin = await register(site, 'admin');
  });
  const create = (data) => admin.post('/admin/content', { collection: 'notes', data });

  it('is refused where a pattern cannot decide in time', async () => {
    const { body } = await create({ tags: ['two words', ...Array(999).fill(NEARLY)] });
    assert.deepEqual(body.errors, { 'tags.1': `Must match the pattern ${WORDS}` });
    const profile = await admin.put(`/api/user-profiles/${admin.user.id}`, { customData: { team: NEARLY } });
    assert.deepEqual(profile.body.errors, { team: `Must match ${WORDS}` });
  });

  it('is refused where rich text has too many elements, or repeats an open link', async () => {
    assert.match((await create({ html: '<br>'.repeat(50_001) })).body.errors.html, /50000 elements/);
    const html = `<p><a href="/${'a'.repeat(20_000)}">${'<p>a'.repeat(100)}`;
    assert.match((await create({ html })).body.errors.html, /1 MiB of attributes/);
  });

  it('is refused where Markdown would become a huge page, and is rendered as text', async () => {
    const table = `${'|a'.repeat(250)}\n${'|-'.repeat(250)}\n${'a\n'.repeat(250)}`;
    const links = `[a]: /${'a'.repeat(20_000)}\n\n${'[a] '.repeat(100)}`;
    for (const markdown of [table, links, '['.repeat(50_001)]) {
      assert.match((await create({ markdown })).body.errors.markdown, /^Must not have over/);
    }
    assert.equal(renderMarkdown(`${links}<b>`), `<pre>${links}&lt;b&gt;</pre>\n`);
    assert.equal((await admin.post('/admin/markdown', { text: { toString: 1 } })).status, 400);
  });

  it('is refused where Markdown is over 100,000 characters long', async () => {
    const longest = 'word '.repeat(20_000);
    assert.equal((await create({ markdown: longest })).status, 201);
    assert.match((await create({ markdown: `${longest}s` })).body.errors.markdown, /100000 characters of Markdown/);
    assert.match(renderMarkdown(`${longest}s`), /^<pre>word/);
  });

  it('is refused where quotations make the parser read the same lines again and again', async () => {
    for (const markdown of ['> # a\nb\n'.repeat(1000), `${'>'.repeat(90)}a\n${'b\n'.repeat(10_000)}`]) {
      assert.match((await create({ markdown })).body.errors.markdown, /1 MiB of quotations/);
    }
    for (const markdown of ['> > Said\n> Answered\n\n'.repeat(2000), '- Item\n  > Said\n'.repeat(2000)]) {
      assert.equal((await create({ markdown })).status, 201);
    }
  });

  it('is refused where the items of a list pass a limit on markup together', async () => {
    const markdown = 'word '.repeat(12_000);
    const long = await create({ sections: [{ markdown }, { markdown }] });
    assert.deepEqual(Object.keys(long.body.errors), ['sections.1.markdown']);
    const html = `<p><a href="/${'a'.repeat(20_000)}">${'<p>a'.repeat(30)}`;
    const repeating = await create({ sections: [{ html }, { html }] });
    assert.match(repeating.body.errors['sections.1.html'], /1 MiB of attributes/);
  });

  it('is shown in a form as text, once its rich text has passed a limit together', () => {
    const value = `<p><a href="/${'a'.repeat(20_000)}">${'<p>a'.repeat(30)}`;
    const form = renderForm({ fields: ['a', 'b'].map((name) => ({ name, type: 'richtext', readonly: true, value })) });
    assert.deepEqual(form.match(/(<|&lt;)p(?=>|&gt;)/g), [...Array(31).fill('<p'), ...Array(31).fill('&lt;p')]);
  });

  it('is refused where a form has too many fields, or too much text', async () => {
    const long = new FormData();
    long.set('text', 'a'.repeat(2 << 20));
    const headers = { authorization: `Bearer ${admin.token}` };
    for (const [body, cause] of [
      [new URLSearchParams('a=&'.repeat(20_002)), /20000 fields/],
      [long, /1 MiB/],
    ]) {
      const response = await fetch(`${site.url}/admin/markdown`, { method: 'POST', headers, body });
      assert.equal(response.status, 413);
      assert.match((await response.json()).error, cause);
    }
  });

  it('is refused where expanding references would repeat a large document', async () => {
    const large = (await create({ text: 'a'.repeat(100_000) })).body.data;
    const { id } = (await create({ related: Array(1000).fill(large.id) })).body.data;
    assert.match((await admin.get(`/api/content/${id}?expand=related`)).body.errors.expand, /32 MiB/);
  });
});
