// Components as their authors write and use them: classes, attributes, nesting, and special elements.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { needsChromium, useChromium } from '../support/chromium.js';
import { nonce, replacedNodes, visitComponents } from '../support/client-page.js';

describe('in Chromium, under a nonce-only Content Security Policy', needsChromium, () => {
  const openTab = useChromium();

  /** Runs `act` in a page, and compares what it gives. The page must have had no error. */
  const scenario = (title, setUp, act, expected) =>
    test(title, async (t) => {
      const { page, problems } = await openTab(t);
      await visitComponents(t, page, setUp);
      assert.equal(await replacedNodes(page), 0);
      await page.evaluate(() => {
        window.texts = (selector) => deep(selector).map((node) => node.textContent);
      });
      assert.deepEqual([await page.evaluate(act), problems], [expected, []]);
    });

  const hello = {
    body: '<x-hi greeting="Hi" foo-bar="a"></x-hi>',
    files: { 'x-hi.html': '<p id="{{foo-bar}}" @click="{count()}">{{greeting}} {{clicks}}</p>' },
  };
  const method = 'count() { this.clicks++ }';
  const classes = {
    fields: `greeting = 'unused'; clicks = 0; ${method}`,
    'assignments in its constructor': `constructor() { super(); this.greeting = 'unused'; this.clicks = 0; } ${method}`,
    'a connectedCallback that does not call super': `clicks = 0; connectedCallback() {} ${method}`,
  };
  for (const [name, members] of Object.entries(classes)) {
    const define = `(class extends WebUIElement { ${members} }).define('x-hi')`;
    const times = {
      'at once': { code: define },
      late: { code: `await tick(); ${define}` },
    };
    for (const [when, setUp] of Object.entries(times)) {
      scenario(
        `a class with ${name}, defined ${when}, has leaf bindings that are tied both ways`,
        { ...hello, ...setUp },
        async () => {
          const [host] = deep('x-hi');
          const before = texts('p');
          deep('p')[0].click();
          host.setAttribute('greeting', 'Yo');
          host.foobar = 'b';
          await tick();
          return [...before, ...texts('p'), deep('p')[0].id, host.greeting, host.fooBar, host.getAttribute('foo-bar')];
        },
        ['Hi 0', 'Yo 1', 'b', 'Yo', 'b', 'b'],
      );
    }
  }

  scenario(
    'a value that was set before the class was defined stays',
    {
      ...hello,
      code: `deep('x-hi')[0].greeting = 'Set'; (class extends WebUIElement { ${classes.fields} }).define('x-hi')`,
    },
    () => texts('p'),
    ['Set 0'],
  );

  scenario(
    "an attribute takes the type of the class's field, whoever wrote it",
    {
      body: '<x-sum count="5" open="false"></x-sum><x-sums></x-sums>',
      files: {
        'x-sum.html': '{{count}} {{open}}',
        'x-sums.html': `<x-sum count="{{n}}0"></x-sum><x-sum :count="{{n}}"></x-sum>
          <if condition="n == 2"><x-sum count="7" open=""></x-sum></if>`,
      },
      state: { n: '1' },
      code: "(class extends WebUIElement { count = 0; open = false }).define('x-sum')",
    },
    async () => {
      document.body.insertAdjacentHTML('beforeend', '<x-sum count="5"></x-sum>');
      deep('x-sums')[0].n = '2';
      await tick();
      return deep('x-sum').flatMap(({ count, open }) => [count, open]);
    },
    [5, false, 20, false, '2', false, 7, true, 5, false],
  );

  scenario(
    'a connectedCallback that does not call super reads and sets properties, and has its refs',
    {
      body: '<x-own></x-own>',
      files: { 'x-own.html': '<p w-ref="{line}">{{text}}</p>' },
      state: { text: 'in' },
      code: "(class extends WebUIElement { line; connectedCallback() { this.text += this.line.tagName } }).define('x-own')",
    },
    async () => {
      document.body.append(document.createElement('x-own'));
      await tick();
      return texts('p');
    },
    ['inP', 'inP'],
  );

  scenario(
    "a listener's arguments may be paths from the event",
    {
      body: '<x-ask></x-ask>',
      files: { 'x-ask.html': '<input value="a" @pick="{take(e.target.value, $e.detail.ids.0, e.no.such, each.id)}">' },
      state: { each: { id: 3 } },
      code: "(class extends WebUIElement { take(...all) { window.taken = all } }).define('x-ask')",
    },
    () => {
      deep('input')[0].dispatchEvent(new CustomEvent('pick', { detail: { ids: [7] } }));
      return taken;
    },
    ['a', 7, undefined, 3],
  );

  scenario(
    "a class's own accessor gets the server's value, and is left alone",
    {
      ...hello,
      code: `(class extends WebUIElement {
        #text; get greeting() { return this.#text + '!'; } set greeting(text) { this.#text = text; this.update(); }
      }).define('x-hi')`,
    },
    () => {
      const before = texts('p');
      deep('x-hi')[0].greeting = 'Yo';
      return [...before, ...texts('p'), deep('x-hi')[0].getAttribute('greeting')];
    },
    ['Hi! ', 'Yo! ', 'Hi'],
  );

  scenario(
    'a binding that is named like an event handler never becomes one',
    { body: '<x-on></x-on>', files: { 'x-on.html': '{{onclick}} {{onClick}}' } },
    () => Object.assign(deep('x-on')[0], { onClick: 'go()' }).getAttributeNames(),
    [],
  );

  scenario(
    'an element that is removed and inserted again keeps its nodes, its values and one listener',
    { ...hello, code: `(class extends WebUIElement { ${classes.fields} }).define('x-hi')` },
    async () => {
      const [[host], [paragraph]] = [deep('x-hi'), deep('p')];
      host.remove();
      host.greeting = 'Back';
      await tick();
      document.body.append(host);
      paragraph.click();
      await tick();
      return [texts('p'), paragraph.isConnected];
    },
    [['Back 1'], true],
  );

  for (const dom of ['shadow', 'light']) {
    scenario(
      `a component with no class is built when a script inserts it, in the ${dom} DOM`,
      { ...hello, options: { dom } },
      async () => {
        document.body.insertAdjacentHTML('beforeend', '<div><x-hi greeting="Parsed"></x-hi></div>');
        document.body.append(Object.assign(document.createElement('x-hi'), { greeting: 'Made' }));
        await tick();
        return texts('p');
      },
      ['Hi ', 'Parsed ', 'Made '],
    );

    scenario(
      `keyed rows of components keep their own state, and pass values down, in the ${dom} DOM`,
      {
        body: '<x-list></x-list>',
        files: {
          'x-list.html': '<for each="row in rows"><x-row key="{{row.id}}" :row="{{row}}"></x-row></for>',
          'x-row.html': '<x-cell text="{{row.text}}{{mark}}"></x-cell>',
          'x-cell.html': '<p>{{text}}</p>',
        },
        state: { rows: ['a', 'b', 'c'].map((text) => ({ id: text, text })) },
        code: "(class extends WebUIElement { mark = '.' }).define('x-row')",
        options: { dom },
      },
      async () => {
        deep('x-row')[0].mark = '!';
        deep('x-list')[0].rows = ['d', 'c', 'a'].map((id) => ({ id, text: id.toUpperCase() }));
        await tick();
        return texts('p');
      },
      ['D.', 'C.', 'A!'],
    );
  }

  scenario(
    "in the light DOM, slots follow their caller's values, and take a script's children",
    {
      body: '<x-page></x-page>',
      files: {
        'x-page.html': '<x-card><b slot="head">{{name}}</b><if condition="more">{{name}}!</if></x-card>',
        'x-card.html': '<h1><slot name="head">Untitled</slot></h1><p><slot></slot></p>',
      },
      state: { name: 'a', more: false },
      options: { dom: 'light' },
    },
    async () => {
      Object.assign(deep('x-page')[0], { name: 'b', more: true });
      document.body.insertAdjacentHTML('beforeend', '<x-card>own</x-card>');
      await tick();
      return texts('h1, p');
    },
    ['b', 'b!', 'Untitled', 'own'],
  );

  scenario(
    'new SVG elements are in their namespace, and attributes keep their case',
    {
      body: '<x-plot></x-plot>',
      files: { 'x-plot.html': '<svg viewBox="0 0 {{size}} 9"><for each="r in radii"><circle r="{{r}}"/></for></svg>' },
      state: { size: 1, radii: [1] },
    },
    async () => {
      Object.assign(deep('x-plot')[0], { size: 7, radii: [2, 3] });
      await tick();
      return [deep('svg')[0].viewBox.baseVal.width, ...deep('svg > circle').map((circle) => circle.r.baseVal.value)];
    },
    [7, 2, 3],
  );

  const omitted = {
    select: '<select><option>All<for each="r in rows"><option>{{r}}</for></select>',
    list: '<ul><li>All<if condition="rows"><li>Some</if></ul>',
    cells: '<table><tr><th>All<for each="r in rows"><th>{{r}}</for></table>',
    rows: '<table><tr><td>All<for each="r in rows"><tr><td>{{r}}</for></table>',
    nested: '<dl><if condition="rows"><dt>All<for each="r in rows"><dd>{{r}}</for></if></dl>',
    table: '<input><table><for each="r in rows"><tr><td>{{r}}</td></tr></for></table>',
  };
  const uses = (name) => `<x-${name} rows="[]"></x-${name}><x-${name} rows="[1, 2]"></x-${name}>`;
  scenario(
    "where tags are left out, a loop or a condition that starts empty gives the server's elements",
    {
      body: Object.keys(omitted).map(uses).join(''),
      files: Object.fromEntries(Object.entries(omitted).map(([name, html]) => [`x-${name}.html`, html])),
    },
    async () => {
      const [field] = deep('input');
      const hosts = deep('[rows="[]"]');
      for (const host of hosts) host.rows = [1];
      await tick();
      for (const host of hosts) host.rows = [1, 2];
      await tick();
      const htmlOf = (host) => host.shadowRoot.innerHTML.replace(/<!--.*?-->/g, '');
      const differing = hosts.filter((host) => htmlOf(host) !== htmlOf(host.nextSibling));
      return [hosts.length, differing.map(htmlOf), field.isConnected];
    },
    [6, [], true],
  );

  scenario(
    'a select follows its value, also when its options change with it',
    {
      body: '<x-pick></x-pick>',
      files: {
        'x-pick.html': `<select :value="{{size}}"><for each="s in sizes"><option>{{s}}</option></for></select>
          <select><for each="s in sizes"><option ?selected="{{s == size}}">{{s}}</option></for></select>`,
      },
      state: { size: 'M', sizes: ['S', 'M'] },
    },
    async () => {
      const values = () => deep('select').map((select) => select.value);
      const before = values();
      Object.assign(deep('x-pick')[0], { size: 'L', sizes: ['S', 'M', 'L'] });
      await tick();
      return [...before, ...values()];
    },
    ['M', 'M', 'L', 'L'],
  );

  test('a class that is defined while the page is still arriving adopts it at the end', async (t) => {
    const { page, problems } = await openTab(t);
    let onDefined;
    const slow = new Promise((resolve) => {
      onDefined = resolve;
    });
    await page.exposeFunction('onDefined', onDefined);
    const early = `<script type="module" async nonce="${nonce}">import { WebUIElement } from '/_webui/client.js';
      (class extends WebUIElement { ${classes.fields} }).define('x-hi'); onDefined('Late');</script>`;
    const body = `${early}<x-hi greeting="{{slow}}"></x-hi>`;
    await visitComponents(t, page, { ...hello, body, state: { slow } });
    assert.equal(await page.textContent('p'), 'Late 0');
    await page.click('p');
    assert.deepEqual([await page.textContent('p'), await replacedNodes(page), problems], ['Late 1', 0, []]);
  });
});
