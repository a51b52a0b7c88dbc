// This package, through `renderToBuffer`.

import { buildSync, renderToBuffer } from '@webui/node';
import type { Prepare } from '../engine.ts';
import { buildOptionsOf, renderOptionsOf } from '../workloads/options.ts';

/** From a state object. */
export const fromObject: Prepare = (page) => {
  const { protocol } = buildSync(buildOptionsOf(page));
  const options = renderOptionsOf(page);
  return ({ state }) => renderToBuffer(protocol, state, options);
};

/** From JSON text. */
export const fromJson: Prepare = (page) => {
  const { protocol } = buildSync(buildOptionsOf(page));
  const options = renderOptionsOf(page);
  return ({ json }) => renderToBuffer(protocol, json, options);
};

/** The page of components, with the component's markup written where it is used. */
export const inPlace: Prepare = (page) => {
  if (page !== 'components') return undefined;
  const { protocol } = buildSync(buildOptionsOf('components-in-place'));
  return ({ state }) => renderToBuffer(protocol, state);
};
