// node examples/servers/express.js
import { webui } from '@webui/node/express';
import express from 'express';
import { hostname, port, stateFor, views } from './trails.js';

const app = express();
app.use(webui({ appDir: views, watch: true }));
app.get('/trails/:id', (req, res) => res.webui(stateFor('Express', req.params.id)));
app.use((_req, res) => res.webui(stateFor('Express')));

const server = app.listen(port, hostname, (error) => {
  if (error) throw error;
  console.log(`http://${hostname}:${server.address().port}/`);
});
