// Boundaries in a real browser: content that arrives out of order ends up where document order puts it.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { compile, render } from '@webui/node';
import { needsChromium, outlineOf, useChromium } from '../support/chromium.js';
import { listen } from '../support/servers.js';
import { deferred } from '../support/waiting.js';

const nonce = 'bm9uY2UtZm9yLXRlc3Rz';
const policy = `default-src 'none'; img-src data:; script-src 'nonce-${nonce}'; style-src 'nonce-${nonce}'`;
const head = '<!doctype html><html><head><title>Page</title><link rel="icon" href="data:,"></head>';

const loading = (tag) => `<${tag} class="loading">Loading</${tag}>`;
const boundary = (content, fallback = loading('i')) =>
  `<boundary>${content}<fallback>${fallback}</fallback></boundary>`;
const loadingRow = `<tr>${loading('td')}</tr>`;

// In every page `a` and `b` are slow, `broken` is slow and fails, and each of `rows` has a slow `value`.
const pages = {
  'between text and elements': `before ${boundary('one {{a}} <b>two</b> three')} between ${boundary('{{b}}')} after`,
  'with empty content': `<p>(${boundary('<if condition="!a">no</if>')})</p>`,
  'with an empty fallback': `<p>(${boundary('{{a}}', '')})</p>${boundary('{{b}}')}`,
  'in the body of a table': `<table><tbody><tr><td>first</td></tr>
    ${boundary('<tr><td>{{a}}</td></tr><tr><td>{{b}}</td></tr>', loadingRow)}<tr><td>last</td></tr></tbody></table>`,
  'in a table, starting with a hidden input': `<table><tbody>
    ${boundary('<input type="hidden" value="a>b"><tr><td>{{a}}</td></tr>', loadingRow)}</tbody></table>`,
  'in a row, starting with a hidden input': `<table><tr>${boundary('<input type="hidden"><td>{{a}}</td>', loading('td'))}</tr></table>`,
  'in a table whose tbody is implied': `<table>${boundary('<tr><td>{{a}}</td></tr>', loadingRow)}</table>`,
  'around the body of a table': `<table><thead><tr><th>head</th></tr></thead>
    ${boundary('<tbody><tr><td>{{a}}</td></tr></tbody>', `<tbody>${loadingRow}</tbody>`)}</table>`,
  'in a row of a table': `<table><tr><td>first</td>${boundary('<td>{{a}}</td>', loading('td'))}</tr></table>`,
  'after a list item with no end tag': `<ul><li>a${boundary('<li>{{a}}', '<li class="loading">F')}<li>z</ul>`,
  'after a cell with no end tag': `<table><tr><td>1${boundary('<tr><td>{{a}}</td></tr>', loadingRow)}</table>`,
  'after a paragraph with no end tag': `<p>intro${boundary('<div>{{a}}</div>', loading('div'))}`,
  'in a select': `<select><option>first</option>
    ${boundary('<option>{{a}}</option><optgroup label="g"><option>{{b}}</option></optgroup>', loading('option'))}
    <option>last</option></select>`,
  'in a form whose field is named as a method is': `<form><input name="contains">${boundary('<p>{{a}}</p>')}</form>`,
  'in a loop': `<ul><for each="row in rows">${boundary('<li>{{$index}} {{row.value}}</li>', loading('li'))}</for></ul>`,
  'in SVG': `<svg viewBox="0 0 9 9">${boundary('<text>{{a}}</text><circle r="1"/>', loading('text'))}</svg>`,
  'in a shadow root': '<x-slow value="{{name}}"></x-slow><x-slow value="second"></x-slow>',
  'in a shadow root inside another': '<x-outer></x-outer>',
  'among the children of a component': `<x-card title="card">${boundary('<b slot="end">{{a}}</b>{{b}}')}</x-card>`,
  'inside each other': boundary(`<section>{{a}}${boundary(`<p>{{b}}${boundary('{{rows.0.value}}')}</p>`)}</section>`),
  'inside a fallback': boundary('<p>{{a}}</p>', `${loading('i')}${boundary('{{b}}')}`),
  'whose fallback waits too': boundary('<p>{{a}}</p>', `${loading('i')} for {{b}}`),
  'that are filled while a later fallback waits': `${boundary('<p>{{a}}</p>')}
    ${boundary('<p>{{rows.0.value}}</p>', `${loading('i')} for {{b}}`)}`,
  'holding components': boundary('<x-card title="{{a}}"><x-card title="{{b}}">child</x-card></x-card>'),
  'holding components that hold boundaries': boundary('{{a}}<x-outer></x-outer>'),
  'holding a template element': boundary('<template><p>{{a}}</p></template><p>after</p>'),
  'that fail, beside one that does not': `${boundary('<p>{{a}}</p>')}
    <boundary><p>{{b}} {{broken}}</p><fallback>${loading('p')}</fallback><catch><p>Sorry</p></catch></boundary>`,
  'before a wait in the page itself': `${boundary('<p>{{a}}</p>')}<table><tr><td title="{{b}}">{{b}}</td></tr></table>`,
  'before a wait inside a textarea': `${boundary('<p>{{a}}</p>')}<textarea>{{b}}</textarea>`,
};

const components = {
  'x-card.html': '<h2>{{title}}</h2><slot></slot><slot name="end"></slot>',
  'x-card.css': 'h2 { color: teal }',
  'x-slow.html': `<h3>{{value}}</h3>${boundary('<p>{{value}} {{b}}</p>')}<hr>`,
  'x-outer.html': '<div><x-slow value="inner"></x-slow></div>',
};

/** A state whose slow values wait, with a function for each that settles it. */
function slowState() {
  const settlers = [];
  const slow = (settle) => {
    const value = deferred();
    settlers.push(() => settle(value));
    return value.promise;
  };
  const text = (value) => slow(({ resolve }) => resolve(value));
  const state = {
    name: 'Ada',
    a: text('A </template></script> & é😀'),
    b: text('B'),
    broken: slow(({ reject }) => reject(new Error('failed'))),
    rows: ['x', 'y', 'z'].map((value) => ({ value: text(value) })),
  };
  return { state, settlers };
}

describe('in Chromium, under a nonce-only Content Security Policy', needsChromium, () => {
  const openTab = useChromium();

  /** Navigates to a page whose data is still loading, and resolves with the functions that settle it. */
  async function visit(t, page, body, options, start = `${head}<body>`) {
    const protocol = compile({ 'index.html': `${start}${body}</body></html>`, ...components });
    const { state, settlers } = slowState();
    const url = await listen(t, (_request, response) => {
      response.setHeader('Content-Security-Policy', policy);
      render(protocol, state, response, { nonce, onError() {}, ...options });
    });
    await page.goto(url, { waitUntil: 'commit' });
    return settlers;
  }

  async function finish(page, settlers) {
    for (const settle of settlers) {
      settle();
      // A round trip to the browser, so that each part tends to arrive by itself.
      await page.title();
    }
    await page.waitForLoadState('load');
    return outlineOf(page);
  }

  describe('the final DOM equals that of document order, for boundaries', () => {
    for (const [name, body] of Object.entries(pages)) {
      test(name, async (t) => {
        const { page, problems } = await openTab(t);
        const expected = await finish(page, await visit(t, page, body, { order: 'document' }));

        for (const direction of ['forwards', 'backwards']) {
          const settlers = await visit(t, page, body);
          await page.locator('.loading').first().waitFor({ state: 'attached' });
          assert.equal(await finish(page, direction === 'forwards' ? settlers : settlers.reverse()), expected);
        }
        assert.deepEqual(problems, []);
      });
    }
  });

  test('boundaries may come first in a page that leaves out <body>', async (t) => {
    const { page, problems } = await openTab(t);
    const content = `${boundary('<p>{{a}}</p><p>two</p>', '')}${boundary('<p>{{b}}</p>')}<footer>end</footer>`;
    for (const start of ['<!doctype html>', head]) {
      const expected = await finish(page, await visit(t, page, content, { order: 'document' }, start));
      const settlers = await visit(t, page, content, {}, start);
      await page.locator('.loading').first().waitFor({ state: 'attached' });
      assert.equal(await finish(page, settlers.reverse()), expected);
    }
    assert.deepEqual(
      problems.filter((problem) => !problem.includes('404')),
      [],
    );
  });

  test('content takes its place while other boundaries are still loading', async (t) => {
    const { page } = await openTab(t);
    const [, settleB] = await visit(t, page, `<main>${boundary('{{a}}')}|${boundary('<b>{{b}}</b>')}</main>`);
    await page.locator('.loading').nth(1).waitFor();

    settleB();
    await page.locator('main b').waitFor();
    assert.equal(await page.locator('main').innerText(), 'Loading|B');
  });

  test('a script in late content runs once, and finds its element in place', async (t) => {
    const { page, problems } = await openTab(t);
    const script = `<script nonce="${nonce}">document.title += document.querySelector('main p').textContent</script>`;
    const settlers = await visit(t, page, `<main>${boundary(`<p>{{b}}</p>${script}`)}</main>`);
    await page.locator('.loading').waitFor();

    await finish(page, settlers);
    assert.equal(await page.title(), 'PageB');
    assert.deepEqual(problems, []);
  });

  test('document order needs no JavaScript', async (t) => {
    const { page } = await openTab(t, { javaScriptEnabled: false });
    const settlers = await visit(t, page, `<main>${boundary('{{b}}')}</main>`, { order: 'document' });
    for (const settle of settlers) settle();

    await page.waitForLoadState('load');
    assert.equal(await page.locator('main').innerText(), 'B');
  });
});
