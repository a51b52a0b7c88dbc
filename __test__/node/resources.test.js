// The threads and native memory that the addon takes from its process.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runProgram } from '../support/runtime.js';

test('a cancelled render gives its native memory back without waiting for the garbage collector', async () => {
  // The renders hold 400 MiB between them if they keep their state.
  const grownMebibytes = Number(await runProgram('cancel-many.js'));
  assert.ok(grownMebibytes < 150, `memory grew by ${grownMebibytes} MiB`);
});

test('loading the addon starts no thread', { skip: process.platform !== 'linux' && 'reads /proc' }, async () => {
  assert.equal(Number(await runProgram('count-threads.js')), 0);
});
