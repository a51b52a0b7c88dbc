// node examples/servers/htmx.js
//
// Each handler renders the page. HTMX names the element that it will fill, and gets the boundary of that name.
import { fileURLToPath } from 'node:url';
import { webui } from '@webui/node/express';
import express from 'express';
import { hostname, port, trails, views } from './trails.js';

const planned = new Set();

function planner({ search = '', grade = 'any' }) {
  const words = String(search).toLowerCase();
  const found = trails.filter((each) => each.name.toLowerCase().includes(words) && ['any', each.grade].includes(grade));
  const plan = [...planned];
  const km = plan.reduce((sum, trail) => sum + trail.km, 0).toFixed(1);
  return { host: 'Express and HTMX', search, grade, grades: ['any', 'easy', 'moderate', 'hard'], found, plan, km };
}

const app = express();
app.get('/htmx.js', (_req, res) => res.sendFile(fileURLToPath(import.meta.resolve('htmx.org/dist/htmx.min.js'))));
app.use(webui({ appDir: views, entry: 'planner.html', watch: true }));
app.get('/', (req, res) => res.webui(planner(req.query)));

app.post('/plan/:id', (req, res) => {
  const trail = trails.find(({ id }) => id === req.params.id);
  if (trail) planned.add(trail);
  return res.webui(planner({}));
});

app.delete('/plan/:id', (req, res) => {
  planned.delete(trails.find(({ id }) => id === req.params.id));
  return res.webui(planner({}));
});

const server = app.listen(port, hostname, (error) => {
  if (error) throw error;
  console.log(`http://${hostname}:${server.address().port}/`);
});
