// A form's controls, and the document's named elements, hide the members of the same names.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { compile } from '@webui/node';
import { webui } from '@webui/node/express';
import express from 'express';
import { needsChromium, useChromium } from '../support/chromium.js';
import { listen } from '../support/servers.js';

/** Every member of a form, and of the document. It runs in the page. */
function memberNames() {
  const namesOf = (owner) =>
    owner ? [...Object.getOwnPropertyNames(owner), ...namesOf(Object.getPrototypeOf(owner))] : [];
  return [HTMLFormElement, Document].map(({ prototype }) => namesOf(prototype));
}

const code = `import { Router, WebUIElement } from '/_webui/client.js';
  (class extends WebUIElement { count() { this.clicks++; } }).define('x-forms');
  (class extends WebUIElement {}).define('x-count');
  Router.start();
  window.all = (selector, root = document) => [...Object.getPrototypeOf(root).querySelectorAll.call(root, selector)];
  window.tick = () => new Promise((resolve) => setTimeout(resolve));
  window.navigated = (act) => new Promise((resolve) => { addEventListener('webui:navigated', resolve); act(); });`;

function filesOf([ofForm, ofDocument]) {
  const named = (tag, names) => names.map((name) => `<${tag} name="${name}">`).join('');
  return {
    'index.html': `<!DOCTYPE html><link rel="icon" href="data:,"><script type="module">${code}</script>
      <body>${named('img', ofDocument)}<route path=":page" component="x-forms" /></body>`,
    'fields.html': named('input type="hidden"', ofForm),
    'x-forms.html': `<for each="row in rows">
      <form key="{{row}}" id="{{row}}" action="/next" ?novalidate="{{!clicks}}" :title="{{clicks}}" @click="{count()}">
        <include src="fields.html" /><x-count n="{{clicks}}"></x-count><if condition="clicks"><i></i></if><button></button>
      </form></for>`,
    'x-count.html': '<b>{{n}}</b>',
  };
}

/** Uses the forms, and tells what each step shows. It runs in the page. */
async function useForms() {
  const attribute = (form, name) => Element.prototype.getAttribute.call(form, name);
  const shown = () =>
    all('form').map((form) => [attribute(form, 'id'), attribute(form, 'title'), all('b', form)[0].textContent].join());
  const steps = [];
  all('b')[0].click();
  all('button')[0].focus();
  all('x-forms')[0].rows = ['c', 'a'];
  await tick();
  steps.push(shown());
  await navigated(() => all('button')[0].click());
  steps.push([location.pathname, ...shown()]);
  await navigated(() => history.back());
  return [...steps, [location.pathname + location.hash, ...shown()]];
}

describe('in Chromium', needsChromium, () => {
  const openTab = useChromium();

  test('components and the router work whatever the names of fields and images are', async (t) => {
    const { page, problems } = await openTab(t);
    const protocol = compile(filesOf(await page.evaluate(memberNames)), { plugin: 'webui', dom: 'light' });
    const app = express().use(webui(protocol), (_request, response) => response.webui({ rows: ['a', 'b'], clicks: 0 }));
    await page.goto(`${await listen(t, app)}first#b`);
    assert.deepEqual(problems, []);
    assert.deepEqual(await page.evaluate(useForms), [
      ['c,1,1', 'a,1,1'],
      ['/next', 'a,0,0', 'b,0,0'],
      ['/first#b', 'a,0,0', 'b,0,0'],
    ]);
    assert.deepEqual(problems, []);
  });
});
