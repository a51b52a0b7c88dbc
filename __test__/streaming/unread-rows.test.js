// A rejection in a row must not go unhandled because the template passes the row by, or is slow to reach it.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { compile, render } from '@webui/node';
import { later, unhandledRejectionsOf } from '../support/waiting.js';

const refused = () => Promise.reject(new Error('the database is down'));
const rowsOf = (count) =>
  Array.from({ length: count }, (_, id) => ({ id, invoice: id === count - 1 ? refused() : 'ok' }));
const LOOP = '<for each="row in user.rows"><boundary>{{row.invoice}}<catch>!</catch></boundary></for>';

async function assertHandled(source, makeState, expected, helpers) {
  const protocol = compile(source, { helpers });
  const unhandled = await unhandledRejectionsOf(async () =>
    assert.equal(await render(protocol, makeState()), expected),
  );
  assert.deepEqual(unhandled, []);
}

describe('rows that a promise gives', () => {
  const userOf = () => ({ name: 'Ada', rows: rowsOf(3) });
  const states = {
    'their owner': (others) => ({ ...others, user: later().then(userOf) }),
    'the state': (others) => later().then(() => ({ ...others, user: userOf() })),
  };
  for (const [promised, stateWith] of Object.entries(states)) {
    test(`are guarded in a branch that is not taken, when ${promised} is the promise`, () =>
      assertHandled(`{{user.name}}<if condition="isAdmin">${LOOP}</if>`, () => stateWith({}), 'Ada'));

    test(`are guarded while the page waits for something else, when ${promised} is the promise`, () =>
      assertHandled(
        `{{user.name}}{{slow}}<if condition="slow">${LOOP}</if>`,
        () => stateWith({ slow: later().then(() => later('-')) }),
        'Ada-okok!',
      ));
  }

  test('are guarded when only another loop over them is taken', () =>
    assertHandled(
      `<for each="row in user.rows">{{row.id}}</for><if condition="isAdmin">${LOOP}</if>`,
      () => ({ user: later().then(userOf) }),
      '012',
    ));

  test('are guarded when the list is the promise, and only its length is written', () =>
    assertHandled(
      `{{user.rows.length}}<if condition="isAdmin">${LOOP}</if>`,
      () => ({ user: { rows: later().then(() => rowsOf(3)) } }),
      '3',
    ));
});

describe('rows that a loop puts off', () => {
  const helpers = {
    busy() {
      const end = performance.now() + 1;
      while (performance.now() < end);
      return '';
    },
    waiting: () => later(''),
  };
  const lists = {
    'an array': (rows) => rows,
    'a set': (rows) => new Set(rows),
    'an object': (rows) => Object.fromEntries(rows.map((row) => [`key${row.id}`, row])),
  };
  for (const [helper, count] of Object.entries({ busy: 20, waiting: 300 })) {
    for (const [kind, listOf] of Object.entries(lists)) {
      // A packer reads a list that is no array 256 rows at a time.
      const length = kind === 'an array' ? count : Math.min(count, 256);
      test(`are guarded in ${kind} of ${length}, behind a ${helper} helper`, () =>
        assertHandled(
          LOOP.replace('<boundary>', `{{${helper} row.id}}<boundary>`),
          () => ({ user: { rows: listOf(rowsOf(length)) } }),
          `${'ok'.repeat(length - 1)}!`,
          helpers,
        ));
    }
  }
});
