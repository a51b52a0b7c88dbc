// Times the Rust crate beside minijinja and Askama, once all have written the same page.

import { readFileSync } from 'node:fs';
import { run } from '../scripts/command.ts';
import { printTable } from './report.ts';
import { canonical, difference } from './same-page.ts';
import { median } from './timing.ts';
import { stateFor } from './workloads/states.ts';

const PAGES = ['hello', 'catalog', 'article', 'tiles', 'table'] as const;
const ENGINES = ['webui', 'webui-json', 'minijinja', 'askama'];

interface Timing {
  engine: string;
  microseconds: number[];
  html: string;
}

const read = (path: string) => readFileSync(new URL(path, import.meta.url), 'utf8');
const parsed = (html: string) => canonical(Buffer.from(html));

function time(page: (typeof PAGES)[number]): Timing[] {
  const states = [1, 2, 3, 4, 5].map((seed) => JSON.stringify(stateFor(page, { seed })));
  const sources = { webui: read(`workloads/${page}/index.html`), jinja: read(`rust/templates/${page}.html`) };
  const { succeeded, stdout } = run('cargo', ['run', '--quiet', '--release', '--manifest-path=bench/rust/Cargo.toml'], {
    input: JSON.stringify({ page, states, ...sources }),
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  if (!succeeded) process.exit(1);
  return JSON.parse(stdout);
}

const rows = PAGES.map((page) => {
  const timings = time(page);
  for (const { engine, html } of timings) {
    const mismatch = difference(parsed(timings[0]?.html ?? ''), parsed(html));
    if (mismatch) throw new Error(`${engine} writes another page for ${page}:\n${mismatch}`);
  }
  const of = (name: string) => median(timings.find(({ engine }) => engine === name)?.microseconds ?? []);
  const cells = ENGINES.map(of).map((microseconds) => microseconds.toFixed(microseconds < 10 ? 2 : 0));
  return [page, ...cells, (of('minijinja') / of('webui')).toFixed(1)];
});
printTable(['Rust, µs', ...ENGINES, 'Times minijinja'], rows);
