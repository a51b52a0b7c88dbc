// Runs the suites that depend on how the state is read again, in a process that forbids code generation.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { runProgram } from '../support/runtime.js';

const suites = [
  'conformance/cases',
  'api/errors',
  'api/state',
  'reliability/proxies',
  'streaming/async-loops',
  'streaming/boundaries',
  'streaming/fragments',
  'streaming/promises',
  'streaming/rejections',
  'streaming/unread-rows',
];

describe('where code generation is forbidden', () => {
  for (const suite of suites) {
    test(`${suite} still passes`, async () => {
      const nodeFlags = ['--disallow-code-generation-from-strings', '--test-reporter=tap'];
      const report = await runProgram(new URL(`../${suite}.test.js`, import.meta.url), [], { nodeFlags });
      assert.match(report, /^# pass [1-9]/m);
    });
  }
});
