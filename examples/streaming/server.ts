// Serves the example page from Express: the shell leaves at once, and each section follows its data.

import { fileURLToPath } from 'node:url';
import { build, render } from '@webui/node';
import express from 'express';
import { listen } from '../listen.ts';
import { loadForecast, loadOrders, loadSales, today } from './shop.ts';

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

console.log(`The example is at ${await listen(app)}`);
