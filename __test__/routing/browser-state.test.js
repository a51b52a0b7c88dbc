// The browser's state: what `expose` names and what components read, and nothing else.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { compile, render, renderPartial, renderSync } from '@webui/node';
import { partialOf, stateIn } from './support/responses.js';

const plugin = 'webui';
const appOf = (component, files) => compile({ 'index.html': '<x-app></x-app>', 'x-app.html': component, ...files });

/** The state that is sent, which must be the same in a page and a partial, from an object and from JSON text. */
async function sent(protocol, state, options) {
  const inPage = stateIn(renderSync(protocol, state, options));
  assert.deepEqual(stateIn(renderSync(protocol, JSON.stringify(state), options)), inPage);
  for (const form of [state, JSON.stringify(state)]) {
    assert.deepEqual((await partialOf(protocol, form, options)).state, inPage ?? {});
  }
  return inPage;
}

describe('under a plugin, a component is sent', () => {
  const state = {
    user: { name: 'Ada', age: 36, nick: null },
    rows: [
      { id: 1, text: 'a' },
      { id: 2, text: 'b' },
    ],
    sizes: { S: { grams: 50, cost: 1 } },
    none: [],
    off: false,
  };
  const reads = {
    'the paths that it writes': ['{{user.name}}{{user.nick}}{{user.missing}}', { user: { name: 'Ada', nick: null } }],
    'what a false condition would read': ['<if condition="off">{{user.age}}</if>', { off: false, user: { age: 36 } }],
    'what an empty loop would read': ['<for each="x in none">{{user.age}}</for>', { none: [], user: { age: 36 } }],
    'no field of an object that it only tests': ['<if condition="user">Hi</if>', { user: {} }],
    'no field of an object that only guards a value': ['{{user && user.name}}', { user: { name: 'Ada' } }],
    'no field of a guard inside a longer expression': [
      `<p class="{{(off || user) && rows && 'in' || 'out'}}">{{upper (user && user.name)}}</p>`,
      { off: false, user: { name: 'Ada' }, rows: [null] },
    ],
    'no field of a guard that the guarded value has too': [
      '{{#with (user && rows.0)}}{{this.id}}{{this.age}}{{/with}}',
      { user: {}, rows: [{ id: 1 }] },
    ],
    'a guard that is false, and so is the result': ['{{none && user.age}}', { none: [], user: { age: 36 } }],
    'the fields of rows that it reads': ['<for each="r in rows">{{r.id}}</for>', { rows: [{ id: 1 }, { id: 2 }] }],
    'the keys of an object that it loops over': [
      '<for each="s in sizes">{{s.grams}}</for>',
      { sizes: { S: { grams: 50 } } },
    ],
    'a stand-in for each row that it does not read': [
      '<for each="x in user">{{$key}}</for>',
      { user: { name: {}, age: {}, nick: {} } },
    ],
    'no field of an object that a bare name might find further out': [
      '{{#each rows}}{{user}}{{off}}{{/each}}',
      { rows: [{}, {}], user: {}, off: false },
    ],
    'all of such an object if it asks for it': [
      '{{#each rows}}{{json user}}{{@root.sizes}}{{/each}}',
      { rows: [{}, {}], user: state.user, sizes: state.sizes },
    ],
    'a list as long as the one whose length it reads': ['{{rows.length}}', { rows: [null, null] }],
    'the item that it reads by index': ['{{rows.1.text}}', { rows: [null, { text: 'b' }] }],
    'a row that it reads both ways': [
      '{{rows.0.text}}<for each="r in rows">{{r.id}}</for>',
      { rows: [{ id: 1, text: 'a' }, { id: 2 }] },
    ],
    'the key of each row': ['<for each="r in rows"><p key="{{r.id}}"></p></for>', { rows: [{ id: 1 }, { id: 2 }] }],
    'the arguments of its listeners': [
      `<for each="r in rows"><a @click="{go(e, r.id, 'x, off, y', user)}"></a></for>`,
      { rows: [{ id: 1 }, { id: 2 }], user: {} },
    ],
    'all of an object that it writes as JSON': ['{{user}}', { user: state.user }],
  };
  for (const [what, [component, expected]] of Object.entries(reads)) {
    test(what, async () => assert.deepEqual(await sent(appOf(component), state, { plugin }), expected));
  }

  test('a date as its JSON, and a big integer with every digit', () => {
    const html = renderSync(appOf('{{at}}{{big}}'), { at: new Date(0), big: 2n ** 70n }, { plugin });
    assert.ok(html.includes('{"at":"1970-01-01T00:00:00.000Z","big":1180591620717411303424}'));
  });

  test('every row of a long list', async () => {
    const rows = Array.from({ length: 20_000 }, (_, id) => ({ id }));
    assert.deepEqual(await sent(appOf('<for each="r in rows">{{r.id}}</for>'), { rows }, { plugin }), { rows });
  });

  test('the fields of both loops over one list', async () => {
    const items = Array.from({ length: 20_000 }, (_, id) => ({ id, name: `item ${id}`, unread: 1 }));
    const protocol = appOf(`<for each="g in groups"><for each="x in g.items">{{x.name}}</for></for>
      <for each="x in groups.0.items">{{x.id}}</for>`);
    const groups = [{ items: items.map(({ id, name }) => ({ id, name })) }, { items: [{ name: 'item 0' }] }];
    const given = { groups: [{ items }, { items: items.slice(0, 1) }] };
    assert.deepEqual(await sent(protocol, given, { plugin }), { groups });
  });

  test('only the value that the entry chose for it', async () => {
    const card = { full: 'SECRET', masked: '**11' };
    for (const choice of ['admin ? card.full : card.masked', 'card.masked || card.full']) {
      const protocol = appOf('{{n}}', { 'index.html': `<x-app :n="{{${choice}}}"></x-app>` });
      assert.deepEqual(await sent(protocol, { card }, { plugin }), {});
      assert.ok(renderSync(protocol, { card }, { plugin }).includes('[{"n":"**11"}]'));
    }
  });

  test('the parameters and allowed query keys, on top of the state', async () => {
    const protocol = appOf('{{id}}{{tab}}', { 'index.html': '<route path=":id" component="x-app" query="tab" />' });
    const options = { plugin, requestPath: '/7?tab=a&role=admin' };
    assert.deepEqual(await sent(protocol, { id: 'state' }, options), { id: '7', tab: 'a' });
    assert.equal(
      (await renderPartial(protocol, { id: 1 }, { ...options, expose: 'all' })).split('"state":')[1],
      '{"id":"7","tab":"a"}}',
    );
  });
});

describe('expose', () => {
  const state = { title: 'Hi', config: { a: [1, { b: '}",:[\\' }], 'é"': {} }, secret: 1 };

  test('is the only way for state to leave without a plugin', async () => {
    assert.equal(await sent(appOf('{{title}}'), state), undefined);
    assert.deepEqual(await sent(appOf('{{title}}'), state, { expose: ['config', 'absent'] }), { config: state.config });
  });

  test('adds whole values to what components read', async () => {
    const protocol = appOf('{{title}}{{config.a.1.b}}<for each="x in config.a"></for>');
    assert.deepEqual(await sent(protocol, state, { plugin, expose: ['config'] }), {
      title: 'Hi',
      config: state.config,
    });
    assert.deepEqual(await sent(protocol, state, { plugin, expose: 'all' }), state);
  });

  test('keeps what a component reads through a getter, which JSON would lack', () => {
    class User {
      first = 'Ada';
      get greeting() {
        return `Hi ${this.first}`;
      }
    }
    const protocol = appOf('<for each="user in team.users">{{user.greeting}}</for>');
    for (const expose of [['team'], 'all']) {
      const html = renderSync(protocol, { team: { users: [new User()] } }, { plugin, expose });
      assert.deepEqual(stateIn(html), { team: { users: [{ first: 'Ada', greeting: 'Hi Ada' }] } });
    }
  });
});

describe('a field that no component reads is in no page and no partial, when its object is', () => {
  const user = { name: 'Ada', passwordHash: 'SECRET', friends: [{ name: 'Bob', passwordHash: 'SECRET', friends: [] }] };
  const state = { user, users: [user], byId: { 1: user }, demo: { name: 'Demo', passwordHash: 'public', friends: [] } };
  const shared = {
    'x-name.html': '{{who.name}}',
    'x-tree.html': '{{who.name}}<for each="f in who.friends"><x-tree :who="{{f}}"></x-tree></for>',
    'x-demo.html': '{{demo}}{{demo.passwordHash}}<for each="f in demo.friends">{{f.passwordHash}}</for>',
    'parts/name.html': '{{who.name}}',
  };
  const ways = {
    'read by another field': '{{user.name}}',
    tested: '<if condition="user && !byId">a</if><p ?hidden="{{user}}"></p>',
    compared: '<if condition="user == demo">a</if>',
    'passed as a property': '<x-name :who="{{user}}"></x-name>',
    'passed as an attribute': '<x-name who="{{user}}"></x-name>',
    'passed and never read': '<x-name other="{{user}}" :more="{{users}}"></x-name>',
    'passed to an element with no file': '<x-other :who="{{user}}"></x-other>',
    'passed to an include': '<include src="parts/name.html" who="{{user}}" />',
    'passed to a listener': '<a @click="{go(user, users)}"></a>',
    'passed to a component that uses itself': '<x-tree :who="{{user}}"></x-tree>',
    'a row of a list or of an object': '<for each="u in users">{{u.name}}</for><for each="u in byId">{{$key}}</for>',
    'counted or indexed': '{{users.length}}{{users.0.name}}',
    'the scope of a block': '{{#with user}}{{name}}{{/with}}{{#each users}}{{name}}{{/each}}',
    'an alternative to one whose field is read': '<x-name :who="{{user || demo}}"></x-name><x-demo></x-demo>',
    'chosen instead of such a one': '{{#with (user ? user : demo)}}{{name}}{{/with}}<x-demo></x-demo>',
    'passed to the same component as such a one':
      '<x-tree :who="{{user}}"></x-tree><x-tree :who="{{demo}}"></x-tree><x-demo></x-demo>',
  };
  for (const [way, template] of Object.entries(ways)) {
    test(way, async () => {
      const routed = { 'index.html': '<route path="" component="x-app" />', 'x-app.html': template };
      for (const files of [routed, { 'index.html': template }]) {
        const protocol = compile({ ...shared, ...files });
        for (const [form, options] of [state, JSON.stringify(state)].flatMap((it) => [
          [it, {}],
          [it, { plugin }],
        ])) {
          assert.doesNotMatch(await render(protocol, form, options), /SECRET/);
          assert.doesNotMatch(await renderPartial(protocol, form, { ...options, requestPath: '/' }), /SECRET/);
        }
      }
    });
  }

  test('read by the entry alone, or on another route', async () => {
    const routes = '<route path="a" component="x-app" /><route path="b" component="x-hash" />';
    const index = `<if condition="user.passwordHash">${routes}</if>`;
    const protocol = appOf('{{user.name}}', { 'index.html': index, 'x-hash.html': '{{user.passwordHash}}' });
    assert.deepEqual(await sent(protocol, state, { plugin, requestPath: '/a' }), { user: { name: 'Ada' } });
  });
});

describe('text that could end a script stays data', () => {
  const text = '</script><script>go()</script><!--<script> \u2028 \ufdd0\ufdd1';
  const protocol = appOf('<if condition="off">{{text}}<for each="x in keys">{{x}}</for></if>');
  const state = { text, keys: { [text]: text } };

  for (const options of [{ plugin }, { plugin: 'fast-v3', expose: 'all' }, { expose: ['text', 'keys'] }]) {
    test(`with ${JSON.stringify(options)}`, async () => {
      assert.deepEqual(await sent(protocol, state, options), state);
      assert.doesNotMatch(renderSync(protocol, state, options), /<script>go|<!--<script/);
    });
  }
});
