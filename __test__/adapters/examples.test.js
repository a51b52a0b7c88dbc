// Starts each example in examples/servers, and uses it.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { needsChromium, useChromium } from '../support/chromium.js';
import { startServer } from './support/processes.js';

const standIns = './__test__/adapters/support/stand-ins';

const examples = {
  Express: ['node'],
  Fastify: ['node'],
  Hono: ['node'],
  Bun: ['bun'],
  Deno: ['deno'],
  Fresh: ['deno', '--no-remote', `--import-map=${standIns}/import-map.json`],
  Electron: ['node', `--import=${standIns}/use-electron.js`],
};

function startExample(t, name, [runtime, ...flags]) {
  const server = startServer(runtime, `examples/servers/${name.toLowerCase()}.js`, { flags });
  t.after(server.stop);
  return server.printed;
}

for (const [name, command] of Object.entries(examples)) {
  test(`the ${name} example serves its pages and their styles`, async (t) => {
    const address = await startExample(t, name, command);
    const read = async (path) => (await fetch(new URL(path, address))).text();
    assert.match(await read('/'), new RegExp(`Served by ${name}<.*Heron Lake`, 's'));
    assert.match(await read('/trails/raven-peak'), /Raven Peak.*Asking for the weather.*10 °C/s);
    assert.match(await read('/trail-card.css'), /^:host/);
    assert.equal((await fetch(new URL('/nowhere', address))).status, 404);
  });
}

describe('in Chromium', needsChromium, () => {
  const openTab = useChromium();

  test('the HTMX example searches, filters and plans with fragments alone', async (t) => {
    const address = await startExample(t, 'htmx', ['node']);
    const { page, problems } = await openTab(t);
    await page.goto(address);
    const answers = [];
    page.on('response', (response) => response.request().resourceType() === 'fetch' && answers.push(response));
    const showsCards = (count) =>
      page.waitForFunction((expected) => document.querySelectorAll('trail-card').length === expected, count);

    await page.getByText('Hard', { exact: true }).click();
    await showsCards(2);
    await page.getByLabel('Search').fill('raven');
    await showsCards(1);
    await page.getByRole('heading', { name: 'Raven Peak' }).waitFor();
    await page.getByLabel('Add Raven Peak').click();
    await page.getByText('Your plan: 16.8 km').waitFor();
    await page.getByLabel('Remove Raven Peak').click();
    await page.getByText('Nothing yet.').waitFor();
    await page.getByLabel('Search').fill('<i>x');
    await page.getByText('No trail matches “<i>x”.').waitFor();

    assert.equal(answers.length, 5);
    for (const answer of answers) assert.doesNotMatch(await answer.text(), /<html|<form/);
    assert.deepEqual(problems, []);
  });
});
