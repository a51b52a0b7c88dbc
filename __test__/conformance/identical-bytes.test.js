// Holds every runtime to one reference, and so to each other: Node with code generation forbidden.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runProgram } from '../support/runtime.js';
import { resultsOfAllCases } from './check.js';

test('every runtime writes the same protocols and bytes, with or without code generation', async () => {
  const nodeFlags = ['--disallow-code-generation-from-strings'];
  const reference = JSON.parse(await runProgram('print-conformance.js', [], { nodeFlags }));

  assert.equal(reference.runtime, 'node');
  assert.deepEqual(await resultsOfAllCases(), reference.results);
});
