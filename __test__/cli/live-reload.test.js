// `webui serve --watch`, in a browser.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { describe, test } from 'node:test';
import { needsChromium, useChromium } from '../support/chromium.js';
import { project } from './support/command.js';

const pageOf = (body) => `<!doctype html><html><head><title>Tea</title></head><body>\n${body}\n</body></html>`;
const app = { 'views/index.html': pageOf('<h2>One {{name}}</h2>'), 'state.json': '{"name":"Ada"}', 'public/a.css': '' };
const broken = pageOf('<for each="a in b"><img src=x onerror="window.ran = true">');

describe('live reload', needsChromium, () => {
  const openTab = useChromium();

  async function open(t, files) {
    const { serve, at } = project(t, files);
    const { url } = await serve('views --watch --state state.json --servedir public');
    const { page, problems } = await openTab(t);
    await page.goto(url);
    const save = (file, text) => writeFileSync(at(file), text);
    return { page, problems, save, shows: (text) => page.getByText(text).waitFor() };
  }

  test('an edit reloads the page, a broken one shows its diagnostic, and the next save recovers', async (t) => {
    const { page, problems, save, shows } = await open(t, app);
    save('views/index.html', pageOf('<h2>Two {{name}}</h2>'));
    await shows('Two Ada');

    save('views/index.html', broken);
    await shows('<for> is never closed');
    assert.match(await page.getByRole('alert').innerText(), /index\.html:2:1.*<img src=x onerror.*help:/s);
    assert.equal(await page.evaluate(() => window.ran), undefined);
    await page.keyboard.press('Escape');
    await page.getByRole('alert').waitFor({ state: 'hidden' });
    await shows('Two Ada');

    save('views/index.html', pageOf('<h2>Three {{name}}</h2>'));
    await shows('Three Ada');
    assert.equal(await page.locator('webui-overlay').count(), 0);
    assert.deepEqual(
      problems.filter((text) => !text.includes('404')),
      [],
    );
  });

  test('an app that is broken from the start shows each diagnostic in turn, until it is mended', async (t) => {
    const { page, save, shows } = await open(t, { ...app, 'views/index.html': broken });
    await shows('<for> is never closed');
    save('views/index.html', '{{name');
    await shows('unclosed-binding');
    assert.equal(await page.getByRole('alert').count(), 1);
    save('views/index.html', app['views/index.html']);
    await shows('One Ada');
  });

  test('more pages than the browser has connections all load, and all reload', async (t) => {
    const { page, save } = await open(t, { ...app, 'public/frames.html': '<body></body>' });
    await page.goto(`${page.url()}frames.html`);
    for (let count = 1; count <= 7; count++) {
      await page.evaluate(() => document.body.insertAdjacentHTML('beforeend', '<iframe src="/"></iframe>'));
      await page.frameLocator('iframe:last-child').getByText('One Ada').waitFor();
    }
    save('views/index.html', pageOf('<h2>Two {{name}}</h2>'));
    const frames = page.mainFrame().childFrames();
    const headings = await Promise.all(frames.map((frame) => frame.getByText('Two').textContent()));
    assert.deepEqual(headings, Array(7).fill('Two Ada'));
  });

  test('the state and the served files reload it too', async (t) => {
    const { page, save, shows } = await open(t, app);
    save('state.json', '{"name":');
    await shows('invalid-state');
    save('state.json', '{"name":"Grace"}');
    await shows('One Grace');
    await Promise.all([page.waitForEvent('load'), save('public/a.css', 'b{}')]);
  });
});
