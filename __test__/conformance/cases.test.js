// Runs each conformance case of the template language as a test, with and without generated code.
import { describe, test } from 'node:test';
import { onEachPath } from '../support/paths.js';
import { caseFiles, checkCase } from './check.js';

for (const [file, cases] of caseFiles) {
  describe(`conformance: ${file}`, () => {
    for (const testCase of cases) {
      test(testCase.name, async () => {
        await onEachPath(() => checkCase(testCase));
      });
    }
  });
}
