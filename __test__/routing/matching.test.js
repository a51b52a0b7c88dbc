// Which routes a path matches, and what is wrong with a route.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { compile, matchRoute, Protocol } from '@webui/node';
import { coded } from '../support/errors.js';

const pages = { 'a-page.html': '<outlet />', 'b-page.html': '<outlet />', 'c-page.html': '' };
const appOf = (routes, files) => compile({ 'index.html': routes, ...pages, ...files });
const siblings = (paths, more = 'exact') =>
  appOf(paths.map((path) => `<route path="${path}" component="a-page" ${more} />`).join(''));
const pathsOf = (protocol, path) => matchRoute(protocol, path)?.chain.map((level) => level.path) ?? null;

describe('among siblings that match', () => {
  const contests = {
    'the most literal segments win': ['a/b', ':x/b', '/a/b'],
    'a literal beats a parameter': ['a', ':x', '/a'],
    'a literal before a splat beats parameters': ['a/*rest', ':x/:y', '/a/b'],
    'a required parameter beats an optional one': [':x', ':x?', '/a'],
    'an optional parameter beats a splat': [':x?', '*rest', '/a'],
    'an optional parameter that is absent beats an empty splat': [':x?', '*rest', '/'],
  };
  for (const [rule, [winner, loser, path]] of Object.entries(contests)) {
    test(`${rule}, in either order`, () => {
      assert.deepEqual(pathsOf(siblings([winner, loser]), path), [winner]);
      assert.deepEqual(pathsOf(siblings([loser, winner]), path), [winner]);
    });
  }

  test('the first declared wins a tie', () => {
    assert.deepEqual(pathsOf(siblings(['a/:x', ':y/b']), '/a/b'), ['a/:x']);
    assert.deepEqual(pathsOf(siblings([':y/b', 'a/:x']), '/a/b'), [':y/b']);
  });
});

describe('a path', () => {
  const protocol = siblings(['users/:id', 'café', 'files/*rest', ':lang?/about']);
  const parameters = {
    'is split before it is decoded': ['/users/a%2Fb', { id: 'a/b' }],
    'is decoded once': ['/users/%2541', { id: '%41' }],
    'keeps a malformed escape as typed': ['/users/%zz%41%E9%', { id: '%zzA%E9%' }],
    'has empty segments, a query and a hash that play no part': ['//users//7/?a=/b#/c', { id: '7' }],
    'has ordinary dots': ['/files/../a.b', { rest: '../a.b' }],
    'may leave a splat empty': ['/files', { rest: '' }],
    'may skip an optional parameter before a literal': ['/about', {}],
    'may give that parameter': ['/de/about', { lang: 'de' }],
    'matches a literal that is encoded': ['/caf%C3%A9', {}],
  };
  for (const [rule, [path, params]] of Object.entries(parameters)) {
    test(rule, () => assert.deepEqual(matchRoute(protocol, path)?.params, params));
  }

  test('matches letter case exactly', () => assert.equal(matchRoute(protocol, '/Users/7'), null));

  test('matches a route without `exact` by whole segments of its start', () => {
    assert.deepEqual(pathsOf(siblings(['docs'], ''), '/docs/a/b'), ['docs']);
    assert.equal(pathsOf(siblings(['docs'], ''), '/docsx'), null);
    assert.equal(pathsOf(siblings(['docs']), '/docs/a'), null);
  });

  test('that is not a string is refused', () => {
    assert.throws(() => matchRoute(protocol, undefined), coded('invalid-option'));
  });
});

describe('nested routes', () => {
  const protocol = appOf(`<route path="teams/:team" component="a-page" keep-alive>
    <route path="users/:id" component="b-page" exact pending="c-page" error="a-page"
      cache-tags="users, user:{team}/{id}" invalidates="team:{team}" />
    <route path="/teams/:team/about" component="c-page" exact />
  </route>`);

  test('give a chain from the outermost, with what a router needs of each', () => {
    const expected = {
      chain: [
        { component: 'a-page', path: 'teams/:team', params: { team: 'red' }, keepAlive: true },
        {
          component: 'b-page',
          path: 'users/:id',
          params: { id: '7' },
          exact: true,
          pending: 'c-page',
          error: 'a-page',
          cacheTags: ['users', 'user:red/7'],
          invalidates: ['team:red'],
        },
      ],
      params: { team: 'red', id: '7' },
    };
    assert.deepEqual(matchRoute(protocol, '/teams/red/users/7'), expected);
    assert.deepEqual(matchRoute(Protocol.from(protocol.toBytes()), '/teams/red/users/7'), expected);
  });

  test('match the parent alone when no path is left', () => {
    assert.deepEqual(pathsOf(protocol, '/teams/red'), ['teams/:team']);
  });

  test('give null when path is left over below a route that has children', () => {
    assert.equal(matchRoute(protocol, '/teams/red/nothing'), null);
  });

  test('may repeat the whole path of their parent after a slash', () => {
    assert.deepEqual(pathsOf(protocol, '/teams/red/about'), ['teams/:team', '/teams/:team/about']);
  });
});

test('each entry has its own routes, and one with none matches every path', () => {
  const files = { ...pages, 'index.html': 'plain', 'admin.html': '<route path="a" component="a-page" />' };
  const protocol = compile(files, { entry: ['index.html', 'admin.html'] });
  assert.deepEqual(matchRoute(protocol, '/any/thing'), { chain: [], params: {} });
  assert.equal(matchRoute(protocol, '/any/thing', { entry: 'admin.html' }), null);
});

describe('the build fails, with the place, for', () => {
  const faults = {
    'a missing path': ['<route component="a-page" />', 'invalid-route'],
    'a missing component': ['<route path="a" />', 'invalid-route'],
    'a bad parameter name': ['<route path="a/:1x" component="a-page" />', 'invalid-route'],
    'a parameter that stands twice': ['<route path=":a/:a" component="a-page" />', 'invalid-route'],
    'a splat that is not last': ['<route path="*a/b" component="a-page" />', 'invalid-route'],
    'a query in a path': ['<route path="a?b=1" component="a-page" />', 'invalid-route'],
    'an unknown attribute': ['<route path="a" component="a-page" exakt />', 'invalid-route'],
    'markup inside a route': ['<route path="a" component="a-page"><p>Hi</p></route>', 'invalid-route'],
    'a cache tag with an unknown parameter': [
      '<route path="a" component="a-page" cache-tags="{b}" />',
      'invalid-route',
    ],
    'an unknown component': ['<route path="a" component="z-page" />', 'unknown-component'],
    'an unknown pending component': ['<route path="a" component="a-page" pending="z-page" />', 'unknown-component'],
  };
  for (const [fault, [route, code]] of Object.entries(faults)) {
    test(fault, () => assert.throws(() => appOf(`\n${route}`), coded(code, { file: 'index.html', line: 2 })));
  }

  test('a route inside the component of a route', () => {
    const inner = { 'a-page.html': '<route path="b" component="b-page" />' };
    const build = () => appOf('<route path="a" component="a-page" />', inner);
    assert.throws(build, coded('invalid-route', { file: 'a-page.html', line: 1 }));
  });
});
