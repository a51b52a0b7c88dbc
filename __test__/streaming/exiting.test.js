// No render keeps its process alive, or harms it.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { runProgram } from '../support/runtime.js';

describe('the process exits by itself after a render that', () => {
  const outcomes = {
    finishes: 'aborted: false',
    'fails in its callback': 'rejected',
    'is aborted while it waits': 'aborted',
    'is cancelled by its reader': 'cancelled',
    'is abandoned by its reader': 'abandoned',
    'is stalled for good': 'stalled',
  };
  for (const [ending, outcome] of Object.entries(outcomes)) {
    test(ending, async () => {
      assert.equal((await runProgram('end-a-render.js', [ending])).trim(), outcome);
    });
  }
});

test('ending a worker thread in mid-render does not harm the process', async () => {
  assert.equal((await runProgram('end-workers.js')).trim(), '<ul><li>unharmed</li></ul>');
});
