// Serves the example page from Express: the shell leaves at once, and each section follows its data.

import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { build, render } from '@webui/node';
import express from 'express';
import { loadForecast, loadOrders, loadSales, today } from './shop.ts';

const HOST = '127.0.0.1';

const { protocol } = await build({ appDir: new URL('./views/', import.meta.url), css: 'style' });

const app = express();
app.use(express.static(fileURLToPath(new URL('./public/', import.meta.url))));

app.get('/', async (request, response) => {
  const order = request.query.order === 'document' ? 'document' : 'ready';
  // Nothing is awaited here: the three promises go into the state as they are.
  const state = { order, today, sales: loadSales(), orders: loadOrders(), forecast: loadForecast() };
  await render(protocol, state, response, {
    order,
    onError: (error) => console.log(`A <catch> handled: ${error}`),
  });
});

/** Listens on `port`, or on a free one if that is taken, and gives the port it got. */
async function listen(server: Server, port: number): Promise<number> {
  try {
    await once(server.listen(port, HOST), 'listening');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EADDRINUSE') throw error;
    console.log(`Port ${port} is taken, so a free one is used.`);
    await once(server.listen(0, HOST), 'listening');
  }
  return (server.address() as AddressInfo).port;
}

const port = await listen(createServer(app), Number(process.env.PORT || 3000));
console.log(`The example is at http://${HOST}:${port}/`);
