// The app that `npm run contacts` serves, with and without JavaScript.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { describe, test } from 'node:test';
import { needsChromium, useChromium } from '../support/chromium.js';

/** Serves a fresh address book until the test ends, and gives its address. */
async function serveContacts(t) {
  const server = spawn(process.execPath, ['--import=tsx', 'examples/contacts/server.ts'], {
    cwd: new URL('../../', import.meta.url),
    env: { ...process.env, PORT: '0' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  t.after(() => server.kill());
  for await (const line of createInterface({ input: server.stdout })) return /http:\S+/.exec(line)[0];
  throw new Error('The example ended without printing its address.');
}

describe('in Chromium', needsChromium, () => {
  const openTab = useChromium();

  for (const javaScriptEnabled of [true, false]) {
    const how = javaScriptEnabled ? 'with one page load' : 'without JavaScript';

    test(`a contact is found, edited, made a favourite and added, ${how}`, async (t) => {
      const url = await serveContacts(t);
      const { page, problems } = await openTab(t, { javaScriptEnabled });
      let loads = 0;
      page.on('request', (request) => request.isNavigationRequest() && loads++);
      const heading = (name) => page.getByRole('heading', { name }).waitFor();
      const press = (name) => page.locator('.button', { hasText: name }).click();

      const response = await page.goto(url);
      assert.match(response.headers()['content-security-policy'], /^default-src 'nonce-[^']+';/);
      await page.getByLabel('Search').pressSequentially('kyoto');
      if (!javaScriptEnabled) await page.keyboard.press('Enter');
      await page.waitForURL('**/?q=kyoto');
      assert.deepEqual(await page.locator('.person b').allTextContents(), ['Chiyo Tanaka']);

      await page.click('.person');
      await heading('Chiyo Tanaka');
      assert.equal(await page.title(), 'Chiyo Tanaka · Contacts');
      await press('Edit');
      await page.getByLabel('Name').fill('Chiyo <b>Mori</b>');
      await page.getByLabel('Email').fill('nowhere');
      await press('Save');
      await page.getByText('Enter a whole email address').waitFor();
      assert.equal(await page.getByLabel('Name').inputValue(), 'Chiyo <b>Mori</b>');
      if (javaScriptEnabled) assert.equal(await page.locator(':focus').getAttribute('name'), 'email');

      await page.getByLabel('Email').fill('chiyo@example.com');
      await press('Save');
      await heading('Chiyo <b>Mori</b>');
      await press('Favourite');
      await page.locator('.person .star').waitFor();
      assert.deepEqual(await page.locator('.person b').allTextContents(), ['Chiyo <b>Mori</b>']);

      await press('New');
      await page.getByLabel('Name').fill('Zoe');
      await page.getByLabel('Email').fill('zoe@example.com');
      await press('Save');
      await heading('Zoe');
      await page.goBack();
      await heading('New contact');
      assert.equal(loads === 1, javaScriptEnabled);

      for (const path of ['nothing/here', 'contacts/99', 'contacts/99/edit']) {
        assert.equal((await page.goto(url + path)).status(), 404);
        await heading('Nobody lives here');
      }
      await press('See everyone');
      await heading('Your people');
      assert.deepEqual(
        problems.filter((problem) => !/status of (404|422)/.test(problem)),
        [],
      );
    });
  }
});
