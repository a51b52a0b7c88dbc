import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { test } from 'node:test';
import { cases, placeOf } from './support/cases.js';
import { fromRoot } from './support/tools.js';

test('the Rust crate gives the protocols, the bytes and the errors that Node gives', () => {
  const input = JSON.stringify(cases.map((each) => each.input));
  const outcomes = JSON.parse(
    execFileSync(fromRoot('target/debug/examples/conformance'), { input, maxBuffer: 2 ** 28 }),
  );

  assert.equal(outcomes.length, cases.length);
  for (const [index, { name, protocol, expected }] of cases.entries()) {
    const { id, page, error } = outcomes[index];
    assert.deepEqual(
      { name, ...(error ? { error: placeOf(error) } : { page: Buffer.from(page) }) },
      { name, ...expected },
    );
    if (!error) assert.equal(id, protocol.id, name);
  }
});
