// `WebUIElement` and components with no class, in a real browser.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { needsChromium, useChromium } from '../support/chromium.js';
import { mutationsOf, replacedNodes, visitComponents } from '../support/client-page.js';
import { turns } from '../support/waiting.js';

const todos = {
  'todo-app.html': `<template @ping="{pinged(e)}"><h1 title="{{heading}}">{{heading}}</h1><input w-ref="{field}" :value="{{draft}}">
    <button class="add" @click="{add(e)}">Add</button><if condition="showHint"><todo-hint></todo-hint></if><else><i>no hint</i></else>
    <ul><for each="item in items"><li key="{{item.id}}"><input name="{{item.id}}">{{$index}}
    <todo-row :item="{{item}}" count="{{items.length}}"><b @click="{drop(e, item)}">x</b></todo-row></li></for><else><li>none</li></else></ul></template>`,
  'todo-row.html': '<span>{{item.text}} of {{count + 0}}</span><slot></slot>',
  'todo-hint.html': '<p>hint</p>',
  'todo-hint.css': 'p { color: rgb(1, 2, 3) }',
};
const todoCode = `(class extends WebUIElement {
  heading = 'default'; items = []; field = null; draft = 'new';
  add() { this.items = [...this.items, { id: 9, text: this.field.value }]; }
  drop(event, item) { this.items = this.items.filter((other) => other !== item); window.dropped = event.type; }
  pinged(event) { this.heading = event.detail; }
}).define('todo-app')`;
const todoState = { heading: 'Todo', showHint: false, items: ['a', 'b', 'c'].map((text, id) => ({ id, text })) };

const textsOf = (page, selector) => page.evaluate((css) => deep(css).map((node) => node.textContent), selector);

describe('in Chromium, under a nonce-only Content Security Policy', needsChromium, () => {
  const openTab = useChromium();

  /** Runs `check` on a page, which must then have had no error. */
  const scenario = (title, setUp, check) =>
    test(title, async (t) => {
      const { page, problems } = await openTab(t);
      const requests = await visitComponents(t, page, typeof setUp === 'function' ? setUp() : setUp);
      await check(page, requests);
      assert.deepEqual(problems, []);
    });

  for (const options of [{ dom: 'shadow' }, { dom: 'shadow', css: 'module' }, { dom: 'light' }]) {
    const app = { body: '<todo-app></todo-app>', files: todos, state: todoState, code: todoCode, options };

    describe(JSON.stringify(options), () => {
      scenario("the server's nodes and values stay, and a field applies where it has none", app, async (page) => {
        assert.equal(await replacedNodes(page), 0);
        assert.deepEqual(await textsOf(page, 'h1'), ['Todo']);
        assert.equal(await page.locator('input').first().inputValue(), 'new');
      });

      scenario('setting properties changes just the bindings that read them, in one batch', app, async (page) => {
        const seen = await mutationsOf(page, () => {
          deep('todo-app')[0].heading = 'skipped';
          deep('todo-app')[0].heading = 'Done';
        });
        assert.deepEqual(
          seen.filter((it) => !it.startsWith('todo-app')),
          ['h1@title', 'characterData Done'],
        );
      });

      scenario('listeners call methods, with refs, the event and the item', app, async (page) => {
        await page.locator('input').first().fill('<d>');
        await page.click('.add');
        await page.locator('b').nth(1).click();
        assert.deepEqual(await textsOf(page, 'span'), ['a of 3', 'c of 3', '<d> of 3']);
        assert.equal(await page.evaluate('dropped'), 'click');

        await page.evaluate(() => deep('todo-app')[0].dispatchEvent(new CustomEvent('ping', { detail: 'Pinged' })));
        assert.deepEqual(await textsOf(page, 'h1'), ['Pinged']);
      });

      scenario(
        'a false condition turns true with no request, and its component is styled',
        app,
        async (page, requests) => {
          await page.evaluate(() => Object.assign(deep('todo-app')[0], { showHint: true, items: [] }) && tick());
          assert.equal(await page.evaluate(() => getComputedStyle(deep('p')[0]).color), 'rgb(1, 2, 3)');
          assert.deepEqual(await textsOf(page, 'i, li'), ['none']);
          assert.deepEqual(requests, []);
        },
      );

      scenario('a keyed list reuses its nodes, and keeps the focus, in any new order', app, async (page) => {
        for (const order of [
          [2, 1, 0],
          [1, 0, 2],
          [0, 2, 1],
          [2, 0, 1],
          [0, 1, 2],
        ]) {
          await page.focus('input[name="0"]');
          const names = await page.evaluate(async (ids) => {
            deep('todo-app')[0].items = ids.map((id) => ({ id, text: 'x' }));
            await tick();
            return deep('li input').map((input) => input.name + (input.matches(':focus') ? '*' : ''));
          }, order);
          assert.deepEqual(
            names,
            order.map((id) => (id === 0 ? '0*' : `${id}`)),
          );
          assert.equal(await replacedNodes(page), 0);
        }
      });
    });
  }

  const greeting = {
    body: '<x-hi foo-bar="a" count="{{n}}" ?open="{{yes}}" flag :user="{{user}}"></x-hi>',
    files: { 'x-hi.html': '<p id="{{foo-bar}}">{{count + 1}} {{open}} {{flag}} {{user.name}} {{shout}}</p>' },
    state: { n: 4, yes: true, user: { name: 'Ada', passwordHash: 'secret' } },
  };

  scenario(
    'with no class, values keep their types and leaf bindings are tied to attributes',
    greeting,
    async (page) => {
      const seen = await page.evaluate(async () => {
        const [host] = deep('x-hi');
        const before = [host.foobar, host.fooBar, host.count, host.open, host.flag, host.user];
        host.setAttribute('count', '9');
        host.removeAttribute('open');
        host.fooBar = 'b';
        const after = [host.count, host.open, host.getAttribute('foo-bar')];
        await tick();
        return [before, after, deep('p')[0].id, deep('p')[0].textContent];
      });
      assert.deepEqual(seen, [['a', 'a', 4, true, true, { name: 'Ada' }], [9, false, 'b'], 'b', '10 false true Ada ']);
    },
  );

  const withGetter = "(class extends WebUIElement { get shout() { return this.user.name + '!'; } }).define('x-hi')";
  scenario("a class's own getter is left alone, and is read again", { ...greeting, code: withGetter }, async (page) => {
    await page.evaluate(() => Object.assign(deep('x-hi')[0], { user: { name: 'Bo' } }) && tick());
    assert.deepEqual(await textsOf(page, 'p'), ['5 true true Bo Bo!']);
  });

  scenario(
    'an element that a script makes is built from its template',
    { ...greeting, code: withGetter },
    async (page) => {
      await page.evaluate(() => {
        document.body.append(Object.assign(document.createElement('x-hi'), { count: 1, user: { name: 'Cy' } }));
      });
      assert.equal((await textsOf(page, 'p'))[1], '2   Cy Cy!');
    },
  );

  const late = () => ({
    body: '<boundary><x-slow :data="{{slow}}"></x-slow><fallback>wait</fallback></boundary>',
    files: {
      'x-slow.html': `<boundary><p>{{data.text}}</p><fallback>wait</fallback></boundary>
        <boundary><b>{{broken}}</b><catch><i>sorry</i></catch></boundary><u>{{ending}}</u>`,
    },
    state: {
      slow: turns(20).then(() => ({ text: 'late' })),
      get broken() {
        throw new Error('no');
      },
      ending: 'z',
    },
  });
  scenario('content that arrived late is adopted, and a catch is left as it is', late, async (page) => {
    assert.deepEqual(await page.evaluate(() => deep('x-slow')[0].data), { text: 'late' });
    await page.evaluate(
      () => Object.assign(deep('x-slow')[0], { data: { text: 'new' }, ending: 'y', broken: 1 }) && tick(),
    );
    assert.deepEqual(await textsOf(page, 'p, b, i, u'), ['new', 'sorry', 'y']);
  });

  const risky = {
    body: '<x-risk></x-risk>',
    files: {
      'x-risk.html': `<a href="{{text}}" title="{{text}}" x-on:click="go('{{text}}')">{{text}}</a><a :href="{{text}}"></a>
        <textarea>{{text}}</textarea><if condition="more"><a href="{{text}}">{{text}}</a></if>`,
    },
    state: { text: 'plain' },
  };
  scenario('text stays text, and a script URL is refused', risky, async (page) => {
    const text = ' java\tscript:"\'><img src=x></textarea>';
    await page.evaluate((value) => Object.assign(deep('x-risk')[0], { text: value, more: true }) && tick(), text);
    assert.deepEqual(await page.evaluate(() => deep('a').map((link) => link.href)), Array(3).fill('about:invalid'));
    assert.deepEqual(await textsOf(page, 'a, textarea, img'), [text, '', text, text]);
    assert.match(await page.evaluate(() => deep('a')[0].getAttribute('x-on:click')), /^go\('[\w\\]+'\)$/);
  });

  const terse = {
    body: '<x-terse></x-terse>',
    files: {
      'x-terse.html':
        '<table><for each="n in ns"><tr><td>{{n}}</td></tr></for></table><ul><for each="n in ns"><li>{{n}}</for></ul>',
    },
    state: { ns: [1, 2] },
  };
  scenario('loops update in place where <tbody> or end tags are left out', terse, async (page) => {
    await page.evaluate(() => Object.assign(deep('x-terse')[0], { ns: [3, 4, 5] }) && tick());
    assert.deepEqual(await textsOf(page, 'tbody > tr, ul > li'), ['3', '4', '5', '3', '4', '5']);
    assert.equal(await replacedNodes(page), 0);
  });
});
