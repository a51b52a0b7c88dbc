// Loading the package, with `import` and with `require`.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import * as webui from '@webui/node';
import { runProgram } from '../support/runtime.js';

describe('loading the package', () => {
  test('import gives the documented functions and classes', () => {
    const compiling = ['build', 'buildSync', 'compile', 'inspect', 'Protocol'];
    const rendering = ['render', 'renderSync', 'renderTemplate', 'renderToBuffer', 'renderToStream'];
    const functions = Object.entries(webui).flatMap(([name, value]) => (typeof value === 'function' ? name : []));
    const missing = [...compiling, ...rendering, 'WebUIError'].filter((name) => !functions.includes(name));
    assert.deepEqual(missing, []);
  });

  test('require gives the very same ones', async () => {
    assert.deepEqual(JSON.parse(await runProgram('require.cjs')), { page: '<p>Ada</p>', differing: [] });
  });
});
