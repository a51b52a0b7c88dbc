// What a page with routes holds: outlets, parameters, query keys and fragments.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { compile, render, renderSync } from '@webui/node';
import { coded } from '../support/errors.js';
import { lazyQuery } from '../support/pages.js';
import { streamed } from '../support/sinks.js';
import { failLater, later, turns, unhandledRejectionsOf } from '../support/waiting.js';
import { partialOf, textOf } from './support/responses.js';

const routes = `<route path="teams/:team" component="team-page" query="sort"
  ><route path="" component="list-page" exact /><route path="users/:id" component="user-page" exact query="tab id" /></route>`;
const files = {
  'index.html': routes,
  'team-page.html': '[<outlet />]',
  'list-page.html': 'list',
  'user-page.html': 'user',
  'name-tag.html': '{{team}}/{{id}}',
};
const appOf = (changes, options) => compile({ ...files, ...changes }, options);
const textAt = (requestPath, changes, state) => textOf(renderSync(appOf(changes), state, { requestPath }));

describe('a page', () => {
  test('has each matched route active with its component, and the others empty and hidden', () => {
    const protocol = appOf({}, { dom: 'light' });
    assert.equal(
      renderSync(protocol, {}, { requestPath: '/teams/red/users/7' }),
      `<meta name="webui-build" content="${protocol.id}">` +
        '<webui-route path="teams/:team" component="team-page" active><team-page>[<webui-outlet>' +
        '<webui-route path="" component="list-page" exact hidden></webui-route>' +
        '<webui-route path="users/:id" component="user-page" exact active><user-page>user</user-page></webui-route>' +
        '</webui-outlet>]</team-page></webui-route>',
    );
  });

  test('has the levels that matched, when the rest of the path did not', () => {
    assert.equal(textAt('/teams/red/nothing'), '[]');
    assert.equal(textAt('/nothing'), '');
  });

  test('carries the id of its protocol in its head, after the doctype', () => {
    const protocol = appOf({ 'index.html': `<!doctype html><head></head><body>${routes}</body>` });
    assert.ok(
      renderSync(protocol).startsWith(`<!doctype html><head><meta name="webui-build" content="${protocol.id}">`),
    );
  });

  test('may have its routes in an include or a component', () => {
    assert.equal(
      textAt('/teams/red', { 'index.html': '<include src="routes.html" />', 'routes.html': routes }),
      '[list]',
    );
    assert.equal(textAt('/teams/red', { 'index.html': '<my-app></my-app>', 'my-app.html': routes }), '[list]');
  });
});

describe('an outlet', () => {
  test('may stand in a component that the route’s component uses, or among its children', () => {
    const frame = { 'team-page.html': '<my-frame></my-frame>', 'my-frame.html': '(<outlet />)' };
    assert.equal(textAt('/teams/red', frame), '(list)');
    assert.equal(
      textAt('/teams/red', { 'team-page.html': '<my-frame><outlet /></my-frame>', 'my-frame.html': '' }),
      'list',
    );
  });

  test('under a false condition hides the levels below it', () => {
    const guarded = { 'team-page.html': '<if condition="member"><outlet /></if><else>Sign in</else>' };
    assert.equal(textAt('/teams/red', guarded, { member: true }), 'list');
    assert.equal(textAt('/teams/red', guarded, { member: false }), 'Sign in');
  });
});

describe('parameters and query keys', () => {
  const user = (template) => ({ 'user-page.html': template });

  test('of every level are visible to every component inside the routes', () => {
    const changes = { 'team-page.html': '{{id}}<outlet />', ...user('<name-tag></name-tag> {{sort}}') };
    assert.equal(textAt('/teams/red/users/7?sort=up', changes), '7red/7 up');
  });

  test('are not visible outside the routes', () => {
    const changes = { 'index.html': `{{id}} <name-tag></name-tag>${routes}` };
    assert.equal(textAt('/teams/red/users/7', changes, { id: 'own' }), 'own /own[user]');
  });

  test('give way to an attribute', () => {
    assert.equal(textAt('/teams/red/users/7', user('<name-tag id="8"></name-tag>')), '[red/8]');
  });

  test('win over the state, and a parameter over a query key', () => {
    const state = { id: 'state', tab: 'state' };
    assert.equal(textAt('/teams/red/users/7?id=query&tab=query', user('{{id}} {{tab}}'), state), '[7 query]');
    assert.equal(textAt('/teams/red/users/7', user('{{id}} {{tab}}'), state), '[7 state]');
  });

  test('hold no query key that `query` does not list', () => {
    assert.equal(textAt('/teams/red/users/7?role=admin', user('{{role}}'), { role: 'guest' }), '[guest]');
  });

  test('read the query as URLSearchParams does', () => {
    assert.equal(textAt('/teams/red/users/7?t%61b=a+b%2B&tab=second#tab=c', user('{{tab}}')), '[a b+]');
  });

  test('are escaped like any value', () => {
    const protocol = appOf(user('<a href="{{tab}}">{{id}}</a>'));
    const html = renderSync(protocol, {}, { requestPath: '/teams/red/users/%3Cb%3E?tab=javascript:go()' });
    assert.ok(html.includes('<a href="about:invalid">&lt;b&gt;</a>'));
  });

  test('are those of each request, while several render at once', async () => {
    const protocol = appOf(user('{{slow}}{{id}}'));
    const pages = ['1', '2'].map((id) =>
      render(protocol, { slow: later('') }, { requestPath: `/teams/a/users/${id}` }),
    );
    assert.deepEqual((await Promise.all(pages)).map(textOf), ['[1]', '[2]']);
  });
});

describe('a boundary under a route', () => {
  const protocol = appOf({
    'team-page.html': '<if condition="member"><outlet /></if>',
    'user-page.html': '<boundary name="posts"><p>{{id}} {{posts}}</p><fallback>Wait</fallback></boundary>',
  });
  const fragmentAt = (requestPath, state, fragment = 'posts') => renderSync(protocol, state, { requestPath, fragment });

  test('may be late', async () => {
    const { text } = await streamed(protocol, { member: true, posts: later(3) }, { requestPath: '/teams/a/users/7' });
    assert.match(text, /Wait.*<p>7 3<\/p>/s);
  });

  test('is a fragment that sees the parameters', () => {
    assert.equal(fragmentAt('/teams/a/users/7', { member: true, posts: 3 }), '<p>7 3</p>');
  });

  test('is an empty fragment on another route, or when a condition hides its outlet', () => {
    assert.equal(fragmentAt('/teams/a', { member: true, posts: 3 }), '');
    assert.equal(fragmentAt('/teams/a/users/7', { member: false, posts: 3 }), '');
  });

  test('that no route has is unknown', () => {
    assert.throws(() => fragmentAt('/teams/a', {}, 'post'), coded('unknown-fragment', { help: /posts/ }));
  });
});

describe('data that only another route reads', () => {
  const protocol = appOf({ 'user-page.html': '{{user.posts}} {{query}}' });

  for (const plugin of [undefined, 'webui']) {
    const options = { requestPath: '/teams/red', plugin };

    test(`is not started, with ${plugin ?? 'no plugin'}`, async () => {
      const query = lazyQuery(1);
      await render(protocol, { query }, options);
      await partialOf(protocol, { query }, options);
      assert.equal(query.started, 0);
    });

    test(`may reject without going unhandled, with ${plugin ?? 'no plugin'}`, async () => {
      const state = () => ({ user: { posts: failLater(new Error('failed')) } });
      const reasons = await unhandledRejectionsOf(async () => {
        await render(protocol, state(), options);
        await render(protocol, Promise.resolve(state()), options);
        await partialOf(protocol, state(), options);
        await assert.rejects(partialOf(protocol, state(), { requestPath: '/nothing' }), coded('no-route'));
        await turns(8);
      });
      assert.deepEqual(reasons, []);
    });
  }
});
