// Which clicks the router takes, and where the scroll position and the focus go.
import assert from 'node:assert/strict';
import { describe } from 'node:test';
import { needsChromium, useChromium } from '../support/chromium.js';
import { focusOf, follow, navigate, textsOf, traverse } from './support/routed-site.js';
import { scenarios } from './support/scenarios.js';

const scrollOf = (page) => page.evaluate('scrollY');
const isAtEnd = (page) => page.waitForFunction(() => Math.abs(deep('#end')[0].getBoundingClientRect().top) < 1);

describe('in Chromium, under a nonce-only Content Security Policy', needsChromium, () => {
  const openTab = useChromium();
  const scenario = scenarios(openTab, { options: { plugin: 'webui' } });

  for (const [name, options] of Object.entries({ 'client templates': { plugin: 'webui' }, 'no plugin': {} })) {
    scenario(`back and forward restore the scroll position and the focus, with ${name}`, { options }, async (page) => {
      await page.evaluate(() => scrollTo(0, 1800));
      await follow(page, 'far');
      assert.deepEqual([await scrollOf(page), await focusOf(page)], [0, 'User 3']);
      await page.focus('#to-posts');
      await traverse(page, -1);
      assert.deepEqual([await scrollOf(page), await focusOf(page)], [1800, 'to-far']);
      await traverse(page, 1);
      assert.deepEqual([await scrollOf(page), await focusOf(page)], [0, 'to-posts']);
    });
  }

  scenario('an entry that is passed before it is shown keeps its position', async (page, site) => {
    await page.evaluate(() => scrollTo(0, 1800));
    await follow(page, 'far');
    const held = site.hold('/');
    await page.evaluate(() => history.back());
    await held;
    await page.goForward();
    await traverse(page, -1);
    assert.equal(await scrollOf(page), 1800);
  });

  scenario('a hash link scrolls, into a shadow root too, with no request', async (page, { requests }) => {
    await page.evaluate(() => scrollTo(0, 20));
    await page.click('#to-end');
    await isAtEnd(page);
    await page.goBack();
    await page.waitForFunction(() => scrollY === 20);
    await page.goForward();
    await isAtEnd(page);
    await page.click('#to-end');
    await isAtEnd(page);
    await navigate(page, '#');
    await page.waitForFunction(() => scrollY === 0);
    assert.deepEqual(requests, []);
  });

  const light = { options: { plugin: 'webui', dom: 'light' } };
  scenario('back from a hash that the browser scrolled to restores the position', light, async (page) => {
    await page.evaluate(() => scrollTo(0, 20));
    await page.click('#to-end');
    await isAtEnd(page);
    await page.goBack();
    await page.waitForFunction(() => scrollY === 20);
  });

  scenario('a page that is loaded or navigated to with a hash starts there', { path: '/#end' }, async (page) => {
    await isAtEnd(page);
    await follow(page, 1);
    await navigate(page, '/#end');
    await isAtEnd(page);
  });

  scenario('`replace` adds no entry, and leaves the focus alone', { path: '/users/1' }, async (page) => {
    const length = await page.evaluate('history.length');
    await page.focus('#to-2');
    await navigate(page, '/users/1/posts?sort=a', { replace: true });
    assert.deepEqual(await textsOf(page), ['User 1', 'Posts by a']);
    assert.deepEqual([await page.evaluate('history.length'), await focusOf(page)], [length, 'to-2']);
  });

  scenario('of two rapid navigations, the later is shown', async (page, site) => {
    const length = await page.evaluate('history.length');
    const held = site.hold('/users/1');
    await page.evaluate(() => {
      window.first = Router.navigate('/users/1');
    });
    const release = await held;
    await follow(page, 2);
    release();
    await page.evaluate('first');
    assert.deepEqual(await textsOf(page), ['User 2', 'Summary']);
    assert.deepEqual(await page.evaluate('[navigations, history.length]'), [1, length + 1]);
  });

  scenario('modified clicks, and links that lead or open elsewhere, are left to the browser', async (page) => {
    const taken = await page.evaluate(() => {
      let wasTaken;
      addEventListener('click', (event) => {
        wasTaken = event.defaultPrevented;
        event.preventDefault();
      });
      const click = (attributes, init) => {
        const link = document.body.appendChild(document.createElement('a'));
        for (const pair of Object.entries({ href: '/users/1', ...attributes })) link.setAttribute(...pair);
        link.dispatchEvent(new MouseEvent('click', { bubbles: true, cancelable: true, ...init }));
        return wasTaken;
      };
      const inits = [{ ctrlKey: true }, { metaKey: true }, { shiftKey: true }, { altKey: true }, { button: 1 }];
      const others = [{ target: '_blank' }, { download: '' }, { rel: 'external' }, { 'data-router': 'off' }];
      const hrefs = ['https://example.invalid/', 'mailto:a@example.invalid', 'http://'].map((href) => ({ href }));
      return [...inits.map((init) => click({}, init)), ...[...others, ...hrefs].map((each) => click(each)), click({})];
    });
    assert.deepEqual(taken, [...Array(12).fill(false), true]);
  });

  const accented = { mount: '/caf%C3%A9', code: "Router.start({ base: '/café' })" };
  scenario('`base` need not be percent-encoded', accented, async (page, site) => {
    await follow(page, 1);
    assert.deepEqual(site.requests, ['json /users/1']);
  });

  scenario('a path outside the mount prefix is a full load', { mount: '/shop' }, async (page) => {
    await page.evaluate(() => void Router.navigate('/outside'));
    await page.getByText('Outside').waitFor();
  });

  scenario('navigate refuses a script URL', async (page) => {
    await assert.rejects(navigate(page, 'javascript:void 0'), /cannot navigate to a javascript: URL/);
  });
});
