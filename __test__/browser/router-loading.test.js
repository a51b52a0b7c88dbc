// What the router loads, and when: state, styles, cached responses and the code of components.
import assert from 'node:assert/strict';
import { describe } from 'node:test';
import { needsChromium, useChromium } from '../support/chromium.js';
import { colorOf, follow, navigated, textsOf } from './support/routed-site.js';
import { scenarios } from './support/scenarios.js';

describe('in Chromium, under a nonce-only Content Security Policy', needsChromium, () => {
  const scenario = scenarios(useChromium(), { options: { plugin: 'webui', css: 'module' } });

  scenario('a level that stays follows the new state', async (page) => {
    await follow(page, 'report');
    assert.deepEqual(await textsOf(page, 'i'), ['2']);
  });

  const ownAccessor = `(class extends WebUIElement {
    #served; get served() { return '#' + this.#served; } set served(value) { this.#served = value; }
  }).define('app-shell'); Router.start()`;
  scenario("a class's own setter gets the new state", { code: ownAccessor }, async (page) => {
    await follow(page, 'report');
    assert.deepEqual(await textsOf(page, 'i'), ['#2']);
  });

  scenario('module styles are in <head> before the templates run, in one script', async (page) => {
    await page.waitForFunction(() => __webui_templates['wait-note']);
    await page.evaluate(() => {
      window.added = [];
      const note = ({ addedNodes }) => added.push(...[...addedNodes].map((node) => node.localName));
      new MutationObserver((records) => records.forEach(note)).observe(document.head, { childList: true });
    });
    await follow(page, 1);
    assert.deepEqual(await page.evaluate('added'), ['style', 'script']);
  });

  scenario('a response with cache tags is used again until one is invalidated', async (page, { requests }) => {
    for (const id of [1, 2, 'home', 1, 2, 'home']) await follow(page, id);
    assert.deepEqual(requests.splice(0), ['json /users/1', 'json /users/2', 'json /', 'json /']);
    await page.evaluate(() => Router.invalidate('user:2'));
    for (const id of [1, 2]) await follow(page, id);
    assert.deepEqual(requests.splice(0), ['json /users/2']);
    await page.evaluate(() => Router.invalidate());
    for (const id of [1, 1]) await follow(page, id);
    assert.deepEqual(requests, ['json /users/1', 'json /users/1']);
  });

  scenario("a POST forgets the tags that its route's `invalidates` names", async (page, { requests }) => {
    for (const id of [2, 1]) await follow(page, id);
    await page.fill('[name=name]', 'Al');
    await navigated(page, () => page.click('button'));
    requests.length = 0;
    for (const id of [2, 1]) await follow(page, id);
    assert.deepEqual([requests, await textsOf(page, 'b')], [['json /users/1'], ['Al']]);
  });

  const withLoaders = `window.loads = []; Router.start({ loaders: {
    'home-page': () => loads.push('home'),
    'help-dialog': () => loads.push('help'),
    'user-page': async () => {
      loads.push('user');
      await new Promise((resolve) => { window.finish = resolve; });
      (class extends WebUIElement { isMine = true }).define('user-page');
    },
  } })`;
  scenario('a loader runs once, before its route is first shown', { code: withLoaders }, async (page) => {
    await page.click('#to-1');
    await page.waitForFunction(() => window.finish);
    assert.deepEqual(await textsOf(page), ['Home']);
    await navigated(page, () => page.evaluate('finish()'));
    await follow(page, 2);
    assert.deepEqual(await page.evaluate("[loads, deep('user-page')[0].isMine]"), [['home', 'user'], true]);
  });

  for (const mount of ['', '/shop']) {
    const title = `ensureLoaded brings a component from outside the routes of ${mount}/`;
    scenario(title, { code: withLoaders, mount }, async (page) => {
      await page.evaluate(async () => {
        const add = () => deep('nav')[0].append(document.createElement('help-dialog'));
        add();
        await Promise.all([Router.ensureLoaded('help-dialog'), Router.ensureLoaded('help-dialog')]);
        add();
      });
      assert.deepEqual(
        [await textsOf(page, 'h3'), await page.evaluate('loads')],
        [
          ['Help', 'Help'],
          ['home', 'help'],
        ],
      );
      assert.deepEqual(
        [await colorOf(page, 'h3 >> nth=0'), await colorOf(page, 'h3 >> nth=1')],
        Array(2).fill('rgb(4, 5, 6)'),
      );
    });
  }
});
