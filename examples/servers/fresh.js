// deno run --allow-all examples/servers/fresh.js
import { App } from 'jsr:@fresh/core@2';
import { webui } from '@webui/node/fresh';
import { hostname, port, stateFor, views } from './trails.js';

const app = new App()
  .use(webui({ appDir: views, watch: true, state: (_ctx, match) => stateFor('Fresh', match.params.id) }))
  // No route of the templates matches this path, so Fresh gets it.
  .get('/health', () => new Response('ok'));

Deno.serve(
  { hostname, port, onListen: (address) => console.log(`http://${hostname}:${address.port}/`) },
  app.handler(),
);
