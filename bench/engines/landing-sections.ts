// The static sections of the landing page, which every peer takes as finished HTML.

import { readFileSync } from 'node:fs';
import { oneLine } from '../one-line.ts';

function read(names: string[]): string {
  const files = names.map((name) => new URL(`../workloads/site/sections/${name}.html`, import.meta.url));
  return files.map((file) => oneLine(readFileSync(file, 'utf8'))).join('');
}

/** The sections between the hero and the plans. */
export const ABOVE_PLANS = read(['features', 'gardens', 'stories']);

/** The sections after the plans. */
export const BELOW_PLANS = read(['comparison', 'questions']);
