// What an error tells, and errors that the user's own code raises.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { build, compile, render, renderSync, renderToBuffer, WebUIError } from '@webui/node';
import { coded, same } from '../support/errors.js';
import { temporaryFolder } from '../support/folder.js';
import { list, listOf, withThrowingGetter } from '../support/pages.js';
import { rejectionOf } from '../support/waiting.js';

describe('a WebUIError', () => {
  test('is an Error with a name, a stack, a code, a place and a hint', async () => {
    const error = await rejectionOf((async () => compile('<ul>\n  <for each="x in xs">\n</ul>'))());

    coded('unclosed-directive', { file: 'index.html', line: 2, column: 3, help: /<\/for>/ })(error);
    assert.ok(error instanceof Error);
    assert.equal(error.name, 'WebUIError');
    assert.match(error.stack, /errors\.test\.js/);
  });

  test('counts columns in characters, and CRLF as one line break', () => {
    assert.throws(() => compile('a\r\nb\r\né東😀</if>'), coded('unexpected-close', { line: 3, column: 4 }));
  });

  test('of a failed build lists every problem, and takes its own fields from the first', async (t) => {
    const appDir = temporaryFolder(t, { 'a.html': '{{x +}}\n</if>', 'pages/b.html': '\n\n<for>x</for>' });
    const error = await rejectionOf(build({ appDir, entry: ['a.html', 'pages/b.html'] }));

    assert.deepEqual(
      error.diagnostics.map(({ code, file, line }) => `${code} ${file}:${line}`),
      ['invalid-expression a.html:1', 'unexpected-close a.html:2', 'invalid-directive pages/b.html:3'],
    );
    const { code, file, line, column, help } = error.diagnostics[0];
    coded(code, { file, line, column, help })(error);
  });

  test('of a failed render names the path, and the place in the template', () => {
    const protocol = compile('<ul>\n  <for each="x in cart.total">{{x}}</for>\n</ul>');
    assert.throws(
      () => renderSync(protocol, { cart: { total: 5 } }),
      coded('not-iterable', { message: /cart\.total/, file: 'index.html', line: 2 }),
    );
  });

  test('is a rejection, never a throw, from a function that returns a promise', async () => {
    const calls = [() => build(), () => render(), () => render(list, '{'), () => render(list, {}, () => {}, 1)];
    for (const call of calls) await assert.rejects(call(), WebUIError);
  });
});

describe("an error from the user's code comes back as the same object", () => {
  const error = new RangeError('mine');
  const fail = () => {
    throw error;
  };

  const sources = {
    'a getter': () => [compile('{{user.name}}'), { user: withThrowingGetter({}, 'name', error) }],
    'a getter in a condition': () => [compile('<if condition="a">x</if>'), withThrowingGetter({}, 'a', error)],
    'a getter inside a value written as JSON': () => [compile('{{a}}'), { a: withThrowingGetter({}, 'b', error) }],
    'a proxy': () => [compile('{{user.name}}'), { user: new Proxy({}, { get: fail }) }],
    toJSON: () => [compile('{{when}}'), { when: { toJSON: fail } }],
    'an iterator': () => [list, { rows: { [Symbol.iterator]: () => ({ next: fail }) } }],
    'a helper': () => [compile('{{fail a}}', { helpers: { fail } }), { a: 1 }],
    'a helper on a computed value': () => [compile('{{fail (a + 1)}}', { helpers: { fail } }), { a: 1 }],
  };
  for (const [name, make] of Object.entries(sources)) {
    test(`from ${name}`, async () => {
      assert.throws(() => renderSync(...make()), same(error));
      assert.throws(() => renderToBuffer(...make()), same(error));
      await assert.rejects(render(...make(), { offload: 'always' }), same(error));
    });
  }

  test('even when it is not an Error', async () => {
    for (const thrown of ['text', 0, null, undefined]) {
      assert.equal(await rejectionOf(render(list, withThrowingGetter({}, 'rows', thrown))), thrown);
    }
  });

  test('and the protocol still renders afterwards', () => {
    assert.throws(() => renderSync(list, withThrowingGetter({}, 'rows', error)), same(error));
    assert.equal(renderSync(list, { rows: ['fine'] }), listOf(['fine']));
  });
});
