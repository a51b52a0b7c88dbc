// How templates call the user's helpers: their arguments, their `this`, when they run, and what they throw.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { compile, render, renderPartial, renderSync } from '@webui/node';
import { coded } from '../support/errors.js';
import { onEachPath, usersPaths } from '../support/paths.js';
import { deferred, rejectionOf, until, untilStill, withoutHanging } from '../support/waiting.js';
import { assertEachWay } from '../support/ways.js';

/** Runs `check` on each path, with the state as an object and as JSON text. */
const inEachForm = (state, check, names) =>
  onEachPath(async () => {
    await check(state);
    await check(JSON.stringify(state));
  }, names);

/** The arguments of each call of the helper `note` in one render. */
function argumentsIn(source, state) {
  const calls = [];
  renderSync(compile(source, { helpers: { note: (...given) => void calls.push(given), twice: (n) => 2 * n } }), state);
  return calls;
}

describe('named arguments', () => {
  const cases = {
    "{{note 'found' count=n}}": ['found', { count: 2 }],
    '{{note count=n}}': [{ count: 2 }],
    "{{note 'found' n}}": ['found', 2],
    "{{note a = (n + 1) b=(twice n) c='x' d=null e=true}}": [{ a: 3, b: 4, c: 'x', d: null, e: true }],
    '{{note who=user tags=user.tags gone=absent}}': [{ who: { tags: ['a'] }, tags: ['a'], gone: undefined }],
    '{{note (n == 2) same=(n == 2)}}': [true, { same: true }],
    '{{#if (note n=n)}}{{/if}}': [{ n: 2 }],
    '<a title="{{note n=n}}"></a>': [{ n: 2 }],
  };
  for (const [source, expected] of Object.entries(cases)) {
    test(`${source} gives its helper the right arguments`, () =>
      inEachForm({ n: 2, user: { tags: ['a'] } }, (state) => assert.deepEqual(argumentsIn(source, state), [expected])));
  }

  test('`__proto__` is a name like any other', () =>
    inEachForm({ user: { isAdmin: true } }, (state) => {
      const [[named]] = argumentsIn('{{note __proto__=user}}', state);
      assert.equal(Object.getPrototypeOf(named), Object.prototype);
      assert.deepEqual(Object.keys(named), ['__proto__']);
    }));

  test('each call has an object of its own', () =>
    inEachForm({ rows: [1, 2] }, (state) => {
      const [[first], [second]] = argumentsIn('<for each="row in rows">{{note a=1}}</for>', state);
      assert.notEqual(first, second);
    }));

  test('a promise among them is awaited', () =>
    onEachPath(async () => {
      const protocol = compile("{{t 'left' count=n}}", { helpers: { t: (key, { count }) => `${count} ${key}` } });
      assert.equal(await render(protocol, { n: Promise.resolve(3) }), '3 left');
    }));

  test('mistakes are reported where they stand', () => {
    const mistakes = {
      '{{note a=1 a=2}}': /`a` is given twice/,
      '{{note a=1 b}}': /without a name follows a named one/,
      '{{upper a b=1}}': /upper/,
      '{{note a=}}': /./,
    };
    for (const [source, message] of Object.entries(mistakes)) {
      assert.throws(() => argumentsIn(`\n${source}`, {}), coded('invalid-expression', { message, line: 2 }), source);
    }
  });
});

describe('the context', () => {
  const helpers = {
    t(key) {
      return this.words[key];
    },
    isMissing() {
      return this === undefined;
    },
  };
  const protocol = compile('<for each="key in keys">{{t key}} </for>', { helpers });

  test('is `this` in every helper', () =>
    inEachForm({ keys: ['yes', 'no'] }, (state) =>
      assertEachWay(protocol, () => state, 'ja nein ', { context: { words: { yes: 'ja', no: 'nein' } } }),
    ));

  test('is undefined unless it is given', () =>
    inEachForm({}, (state) => assert.equal(renderSync(compile('{{isMissing 1}}', { helpers }), state), 'true')));

  test('stays with its render while others run', () =>
    onEachPath(async () => {
      const keys = deferred();
      const pages = ['oui', 'ja'].map((yes) =>
        render(protocol, { keys: keys.promise }, { context: { words: { yes } } }),
      );
      keys.resolve(['yes']);
      assert.deepEqual(await Promise.all(pages), ['oui ', 'ja ']);
    }));

  test('is neither state nor sent to the browser', async () => {
    const files = { 'index.html': "{{t 'yes'}}{{secret}}<x-card></x-card>", 'x-card.html': '{{secret}}{{name}}' };
    const app = compile(files, { helpers });
    const options = { context: { words: { yes: 'ja' }, secret: 'hunter2' }, plugin: 'webui', expose: 'all' };
    const page = renderSync(app, { name: 'Tea' }, options);

    assert.match(page, /^ja.*"Tea"/s);
    assert.doesNotMatch(page + (await renderPartial(app, {}, { ...options, requestPath: '/' })), /hunter2/);
  });

  test('must be an object, and no promise or function', () => {
    for (const context of ['en', null, Promise.resolve({}), () => ({})]) {
      assert.throws(() => renderSync(protocol, {}, { context }), coded('invalid-option', { message: /`context`/ }));
    }
  });
});

describe('when a helper runs', () => {
  test('never in a branch that is not taken, and once in one that is', () => {
    const source = `<for each="row in rows">
      <if condition="row.isShown">{{note row.id}}</if>{{row.isShown || (note 'or')}}{{row.isShown ? (note 'then') : ''}}
    </for><boundary>fine<catch>{{note 'catch'}}</catch></boundary>`;
    const rows = [{ id: 1, isShown: true }, { id: 2 }, { id: 3, isShown: true }];
    return inEachForm({ rows }, (state) => {
      assert.deepEqual(argumentsIn(source, state).flat(), [1, 'then', 'or', 3, 'then']);
    });
  });

  test('promises in a loop overlap whatever the arguments, with about 256 in flight', () => {
    const source = '<for each="n in numbers"><if condition="n >= 0">{{load (n + offset) as=kind}},</if></for>';
    const numbers = Array.from({ length: 1000 }, (_, index) => index);
    const check = async (state) => {
      const gate = deferred();
      let calls = 0;
      const load = (number, { as }) => {
        calls++;
        return gate.promise.then(() => as + number);
      };
      const page = render(compile(source, { helpers: { load } }), state);
      await until(() => calls >= 256);
      assert.ok((await untilStill(() => calls)) <= 257, `${calls} calls are in flight`);
      gate.resolve();

      assert.equal(await page, numbers.map((number) => `#${number + 1},`).join(''));
      assert.equal(calls, 1000);
    };
    return inEachForm({ numbers, offset: 1, kind: '#' }, check, usersPaths);
  });

  test('they overlap even if starting them takes many turns of the event loop', () =>
    onEachPath(async () => {
      const gate = deferred();
      let calls = 0;
      const load = (number) => {
        for (const end = performance.now() + 1; performance.now() < end; );
        if (++calls === 20) gate.resolve();
        return gate.promise.then(() => number);
      };
      const numbers = Array.from({ length: 20 }, (_, index) => index);
      const page = render(compile('<for each="n in numbers">{{load n}}</for>', { helpers: { load } }), { numbers });
      assert.equal(await withoutHanging(page), numbers.join(''));
    }, usersPaths));

  test('a big integer reaches it as one', () =>
    onEachPath(() => assert.deepEqual(argumentsIn('{{note a b}}', { a: 7n, b: 2n ** 70n }), [[7n, 2n ** 70n]])));
});

describe('a helper that throws', () => {
  const error = new RangeError('no such currency');
  const helpers = {
    money() {
      throw error;
    },
    rate: () => Promise.reject(error),
  };

  for (const helper of Object.keys(helpers)) {
    const files = (page) => ({ 'index.html': page, 'parts/price.html': `<p>\n  {{${helper} 1}}</p>` });

    test(`fails the render with the same error (${helper})`, () =>
      inEachForm({}, async (state) => {
        assert.equal(await rejectionOf(render(compile(files('{{> parts/price}}'), { helpers }), state)), error);
      }));

    test(`has its file and line given to \`onError\` (${helper})`, () =>
      inEachForm({}, async (state) => {
        const protocol = compile(files('<boundary>{{> parts/price}}<catch>Sorry</catch></boundary>'), { helpers });
        const told = [];
        assert.equal(await render(protocol, state, { onError: (...given) => told.push(given) }), 'Sorry');
        assert.deepEqual(told, [[error, { file: 'parts/price.html', line: 2, column: 3 }]]);
      }));
  }

  test('is placed at its call, even if a component reads the result', () =>
    onEachPath(async () => {
      const files = {
        'index.html': '<boundary>\n<a-b :v="{{rate 1}}"></a-b><catch>!</catch></boundary>',
        'a-b.html': '{{v}}',
      };
      const places = [];
      await render(compile(files, { helpers }), {}, { onError: (_, { file, line }) => places.push([file, line]) });
      assert.deepEqual(places, [['index.html', 2]]);
    }));
});
