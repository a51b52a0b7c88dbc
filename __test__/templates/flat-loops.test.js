// A loop whose rows are only text and values of the item takes a shortcut, which must change nothing.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { compile, renderSync } from '@webui/node';
import { coded } from '../support/errors.js';
import { seeded } from '../support/seeded.js';
import { assertEachWay, asyncWays } from '../support/ways.js';

const USUAL = ['', 'plain', 'é東😀', 'x'.repeat(40), 0, 7, -3, 1234.5, 2 ** 31, null];
const UNUSUAL = [undefined, true, [1], { toJSON: () => 'own' }, 2n ** 70n, 'y'.repeat(40_000)];
const LONG_GAP = '-'.repeat(70);

const table = compile(`<for each="r in rows"><i>{{r.a}}${LONG_GAP}{{r.b}}</i></for><else>none</else>.`);
const tags = compile('<for each="r in rows">(<for each="t in r.tags">[{{t}}]</for><else>none</else>{{$index}})</for>.');

function textOf(value) {
  if (Array.isArray(value)) return JSON.stringify(value);
  return String(value?.toJSON?.() ?? value ?? '');
}

const rowsOf = (rows, write) => (rows.length > 0 ? rows.map(write).join('') : 'none');
const tableOf = (rows) => `${rowsOf(rows, (row) => `<i>${textOf(row?.a)}${LONG_GAP}${textOf(row?.b)}</i>`)}.`;
const tagsOf = (rows) =>
  `${rows.map((row, at) => `(${rowsOf(row.tags, (tag) => `[${textOf(tag)}]`)}${at})`).join('')}.`;
const list = (length, make) => Array.from({ length }, (_, index) => make(index));

for (const seed of [1, 2, 3]) {
  const random = seeded(seed);
  const value = () => random.pick(random.oneIn(30) ? UNUSUAL : USUAL);
  const options = { chunkSize: 50 * seed ** 4 };

  test(`rows of any kind, in any place, are written once each (seed ${seed})`, async () => {
    const rows = list(400, () => (random.oneIn(40) ? random.pick([null, 'text', 3]) : { a: value(), b: value() }));
    await assertEachWay(table, () => ({ rows }), tableOf(rows), options);
    await assertEachWay(table, () => ({ rows: { ...rows } }), tableOf(rows), options);
  });

  test(`so are those of an inner loop of any length (seed ${seed})`, async () => {
    const rows = list(60, () => ({ tags: list(random.pick([0, 1, 2, 3, 3, 64, 65]), value) }));
    await assertEachWay(tags, () => ({ rows }), tagsOf(rows), options);
  });
}

test('an inner loop that the end of a slice cuts goes on in the next', async () => {
  const rows = list(3000, (row) => ({ tags: list(9, (tag) => `${row}:${tag}`) }));
  await assertEachWay(tags, () => ({ rows }), tagsOf(rows));
  await assertEachWay(tags, () => JSON.stringify({ rows }), tagsOf(rows));
});

test('a promise in the middle of a row is waited for there', async () => {
  const rows = list(5, (index) => ({ a: index, b: 'b' }));
  const state = () => ({ rows: rows.with(3, { a: 3, b: Promise.resolve('b') }) });
  await assertEachWay(table, state, tableOf(rows), { ways: asyncWays });
});

test('under strict, null is written as nothing and a missing value is refused', () => {
  const rows = list(3, () => ({ a: 1, b: null }));
  assert.equal(renderSync(table, { rows }, { strict: true }), tableOf(rows));
  assert.throws(() => renderSync(table, { rows: [...rows, { a: 1 }] }, { strict: true }), coded('missing-value'));
});

test('integers of every length are written as JavaScript writes them', () => {
  const edges = list(11, (power) => [10 ** power - 1, 10 ** power, 10 ** power + 1, -(10 ** power)]);
  const rows = [{ tags: [...edges.flat(), ...list(10_000, (index) => index * 10_001)] }];
  assert.equal(renderSync(tags, { rows }), tagsOf(rows));
});
