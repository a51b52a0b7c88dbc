// The router shows new levels, from client templates or from the server's HTML.
import assert from 'node:assert/strict';
import { describe } from 'node:test';
import { needsChromium, useChromium } from '../support/chromium.js';
import { colorOf, follow, navigate, navigated, textsOf, traverse } from './support/routed-site.js';
import { scenarios } from './support/scenarios.js';

const byServer = "Router.start({ render: 'server' })";
const sites = {
  'by client templates': { options: { plugin: 'webui' } },
  'by client templates, with module styles': { options: { plugin: 'webui', css: 'module' } },
  'by client templates, in the light DOM': { options: { plugin: 'webui', dom: 'light' } },
  'by client templates, under a mount prefix': { options: { plugin: 'webui', css: 'link' }, mount: '/shop' },
  'by the server': { options: { plugin: 'webui' }, code: byServer },
  'by the server, with no plugin': { options: {} },
  'by the server, with no plugin, module styles and a mount prefix': { options: { css: 'module' }, mount: '/shop' },
};

const mark = (page) =>
  page.evaluate(() => deep('nav, h1, h2').map((node) => Object.assign(node, { isOld: true })).length);
const marked = (page) => page.evaluate(() => deep('nav, h1, h2').flatMap((node) => (node.isOld ? node.localName : [])));
const isStyled = (page) => page.waitForFunction(() => getComputedStyle(deep('b')[0]).color === 'rgb(1, 2, 3)');

describe('in Chromium, under a nonce-only Content Security Policy', needsChromium, () => {
  const openTab = useChromium();

  for (const [name, site] of Object.entries(sites)) {
    const scenario = scenarios(openTab, site);
    const { mount = '' } = site;

    describe(name, () => {
      scenario('links and history replace only the levels that changed', async (page, { requests }) => {
        await mark(page);
        await follow(page, 1);
        assert.deepEqual(
          [await textsOf(page, 'h1, b, h2'), await marked(page)],
          [['User 1', 'Ada', 'Summary'], ['nav']],
        );
        await mark(page);
        await follow(page, 'posts');
        assert.deepEqual(
          [await textsOf(page), await marked(page)],
          [
            ['User 1', 'Posts by '],
            ['nav', 'h1'],
          ],
        );
        await follow(page, 2);
        assert.deepEqual(
          [await textsOf(page, 'h1, b, h2'), await marked(page)],
          [['User 2', '<Bo>', 'Summary'], ['nav']],
        );
        assert.deepEqual(requests, ['json /users/1', 'json /users/1/posts', 'json /users/2']);

        await traverse(page, -3);
        assert.deepEqual(await textsOf(page), ['Home']);
        await traverse(page, 2);
        assert.deepEqual(await textsOf(page), ['User 1', 'Posts by ']);
        assert.equal(new URL(page.url()).pathname, `${mount}/users/1/posts`);
      });

      scenario('a style outlives the route that first used it', { path: '/users/1' }, async (page) => {
        await follow(page, 'home');
        await follow(page, 'report');
        await isStyled(page);
      });

      scenario('a new component is styled, and forms navigate', async (page, { requests }) => {
        await follow(page, 1);
        await isStyled(page);
        await page.fill('[name=name]', 'Al & Co');
        await navigated(page, () => page.click('button'));
        await page.fill('[name=sort]', '<date>');
        await navigated(page, () => page.press('[name=sort]', 'Enter'));
        assert.deepEqual(await textsOf(page, 'b, h2'), ['Al & Co', 'Posts by <date>']);
        assert.ok(requests.every((request) => request.startsWith('json')));
      });

      scenario('keep-alive keeps a component, but not its old query', async (page) => {
        await follow(page, 'draft');
        await page.fill('textarea', 'typed');
        await follow(page, 1);
        assert.deepEqual(await textsOf(page), ['User 1', 'Summary']);
        await follow(page, 'draft');
        assert.equal(await page.inputValue('textarea'), 'typed');
        await follow(page, 'home');
        await navigate(page, `${mount}/draft?topic=tea`);
        assert.deepEqual(await textsOf(page), ['Draft tea']);
      });
    });
  }

  const scenario = scenarios(openTab, { options: { plugin: 'webui', css: 'module' } });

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
