// @kitajs/html, from JSX that esbuild compiles as a production build would, so every runtime runs the same code.
//
// Text is escaped where the JSX asks for it. In an attribute, Kita escapes only the double quote.

import { Buffer } from 'node:buffer';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { importCompiled, scratchFolder } from '../compiled-module.ts';
import type { Prepare } from '../engine.ts';
import type { AppPage, PlainPage } from '../workloads/states.ts';
import { ABOVE_PLANS, BELOW_PLANS } from './landing-sections.ts';

type Pages = Record<AppPage | PlainPage, (state: object) => string>;

const { outputFiles } = await build({
  entryPoints: [fileURLToPath(new URL('./kita/pages.tsx', import.meta.url))],
  bundle: true,
  packages: 'external',
  format: 'esm',
  write: false,
  define: { ABOVE_PLANS: JSON.stringify(ABOVE_PLANS), BELOW_PLANS: JSON.stringify(BELOW_PLANS) },
});
const pages = await importCompiled<Pages>(join(scratchFolder(), 'pages.mjs'), outputFiles[0]?.text ?? '');

/** All pages are compiled together, when this module loads. */
export const prepare: Prepare<AppPage | PlainPage> = (page) => {
  const htmlOf = pages[page];
  return ({ state }) => Buffer.from(htmlOf(state));
};
