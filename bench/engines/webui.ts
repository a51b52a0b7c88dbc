// This package, through `renderToBuffer`.

import { buildSync, type RenderOptions, renderToBuffer } from '@webui/node';
import type { Prepare } from '../engine.ts';

/** What a page is rendered with, if anything. */
export const OPTIONS: Record<string, RenderOptions> = { routed: { plugin: 'webui', requestPath: '/members' } };

function protocolOf(folder: string) {
  return buildSync({ appDir: new URL(`../workloads/${folder}/`, import.meta.url) }).protocol;
}

/** From a state object. */
export const fromObject: Prepare = (page) => {
  const protocol = protocolOf(page);
  return ({ state }) => renderToBuffer(protocol, state, OPTIONS[page]);
};

/** From JSON text. */
export const fromJson: Prepare = (page) => {
  const protocol = protocolOf(page);
  return ({ json }) => renderToBuffer(protocol, json, OPTIONS[page]);
};

/** The page of components, with the component's markup written where it is used. */
export const inPlace: Prepare = (page) => {
  if (page !== 'components') return undefined;
  const protocol = protocolOf('components-in-place');
  return ({ state }) => renderToBuffer(protocol, state);
};
