import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { after, before, describe, test } from 'node:test';
import { needsChromium, useChromium } from '../support/chromium.js';
import { fromRoot, needsWasm } from './support/tools.js';

describe('the playground', { skip: needsChromium.skip || needsWasm.skip }, () => {
  const openTab = useChromium();
  let server;
  let address;
  before(async () => {
    const options = { cwd: fromRoot(''), env: { ...process.env, PORT: '0' }, stdio: ['ignore', 'pipe', 'inherit'] };
    server = spawn(process.execPath, ['--import=tsx', 'scripts/playground.ts'], options);
    const [line] = await once(createInterface(server.stdout), 'line');
    address = line.slice(line.indexOf('http://'));
  });
  after(() => server?.kill());

  async function visit(t, url = address, options = {}) {
    const tab = await openTab(t, options);
    tab.page.setDefaultTimeout(30_000);
    await tab.page.goto(url);
    await tab.page.locator('#status', { hasText: 'bytes' }).waitFor();
    return { ...tab, preview: tab.page.frameLocator('#preview') };
  }

  async function retype(page, file, text) {
    await page.getByRole('tab', { name: file }).click();
    await page.getByRole('textbox', { name: file }).press('ControlOrMeta+a');
    await page.keyboard.insertText(text);
  }

  test('typing changes the preview and the HTML, and the link carries the files', async (t) => {
    const { page, preview, problems } = await visit(t);
    await retype(page, 'state.json', '{"who": "Zoë & co"}');
    await page.getByLabel('New file').fill('a-note.html');
    await page.keyboard.press('Enter');
    await page.keyboard.type('<p>Hi {{who}}!');
    await retype(page, 'index.html', '<a-note></a-note>');
    await preview.getByText('Hi Zoë & co!').waitFor();
    await page.getByRole('tab', { name: 'HTML', exact: true }).click();
    assert.match(await page.getByRole('textbox', { name: 'HTML', exact: true }).innerText(), /Hi Zoë &amp; co!/);

    await page.getByRole('button', { name: 'Copy link' }).click();
    await page.locator('#share', { hasNotText: 'Copy link' }).waitFor();
    const shared = await visit(t, page.url());
    assert.equal(await shared.preview.getByText('Hi Zoë & co!').count(), 1);
    assert.deepEqual(problems, []);
  });

  test('a problem is underlined at its place, and its entry leads there', async (t) => {
    const { page } = await visit(t);
    await retype(page, 'tea-card.html', '<p>\n😀 <for each="a in b"> and so on');
    assert.equal(await underlined(page), '<for each="a in b">');
    await page.getByRole('tab', { name: 'index.html' }).click();
    await page.getByRole('button', { name: 'unclosed-directive · tea-card.html:2:3' }).click();
    assert.match(await page.locator('#files [aria-selected=true]').innerText(), /tea-card.html/);

    await retype(page, 'tea-card.html', 'mended');
    await retype(page, 'state.json', '{\n  "a": ?\n}');
    await page.getByRole('button', { name: 'invalid-state · state.json:2:8' }).waitFor();
    assert.equal(await underlined(page), '?');
  });

  test('a script in the preview cannot reach the playground', async (t) => {
    const { page, preview } = await visit(t);
    const script = 'try { parent.document.title } catch (error) { document.body.append(error.name) }';
    await retype(page, 'index.html', `<body><script>${script}</script></body>`);
    assert.equal(await preview.locator('body', { hasText: 'Error' }).innerText(), 'SecurityError');
  });

  test('every sample renders and fits a phone, and a broken link opens the first', async (t) => {
    const { page, preview, problems } = await visit(t, `${address}#cut-short`, {
      viewport: { width: 360, height: 740 },
    });
    const texts = { Handlebars: '2 × Sencha', Routes: 'User 7', Escaping: 'Tea is <em>', Components: 'Sold out' };
    await preview.getByText(texts.Components).waitFor();
    assert.equal(await page.locator('#samples option:not([hidden])').count(), Object.keys(texts).length);
    for (const [name, text] of Object.entries(texts)) {
      await page.getByLabel('Sample').selectOption(name);
      await preview.getByText(text).waitFor();
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    }
    assert.deepEqual(problems, []);
  });
});

async function underlined(page) {
  const marks = page.locator('.cm-lintRange-error');
  await marks.first().waitFor();
  return (await marks.allTextContents()).join('');
}
