// Component styles in a real browser, under each strategy and a nonce-only Content Security Policy.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { needsChromium, useChromium } from '../support/chromium.js';
import { changeTo, fastPlugins, hydrate, visit } from '../support/fast.js';
import { documentOf, serveSite } from '../support/sites.js';
import { deferred } from '../support/waiting.js';

const [teal, navy, black] = ['rgb(0, 128, 128)', 'rgb(0, 0, 128)', 'rgb(0, 0, 0)'];
const components = {
  'x-card.html': '<h2>Card</h2><slot><u>Empty</u></slot>',
  'x-card.css': '@media screen{h2{color:teal}}',
  'x-panel.html': '<h3>Panel</h3><x-card></x-card>',
  'x-panel.css': 'h3 { color: navy }',
};

const coloursOf = (page, selector) =>
  page.locator(selector).evaluateAll((elements) => elements.map((element) => getComputedStyle(element).color));

describe('in Chromium, under a nonce-only Content Security Policy', needsChromium, () => {
  const openTab = useChromium();

  /** Opens a page, and settles its `slow` and `broken` values once its fallback shows. */
  async function open(t, body, { plugin, files, path = '', ...buildOptions }) {
    const { page, problems } = await openTab(t);
    const [slow, broken] = [deferred(), deferred()];
    const site = await serveSite(t, {
      files: { 'index.html': documentOf(body), ...components, ...files },
      state: { slow: slow.promise, broken: broken.promise },
      buildOptions,
      options: { plugin },
    });
    await page.goto(site.url + path, { waitUntil: 'commit' });
    if (body.includes('<fallback>')) await page.locator('.loading').waitFor();
    slow.resolve('done');
    broken.promise.catch(() => {});
    broken.reject(new Error('failed'));
    await page.waitForLoadState('load');
    return { page, problems, site };
  }

  for (const css of ['link', 'style', 'module']) {
    for (const plugin of [undefined, 'webui', 'fast-v3']) {
      describe(`with css: '${css}' and ${plugin ?? 'no plugin'}`, () => {
        test('every instance is styled, and nothing outside it', async (t) => {
          const body = '<h2>Page</h2><x-card></x-card><x-panel></x-panel><x-card>Child</x-card>';
          const { page, problems } = await open(t, body, { css, plugin });
          assert.deepEqual(await coloursOf(page, 'h2'), [black, teal, teal, teal]);
          assert.deepEqual(await coloursOf(page, 'h3'), [navy]);
          assert.equal(await page.locator('u').first().isVisible(), true, 'the style must not fill the slot');
          assert.deepEqual(problems, []);
        });

        test('a style outlives the fallback that first used it', async (t) => {
          const fallback = '<fallback><x-card class="loading"></x-card></fallback>';
          const body = `<boundary>{{slow}}<x-panel></x-panel>${fallback}</boundary><x-card></x-card>`;
          const { page, problems } = await open(t, body, { css, plugin });
          assert.deepEqual([await coloursOf(page, 'h2'), problems], [[teal, teal], []]);
          assert.deepEqual(await coloursOf(page, 'h3'), [navy]);
        });

        test('a style outlives content that a catch discarded', async (t) => {
          const content = '<x-panel></x-panel>{{broken}}';
          const late = `<boundary>${content}<fallback><p class="loading">Wait</p></fallback><catch></catch></boundary>`;
          const body = `${late}<boundary>${content}<catch><x-card></x-card></catch></boundary><x-panel></x-panel>`;
          const { page, problems } = await open(t, body, { css, plugin });
          assert.deepEqual([await coloursOf(page, 'h2'), problems], [[teal, teal], []]);
          assert.deepEqual(await coloursOf(page, 'h3'), [navy]);
        });
      });
    }

    test(`with css: '${css}', a level from a partial response is styled by the route that was left`, async (t) => {
      const body = '<route path="a" component="x-card" /><route path="b" component="x-panel" />';
      const { page, problems, site } = await open(t, body, { css, plugin: 'webui', path: 'a' });
      const inventory = await page.locator('meta[name=webui-inventory]').getAttribute('content');
      await page.evaluate(
        async ({ templateStyles, html }) => {
          document.head.insertAdjacentHTML('beforeend', templateStyles.join(''));
          document.body.setHTMLUnsafe(html);
          const links = (root) =>
            [...root.querySelectorAll('*')].flatMap((it) => (it.shadowRoot ? links(it.shadowRoot) : it));
          const loading = links(document.body).filter((it) => it.localName === 'link' && !it.sheet);
          await Promise.all(loading.map((link) => new Promise((onload) => Object.assign(link, { onload }))));
        },
        await site.partial({ requestPath: '/b', from: '/a', inventory }),
      );
      assert.deepEqual([await coloursOf(page, 'h2, h3'), problems], [[navy, teal], []]);
    });

    test(`with css: '${css}' and light DOM, a style applies inside its tag alone`, async (t) => {
      const { page, problems } = await open(t, '<h2>Page</h2><x-panel></x-panel>', { css, dom: 'light' });
      assert.deepEqual([await coloursOf(page, 'h2'), problems], [[black, teal], []]);
    });

    for (const plugin of fastPlugins) {
      test(`with css: '${css}', a component that ${plugin} creates in the browser is styled`, async (t) => {
        const { page, problems } = await openTab(t);
        const app = '<button id="change" @click="{change()}">Go</button><if condition="open"><x-panel></x-panel></if>';
        const files = { ...components, 'x-app.html': app, 'x-app.css': 'button { color: navy }' };
        await visit(t, page, { files, state: { open: false }, plugin, buildOptions: { css } });
        assert.deepEqual(await hydrate(page), []);
        await changeTo(page, { open: true });
        await page.waitForFunction(
          ([h2, colour]) => getComputedStyle(h2).color === colour,
          [await page.locator('h2').elementHandle(), teal],
        );
        assert.deepEqual([await coloursOf(page, 'button'), problems], [[navy], []]);
      });
    }
  }
});
