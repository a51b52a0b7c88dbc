// deno run --allow-all examples/servers/deno.js
import { handler } from '@webui/node/fetch';
import { hostname, port, stateFor, views } from './trails.js';

Deno.serve(
  { hostname, port, onListen: (address) => console.log(`http://${hostname}:${address.port}/`) },
  handler({ appDir: views, watch: true, state: (_request, match) => stateFor('Deno', match?.params.id) }),
);
