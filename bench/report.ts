// Prints the benchmark's medians, and the ratios that matter, as Markdown tables.

import { cpus } from 'node:os';
import type { EngineName } from './engine.ts';
import { isAppPage, type Page } from './workloads/states.ts';

/** What was measured on one page. */
export interface Result {
  page: Page;
  bytes: number;
  microseconds: Map<EngineName, number>;
}

/** The mean of the basic pages leaves out smaller ones, where the cost of one call is all that is measured. */
const LARGE_PAGE_BYTES = 10_000;

const LIBRARIES: EngineName[] = ['eta', 'handlebars', 'pug', 'kita', 'svelte', 'marko', 'react'];

/** Every peer that is written in JavaScript. */
export const JAVASCRIPT: EngineName[] = [...LIBRARIES, 'literal'];

const COMPARISONS: { label: string; ours: EngineName; theirs: EngineName[] }[] = [
  { label: 'fastest JavaScript', ours: 'webui', theirs: JAVASCRIPT },
  { label: 'Handlebars', ours: 'webui', theirs: ['handlebars'] },
  { label: 'Microsoft, from an object', ours: 'webui', theirs: ['microsoft'] },
  { label: 'Microsoft, from JSON text', ours: 'webui-json', theirs: ['microsoft-json'] },
  { label: 'the same markup in place', ours: 'webui', theirs: ['webui-in-place'] },
  { label: 'copying the output', ours: 'webui', theirs: ['copy'] },
];

/** The runtime and processor, to print above any figures. */
export function machine(): string {
  const { bun, deno, node } = process.versions;
  const runtime = (bun && `Bun ${bun}`) || (deno && `Deno ${deno}`) || `Node ${node}`;
  return `${runtime}, ${cpus().length} × ${cpus()[0]?.model.trim()}`;
}

/** Prints a table with its first column to the left, and figures to the right. */
export function printTable(header: string[], rows: string[][]): void {
  const widths = header.map((_, column) => Math.max(4, ...[header, ...rows].map((row) => row[column]?.length ?? 0)));
  const rule = widths.map((width, column) => (column ? ':' : '-').padStart(width, '-'));
  for (const row of [header, rule, ...rows]) {
    const cells = row.map((cell, column) => {
      const width = widths[column] ?? 0;
      return column ? cell.padStart(width) : cell.padEnd(width);
    });
    console.log(`| ${cells.join(' | ')} |`);
  }
  console.log();
}

function figure(value: number | undefined): string {
  if (value === undefined) return '';
  return value >= 100 ? value.toFixed(0) : value.toPrecision(3);
}

function ratio({ microseconds }: Result, ours: EngineName, theirs: EngineName[]) {
  const ourTime = microseconds.get(ours);
  const theirTimes = theirs.flatMap((name) => microseconds.get(name) ?? []);
  return ourTime && theirTimes.length ? Math.min(...theirTimes) / ourTime : undefined;
}

/** The mean to take of ratios, or `undefined` if there are none. */
export function geometricMean(values: number[]): number | undefined {
  if (values.length === 0) return undefined;
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

function printTimes(results: Result[], names: EngineName[]): void {
  const headings = results.map(({ page, bytes }) => {
    return bytes < 1000 ? `${page} ${bytes} B` : `${page} ${Math.round(bytes / 1000)} KB`;
  });
  const rows = names
    .filter((name) => results.some(({ microseconds }) => microseconds.has(name)))
    .map((name) => [name, ...results.map(({ microseconds }) => figure(microseconds.get(name)))]);
  printTable(['Median µs', ...headings], rows);
}

/** The app pages and the basic pages, each under its name. A group with no results is left out. */
export function groupsOf(results: Result[]): { name: string; results: Result[] }[] {
  const groups = [
    { name: 'App pages', results: results.filter(({ page }) => isAppPage(page)) },
    { name: 'Basic pages', results: results.filter(({ page }) => !isAppPage(page)) },
  ];
  return groups.filter((group) => group.results.length > 0);
}

function countsInMean({ page, bytes }: Result): boolean {
  return isAppPage(page) || bytes > LARGE_PAGE_BYTES;
}

function printRatios(results: Result[]): void {
  const counted = results.filter(countsInMean);
  const rows = [];
  for (const { label, ours, theirs } of COMPARISONS) {
    const ratios = results.map((result) => ratio(result, ours, theirs));
    if (ratios.every((value) => value === undefined)) continue;
    const mean = geometricMean(counted.flatMap((result) => ratio(result, ours, theirs) ?? []));
    rows.push([label, ...ratios.map(figure), figure(mean)]);
  }
  if (rows.length === 0) return;
  const meanHeading = counted.length < results.length ? 'mean over 10 KB' : 'mean';
  printTable(['Times as fast as', ...results.map(({ page }) => page), meanHeading], rows);
}

function printLeads(results: Result[]): void {
  const leads = results.filter(countsInMean).flatMap((result) => {
    const lead = ratio(result, 'webui', JAVASCRIPT);
    return lead === undefined ? [] : [{ page: result.page, lead }];
  });
  const app = leads.filter(({ page }) => isAppPage(page));
  const basic = leads.filter(({ page }) => !isAppPage(page));
  const meanOf = (group: typeof leads) => figure(geometricMean(group.map(({ lead }) => lead)));
  const [worst] = app.toSorted((a, b) => a.lead - b.lead);

  const rows = [];
  if (worst) {
    rows.push(['App pages, geometric mean', meanOf(app)]);
    rows.push([`The worst app page, \`${worst.page}\``, figure(worst.lead)]);
  }
  if (basic.length > 0) rows.push(['Basic pages over 10 KB, geometric mean', meanOf(basic)]);
  if (rows.length > 0) printTable(['Lead over the fastest JavaScript', 'Times as fast'], rows);
}

/** Prints the time of each engine and this package's speed against the others, and then the headline figures. */
export function printReport(results: Result[], names: EngineName[]): void {
  console.log(`\n${machine()}\n`);
  for (const group of groupsOf(results)) {
    console.log(`${group.name}\n`);
    printTimes(group.results, names);
    printRatios(group.results);
  }
  printLeads(results);
}
