// Uses the package from CommonJS, and prints what it found as JSON.
const required = require('@webui/node');

import('@webui/node').then((imported) => {
  const page = required.renderSync(required.compile('<p>{{name}}</p>'), { name: 'Ada' });
  const differing = Object.keys(imported).filter((name) => imported[name] !== required[name]);
  console.log(JSON.stringify({ page, differing }));
});
