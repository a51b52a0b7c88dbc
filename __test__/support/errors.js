// Validators for `assert.throws` and `assert.rejects`.
import assert from 'node:assert/strict';
import { WebUIError } from '@webui/node';

/** Accepts a `WebUIError` with this code and a hint. A field is compared exactly, or matched if it is a RegExp. */
export function coded(code, fields = {}) {
  return (error) => {
    assert.ok(error instanceof WebUIError, `expected a WebUIError with the code ${code}, got ${error?.stack ?? error}`);
    assert.equal(error.code, code, `expected ${code}, got ${error.code}: ${error.message}`);
    for (const [name, expected] of Object.entries({ message: /\S/, help: /\S/, ...fields })) {
      if (expected instanceof RegExp) assert.match(error[name] ?? '', expected);
      else assert.equal(error[name], expected);
    }
    return true;
  };
}

/** Accepts this very value, and no copy or wrapper of it. */
export function same(expected) {
  return (error) => {
    assert.equal(error, expected);
    return true;
  };
}
