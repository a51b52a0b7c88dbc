// The entry point. `index.d.ts` documents it, and `contract.ts` keeps the two in step.
export { build, buildSync, compile } from './build.js';
export { WebUIError } from './error.js';
export { inspect, Protocol } from './protocol.js';
export { render, renderSync, renderToBuffer, renderToStream } from './render.js';
export { matchRoute, renderComponentTemplates, renderPartial } from './routing.js';
export { renderTemplate } from './template-cache.js';
