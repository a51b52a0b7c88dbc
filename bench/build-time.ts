// Shows that building, and the first render that links, take time in line with the app's size.

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildSync, renderSync } from '@webui/node';
import { machine, printTable } from './report.ts';
import { median } from './timing.ts';

const SMALL = 200;
const LARGE = 2000;
const ROUNDS = 9;
/** Ten times the components may take twice that in time; quadratic work would take a hundred. */
const WORST_RATIO = 20;

const STATE = { item: { name: 'Lamp', url: '/lamp', tags: ['copper', 'desk'] } };

/** Components form a tree, four to a parent, so each is written once and all are reached. */
function componentSource(index: number, count: number): string {
  const children = [1, 2, 3, 4]
    .map((offset) => index * 4 + offset)
    .filter((child) => child < count)
    .map((child) => `<part-${child} :item="{{item}}" label="Part ${child}"></part-${child}>`);
  return `<section class="part">
  <h2><a href="{{item.url}}">{{label}}: {{item.name}}</a></h2>
  <if condition="item.note${index}"><p>{{item.note${index}}}</p></if>
  <for each="tag in item.tags"><span>{{tag}}</span></for>
  ${children.join('\n  ')}
</section>`;
}

function writeApp(count: number): string {
  const appDir = mkdtempSync(join(tmpdir(), 'webui-build-time-'));
  process.on('exit', () => rmSync(appDir, { recursive: true }));
  writeFileSync(join(appDir, 'index.html'), '<part-0 :item="{{item}}" label="Root"></part-0>');
  for (let index = 0; index < count; index++) {
    writeFileSync(join(appDir, `part-${index}.html`), componentSource(index, count));
    writeFileSync(join(appDir, `part-${index}.css`), `.part { order: ${index}; }`);
  }
  return appDir;
}

function measure(appDir: string, count: number) {
  const start = performance.now();
  const { protocol } = buildSync({ appDir, css: 'style' });
  const built = performance.now();
  const html = renderSync(protocol, STATE);
  const rendered = performance.now();
  const written = html.split('<section').length - 1;
  if (written !== count) throw new Error(`The page has ${written} of ${count} components.`);
  return { Build: built - start, 'First render': rendered - built };
}

const smallApp = writeApp(SMALL);
const largeApp = writeApp(LARGE);
const rounds = Array.from({ length: ROUNDS }, () => ({
  small: measure(smallApp, SMALL),
  large: measure(largeApp, LARGE),
}));

const rows = (['Build', 'First render'] as const).map((step) => {
  const small = median(rounds.map((round) => round.small[step]));
  const large = median(rounds.map((round) => round.large[step]));
  if (large / small > WORST_RATIO) process.exitCode = 1;
  return [step, small.toFixed(1), large.toFixed(1), (large / small).toFixed(1)];
});

console.log(`${machine()}\n`);
printTable(['Median ms', `${SMALL} components`, `${LARGE} components`, 'Ratio'], rows);
if (process.exitCode) console.error(`A ratio is over ${WORST_RATIO}.`);
