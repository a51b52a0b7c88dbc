// node examples/servers/hono.js
import { serve } from '@hono/node-server';
import { webui } from '@webui/node/hono';
import { Hono } from 'hono';
import { hostname, port, stateFor, views } from './trails.js';

const app = new Hono();
app.use(webui({ appDir: views, watch: true }));
app.get('/trails/:id', (c) => c.render(stateFor('Hono', c.req.param('id'))));
app.get('*', (c) => c.render(stateFor('Hono')));

serve({ fetch: app.fetch, hostname, port }, (address) => console.log(`http://${hostname}:${address.port}/`));
