// Oversized and explosive input is dealt with in a second, each case in its own process under a memory cap.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { extreme, pastALimit, repeatedMistakes, withinTheLimits } from './limits/cases.js';

const RUN_CASE = fileURLToPath(new URL('./limits/run-case.js', import.meta.url));
/** Room for 512 MiB of output in a buffer that grows by doubling, and for Node itself. */
const CAP_KIB = 1536 * 1024;
/** Only Linux counts mapped memory against `ulimit -d`; elsewhere the cases run uncapped. */
const UNDER_CAP = process.platform === 'linux' ? ['sh', '-c', `ulimit -d ${CAP_KIB} && exec "$@"`, 'sh'] : [];

function outcomeOf(group, title) {
  const [program, ...args] = [...UNDER_CAP, process.execPath, RUN_CASE, group, title];
  const { status, signal, stdout, stderr } = spawnSync(program, args, { encoding: 'utf8', timeout: 20_000 });
  assert.equal(status, 0, `the process ended with ${signal ?? status}: ${stderr.slice(0, 500)}`);
  const outcome = JSON.parse(stdout);
  assert.ok(outcome.seconds < 1, `it took ${outcome.seconds} seconds`);
  return outcome;
}

for (const [title, [figure]] of Object.entries(pastALimit)) {
  test(`${title} is refused, and the limit is named`, () => {
    const { code, message, output } = outcomeOf('pastALimit', title);
    assert.equal(code, 'limit-exceeded', message ?? output);
    assert.match(message, new RegExp(`\\b${figure}\\b`));
  });
}

for (const title of Object.keys(withinTheLimits)) {
  test(`${title} is within the limits`, () => {
    const { output, message } = outcomeOf('withinTheLimits', title);
    assert.equal(output, 'ok', message);
  });
}

for (const title of Object.keys(extreme)) {
  test(`${title} is rendered or refused, without a crash`, () => {
    const { code, message } = outcomeOf('extreme', title);
    assert.ok(code === undefined || code === 'limit-exceeded', `${code}: ${message}`);
  });
}

for (const expected of Object.keys(repeatedMistakes)) {
  test(`a template with 100,000 cases of ${expected} is reported quickly`, () => {
    assert.equal(outcomeOf('repeatedMistakes', expected).code, expected);
  });
}
