// Microsoft WebUI's native addon, on the same template files as this package.
// Its routes write other markup, and the app pages need helpers.

import { Buffer } from 'node:buffer';
import { fileURLToPath } from 'node:url';
import { build, render } from '@microsoft/webui';
import type { Prepare } from '../engine.ts';
import { isAppPage } from '../workloads/states.ts';

function protocolOf(page: string) {
  const appDir = fileURLToPath(new URL(`../workloads/${page}`, import.meta.url));
  return build({ appDir }).protocol;
}

/** From a state object, which it turns into JSON text itself. */
export const fromObject: Prepare = (page) => {
  if (page === 'routed' || isAppPage(page)) return undefined;
  const protocol = protocolOf(page);
  return ({ state }) => Buffer.from(render(protocol, state));
};

/** From JSON text. */
export const fromJson: Prepare = (page) => {
  if (page === 'routed' || isAppPage(page)) return undefined;
  const protocol = protocolOf(page);
  return ({ json }) => Buffer.from(render(protocol, json));
};
