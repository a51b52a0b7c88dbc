// Pug, precompiled without debugging code. Its layouts and includes are resolved when it compiles.

import { Buffer } from 'node:buffer';
import { fileURLToPath } from 'node:url';
import { compileFileClient } from 'pug';
import type { Prepare } from '../engine.ts';
import type { AppPage, PlainPage } from '../workloads/states.ts';
import { ABOVE_PLANS, BELOW_PLANS } from './landing-sections.ts';
import * as helpers from './peer-helpers.ts';

/** Compiles a page once. The helpers are in its scope, so the state need not be copied to add them. */
export const prepare: Prepare<AppPage | PlainPage> = (page) => {
  const code = compileFileClient(fileURLToPath(new URL(`./pug/${page}.pug`, import.meta.url)), {
    name: 'template',
    compileDebug: false,
    doctype: 'html',
    globals: Object.keys(helpers),
    filters: { 'above-plans': () => ABOVE_PLANS, 'below-plans': () => BELOW_PLANS },
  });
  const load = new Function(...Object.keys(helpers), `${code}\nreturn template;`);
  const template: (state: object) => string = load(...Object.values(helpers));
  return ({ state }) => Buffer.from(template(state));
};
