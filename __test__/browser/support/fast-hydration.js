// The real FAST packages are the judge of the FAST plugins: they adopt the page, and then keep it up to date.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { renderSync } from '@webui/node';
import { needsChromium, useChromium } from '../../support/chromium.js';
import { changeTo, contentOf, hydrate, visit } from '../../support/fast.js';
import { documentOf, nonce } from '../../support/sites.js';

const first = {
  name: 'Ada',
  note: '',
  count: 1,
  open: true,
  html: '<i>one</i>',
  user: { name: 'Ada', city: 'London' },
  tags: ['a', 'b'],
  empty: [],
  groups: [
    { title: 'G', shown: true, items: [{ label: 'g1' }, { label: 'g2' }] },
    { title: 'H', shown: false, items: [] },
  ],
};
const second = {
  name: 'Grace <&>',
  note: 'new',
  count: 5,
  open: false,
  html: '<b>two</b>',
  user: { name: 'Grace', city: 'Arlington' },
  tags: [],
  empty: ['x', 'y', 'z'],
  groups: [
    { title: 'I', shown: false, items: [{ label: 'i1' }] },
    { title: 'J', shown: true, items: [{ label: 'j1' }, { label: 'j2' }] },
    { title: 'K', shown: true, items: [] },
  ],
};

const templates = {
  'a binding in text': '<p>Hello, {{name}}! {{count}}{{user.city}}</p>',
  'a binding that starts empty': '<p>[{{note}}]</p>',
  'bindings in attributes': '<p title="{{name}}" lang="en" id="n{{count}}">{{name}}</p><input ?disabled="{{open}}">',
  'two bindings in one attribute': '<p title="{{name}} of {{user.city}}">{{count}}</p><p title="{{name}}"></p>',
  'a condition in a boolean attribute': '<input ?required="{{count > 2 && !open}}" ?disabled="{{open}}">',
  'attributes in single quotes or none': `<p title='"{{name}}"' id={{count}} lang='en'>{{name}}</p>`,
  'a bound class': '<p class="row n{{count}}">{{count}}</p>',
  'a condition': '<if condition="open"><p>{{name}}</p></if><if condition="!open"><b>{{count}}</b></if>{{name}}',
  'a condition of text alone': '<if condition="open">yes</if><if condition="open">{{name}}</if>',
  'a condition with else': '<if condition="open"><p>{{name}}</p></if><else><b>{{count}}</b></else><i>{{name}}</i>',
  'a chain of conditions': `<if condition="count > 9"><p>many</p></if><else if="count >= 5"><p>{{count}}</p></else>
    <else><p>few {{count}}</p></else>`,
  'comparisons and logic': `<if condition="name == 'Ada' && count < 3"><p>both</p></if><else><p>not both</p></else>
    <if condition="3 < count || !open"><p>either</p></if><if condition="user.name != name"><p>differs</p></if>`,
  'a test of a list': '<if condition="tags"><ul><for each="tag in tags"><li>{{tag}}</li></for></ul></if>',
  'a length': '<p>{{tags.length}}</p><if condition="tags.length > 0"><for each="t in tags"><b>{{t}}</b></for></if>',
  'a loop': '<ul><for each="tag in tags"><li title="{{tag}}">{{tag}} {{name}}</li></for></ul>',
  'a loop that starts empty': '<ul><for each="tag in empty"><li>{{tag}}</li></for></ul>',
  'a loop with else': '<for each="tag in tags"><b>{{tag}}</b></for><else><p>None for {{name}}</p></else>',
  'a loop of text alone': '<p><for each="tag in tags">*</for></p><p><for each="t in empty">{{t}}</for></p>',
  'a loop with keys': '<for each="g in groups"><p key="{{g.title}}">{{g.title}}</p></for>',
  'a condition in a loop':
    '<for each="g in groups"><if condition="g.shown"><p>{{g.title}}</p></if><else>-</else></for>',
  'nested loops': `<for each="g in groups"><h2>{{g.title}}</h2>
    <ul><for each="item in g.items"><li>{{item.label}} {{g.title}} {{name}}</li></for></ul></for>`,
  'loops side by side': '<for each="t in tags"><b>{{t}}</b></for><for each="g in groups"><i>{{g.title}}</i></for>',
  'FAST’s own spelling': `<f-when value="{{open}}"><p>{{name}}</p></f-when>
    <f-repeat value="{{tag in tags}}"><b>{{tag}}</b></f-repeat>`,
  'nested components': '<x-label text="{{name}}"><b>{{count}}</b></x-label><x-label text="fixed"></x-label>',
  'a component that is passed an object': '<x-user :user="{{user}}"></x-user><x-user user="{{user}}"></x-user>',
  'components in a loop': '<for each="g in groups"><x-label text="{{g.title}}"></x-label></for>',
  'a component in a condition that starts false': '<if condition="!open"><x-label text="{{name}}"></x-label></if>',
  'an include': '<include src="parts/greeting.html" /><p>{{count}}</p>',
  'a boundary': '<boundary><p>{{name}}</p><fallback>{{count}}</fallback></boundary><p>{{count}}</p>',
  'bindings in SVG': '<svg><circle r="{{count}}"/><text>{{name}}</text></svg>',
  'options of a select': '<select><for each="tag in tags"><option>{{tag}}</option></for></select>',
  'a style with nested braces': `<style nonce="${nonce}">@media print{p{color:red}}</style>{{name}}`,
};

const shared = {
  'x-label.html': '<span>{{text}}</span><slot></slot>',
  'x-user.html': '<p>{{user.name}} of {{user.city}}</p>',
  'parts/greeting.html': '<p>Hi {{name}}</p>',
};
const appOf = (template) => ({
  ...shared,
  'x-app.html': `<button id="change" @click="{change()}">Go</button>${template}`,
});

/** Defines the tests of one plugin. Each has a file of its own, since the time limit is for a file. */
export function describeHydration(plugin) {
  describe('in Chromium', needsChromium, () => {
    const openTab = useChromium();

    async function hydrated(t, files) {
      const { page, problems } = await openTab(t);
      await visit(t, page, { files, state: first, plugin });
      assert.deepEqual({ replaced: await hydrate(page), problems }, { replaced: [], problems: [] });
      return { page, problems };
    }

    describe(`${plugin} adopts every node, and after a click shows what the server would, for`, () => {
      for (const [name, template] of Object.entries(templates)) {
        test(name, async (t) => {
          const { page, problems } = await openTab(t);
          const protocol = await visit(t, page, { files: appOf(template), state: first, plugin });
          const expected = await contentOf(page, renderSync(protocol, second, { plugin, nonce }));
          const served = await contentOf(page);

          assert.deepEqual({ replaced: await hydrate(page), problems }, { replaced: [], problems: [] });
          assert.equal(await contentOf(page), served);
          await changeTo(page, second);
          assert.equal(await contentOf(page), expected);
          await changeTo(page, first);
          assert.equal(await contentOf(page), served);
          assert.deepEqual(problems, []);
        });
      }
    });

    describe(`under ${plugin}`, () => {
      test('a listener in a loop calls the element, with the event and the items', async (t) => {
        const inner = '<for each="i in g.items"><a @click="{note(e, i.label, g.title)}">{{i.label}}</a></for>';
        const { page, problems } = await hydrated(t, appOf(`<for each="g in groups"><p>${inner}</p></for>`));
        await page.getByText('g2').click();
        assert.deepEqual([await page.evaluate(() => window.noted), problems], [['click', 'g2', 'G'], []]);
      });

      test('a listener on the root template hears the host', async (t) => {
        const root = '<template shadowrootmode="open" @click="{note(e)}"><p title="{{name}}">{{name}}</p></template>';
        const { page } = await hydrated(t, { 'x-app.html': root });
        await page.locator('p').click();
        assert.deepEqual(await page.evaluate(() => window.noted), ['click']);
      });

      test('triple braces stand in a <div>, whose content FAST sets', async (t) => {
        const { page, problems } = await openTab(t);
        await visit(t, page, { files: appOf('{{{html}}}<p>{{name}}</p>'), state: first, plugin });
        await hydrate(page);
        await changeTo(page, second);
        assert.deepEqual([await page.locator('div').innerHTML(), problems], [second.html, []]);
      });

      test('the components of nested routes are adopted, around and inside an outlet', async (t) => {
        const routes = '<route path="/" component="x-app"><route path="" component="x-page" /></route>';
        const files = { ...appOf('<b>{{count}}</b><outlet /><i>{{name}}</i>'), 'x-page.html': '<p>Page</p>' };
        const { page, problems } = await hydrated(t, { ...files, 'index.html': documentOf(routes) });
        await changeTo(page, second);
        assert.deepEqual([await page.locator('b, i, p').allTextContents(), problems], [['5', 'Page', second.name], []]);
      });

      test('a ref hands the element its node', async (t) => {
        const { page } = await hydrated(t, appOf('<input w-ref="{field}"><p f-ref="{line}">{{name}}</p>'));
        const names = await page.locator('x-app').evaluate((app) => [app.field.localName, app.line.localName]);
        assert.deepEqual(names, ['input', 'p']);
      });

      test('attributeMap ties a leaf binding to its attribute', async (t) => {
        const card = '<p id="{{greeting}}">{{greeting}}, {{firstName}}</p>';
        const files = { ...appOf('<x-card greeting="Hi" first-name="Ada"></x-card>'), 'x-card.html': card };
        const { page, problems } = await hydrated(t, files);
        assert.equal(await page.locator('#Hi').textContent(), 'Hi, Ada');

        await page.locator('x-card').evaluate((element) => {
          element.setAttribute('first-name', 'Grace');
          element.greeting = 'Hello';
        });
        assert.equal(await page.locator('[greeting=Hello] #Hello').textContent(), 'Hello, Grace');
        assert.deepEqual(problems, []);
      });
    });
  });
}
