// The Fastify server that axum.ts puts in front of a JavaScript engine.

import Fastify from 'fastify';
import { type EngineName, engines, type Input } from './engine.ts';
import { type Page, stateFor } from './workloads/states.ts';

process.env.NODE_ENV = 'production';
const [page, name] = process.argv.slice(2) as [Page, EngineName];
const input = { state: stateFor(page) } as Input;
const renderPage = await (await engines[name]())(page);

const server = Fastify().get('/', async (_request, reply) => {
  reply.type('text/html; charset=utf-8');
  return renderPage?.(input);
});
console.log(await server.listen({ host: '127.0.0.1', port: 0 }));
