// `@webui/node/client`, which the build bundles into one module. `client.d.ts` documents it.
import { adoptPage } from './page.js';

export { WebUIElement } from './element.js';
export { Router } from './router/router.js';

// A server may import a file of components, if only for its types.
if (typeof document !== 'undefined') adoptPage();
