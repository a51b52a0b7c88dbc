// What the router does when the server is slow, fails, or has changed.
import assert from 'node:assert/strict';
import { describe } from 'node:test';
import { needsChromium, useChromium } from '../support/chromium.js';
import { follow, navigated, textsOf } from './support/routed-site.js';
import { scenarios } from './support/scenarios.js';

const failing = (_request, response) => response.sendStatus(500);
const cutOff = (_request, response) => response.type('json').write('{', () => response.destroy());
const hasStandIns = (page) => page.waitForFunction(() => __webui_templates['error-note']);

async function loadedWhole(page, action) {
  const loaded = page.waitForEvent('load');
  await action();
  await loaded;
}

describe('in Chromium, under a nonce-only Content Security Policy', needsChromium, () => {
  const scenario = scenarios(useChromium(), { options: { plugin: 'webui' } });

  for (const [name, options] of Object.entries({ 'client templates': { plugin: 'webui' }, 'no plugin': {} })) {
    scenario(`a path with no route is loaded whole, and can be left, with ${name}`, { options }, async (page, site) => {
      await loadedWhole(page, () => page.evaluate(() => void Router.navigate('/users/1/nothing')));
      assert.deepEqual(site.requests, ['json /users/1/nothing', 'html /users/1/nothing']);
      await follow(page, 1);
      assert.deepEqual(await textsOf(page), ['User 1', 'Summary']);
    });
  }

  for (const [name, failure] of Object.entries({ 'status 500': failing, 'a cut connection': cutOff })) {
    scenario(`${name} falls back to a full load`, async (page, site) => {
      site.intercept('/users/1', failure);
      await loadedWhole(page, () => page.click('#to-1'));
      assert.deepEqual([site.requests, await textsOf(page, 'h1')], [['json /users/1', 'html /users/1'], ['User 1']]);
    });
  }

  scenario('a failure on the way back loads that entry whole', async (page, site) => {
    await follow(page, 1);
    site.intercept('/', failing);
    await loadedWhole(page, () => page.evaluate(() => history.back()));
    assert.deepEqual(await textsOf(page), ['Home']);
  });

  scenario('a new deployment is loaded whole', async (page, site) => {
    site.deploy();
    await loadedWhole(page, () => page.click('#to-1'));
    assert.deepEqual([site.requests, await textsOf(page, 'h2')], [['json /users/1', 'html /users/1'], ['New']]);
  });

  scenario('`pending` stands in while a route loads, and goes when that ends or is dropped', async (page, site) => {
    await hasStandIns(page);
    for (const [end, heading] of [
      [() => page.click('#to-home'), 'Home'],
      [(release) => release(), 'Report'],
    ]) {
      const held = site.hold('/report');
      await page.click('#to-report');
      await page.getByText('Wait').waitFor();
      assert.deepEqual(await textsOf(page), ['Wait']);
      await navigated(page, async () => end(await held));
      assert.deepEqual(await textsOf(page), [heading]);
    }
  });

  scenario('`error` stands in for a route that failed, until a retry or a step back', async (page, site) => {
    await hasStandIns(page);
    for (const [leave, heading] of [
      [() => page.goBack(), 'Home'],
      [() => page.click('#to-report'), 'Report'],
    ]) {
      site.intercept('/report', failing);
      await page.click('#to-report');
      await page.getByText('status 500').waitFor();
      assert.deepEqual([await textsOf(page), page.url()], [['Sorry'], `${site.origin}/report`]);
      await leave();
      await page.getByRole('heading', { name: heading }).waitFor();
      assert.deepEqual(await textsOf(page), [heading]);
    }
  });

  scenario(
    'with no plugin there is no `error` to build, so the page is loaded whole',
    { options: {} },
    async (page, site) => {
      site.intercept('/report', failing);
      await loadedWhole(page, () => page.click('#to-report'));
      assert.deepEqual(await textsOf(page), ['Report']);
    },
  );

  scenario('a form that fails is not sent again, and keeps what was typed', { path: '/report' }, async (page, site) => {
    await hasStandIns(page);
    await page.fill('[name=note]', 'typed');
    for (const [status, answer] of Object.entries({
      500: 'Down',
      403: 'Expired',
      422: { note: 'bad' },
      200: 'Thanks',
    })) {
      site.intercept('/report', (_request, response) => response.status(Number(status)).send(answer));
      await page.press('[name=note]', 'Enter');
      await page.getByText(`status ${status}`).waitFor();
      assert.deepEqual([await textsOf(page), site.requests.splice(0)], [['Sorry', 'Report'], ['json /report']]);
      assert.equal(await page.inputValue('[name=note]'), 'typed');
    }

    site.intercept('/report', (_request, response) => response.redirect(303, '/users/1/nothing'));
    await loadedWhole(page, () => page.press('[name=note]', 'Enter'));
    assert.deepEqual(await textsOf(page), ['User 1']);
  });

  const flaky =
    "let tries = 0; Router.start({ loaders: { 'report-page': () => tries++ || Promise.reject(Error('no code')) } })";
  scenario('a loader that fails is tried again', { code: flaky }, async (page) => {
    await hasStandIns(page);
    await page.click('#to-report');
    await page.getByText('no code').waitFor();
    await follow(page, 'report');
    assert.deepEqual(await textsOf(page), ['Report']);
  });
});
