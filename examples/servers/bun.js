// bun examples/servers/bun.js
import { handler } from '@webui/node/fetch';
import { hostname, port, stateFor, views } from './trails.js';

const fetch = handler({ appDir: views, watch: true, state: (_request, match) => stateFor('Bun', match?.params.id) });

console.log(Bun.serve({ hostname, port, fetch }).url.href);
