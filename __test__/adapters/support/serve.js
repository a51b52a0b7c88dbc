// A program: serves the test site in several ways on one host, and prints the addresses as JSON.
import { buildSync } from '@webui/node';
import { hosts, listen } from './hosts.js';
import { recordOf } from './site.js';

const [name, appDir, watchedDir] = process.argv.slice(2);
const { protocol } = buildSync({ appDir, plugin: 'webui' });

const unhandled = [];
process.on('unhandledRejection', (reason) => unhandled.push(`${reason?.stack ?? reason}`));

const sites = {
  plain: { templates: protocol, mount: '' },
  mounted: { templates: protocol, mount: '/shop' },
  compressed: { templates: protocol, mount: '', compresses: true },
  watched: { templates: { appDir: watchedDir, watch: true }, mount: '' },
};

const ports = {};
for (const [key, site] of Object.entries(sites)) ports[key] = await hosts[name](site);
ports.control = await listen((request, response) => {
  const [, action, id] = request.url.split('/');
  const { gate, ...record } = recordOf(id);
  if (action === 'release') gate.resolve();
  response.end(JSON.stringify({ ...record, unhandled }));
});

const addresses = Object.entries(ports).map(([key, port]) => [key, `http://127.0.0.1:${port}`]);
console.log(JSON.stringify(Object.fromEntries(addresses)));
