// node examples/servers/fastify.js
import { webui } from '@webui/node/fastify';
import fastify from 'fastify';
import { hostname, port, stateFor, views } from './trails.js';

const app = fastify();
app.register(webui, { appDir: views, watch: true });
app.get('/trails/:id', (request, reply) => reply.webui(stateFor('Fastify', request.params.id)));
app.get('/*', (_request, reply) => reply.webui(stateFor('Fastify')));

console.log(await app.listen({ host: hostname, port }));
