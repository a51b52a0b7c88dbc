// The router shows new levels, from client templates or from the server's HTML.
import assert from 'node:assert/strict';
import { describe } from 'node:test';
import { needsChromium, useChromium } from '../support/chromium.js';
import { follow, navigate, navigated, textsOf, traverse } from './support/routed-site.js';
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
});
