// Times one route of an app with 200 beside one route of an app with 2, and fails if it takes over twice as long.

import { Buffer } from 'node:buffer';
import { compile, type Protocol, renderPartial, renderToBuffer } from '@webui/node';
import type { Input, Render } from './engine.ts';
import { timeInTurns } from './timing.ts';

const MOST_RATIO = 2;
const effort = { warmUpMs: 300, sampleMs: 20, samples: 31 };
/** The hidden siblings add 17 kB whatever the page holds, so a much smaller page has a higher ratio. */
const ROWS = 100;
const plugin = 'webui';

/** Each route has a component, a style and a part of the state of its own. */
function appWith(count: number): Protocol {
  const files: Record<string, string> = { 'app-shell.html': '<h1>{{title}}</h1><main><outlet /></main>' };
  let routes = '';
  for (let index = 0; index < count; index++) {
    routes += `<route path="section${index}/:id" component="page-${index}" exact />`;
    files[`page-${index}.html`] =
      `<h2>{{section${index}.heading}} {{id}}</h2><ul><for each="row in section${index}.rows">` +
      '<li><a href="/items/{{row.id}}">{{row.name}}</a></li></for></ul>';
    files[`page-${index}.css`] = `h2 { order: ${index} }`;
  }
  files['index.html'] =
    '<!doctype html><html><head><title>{{title}}</title></head>' +
    `<body><route path="/" component="app-shell">${routes}</route></body></html>`;
  return compile(files);
}

/** The ways to answer a request for the last route, which a search in order would find last. */
function rendersOf(count: number) {
  const protocol = appWith(count);
  const rows = Array.from({ length: ROWS }, (_, id) => ({ id, name: `Item ${id}` }));
  const state = { title: 'Shop', [`section${count - 1}`]: { heading: 'Section', rows } };
  const requestPath = `/section${count - 1}/7`;
  return {
    page: () => renderToBuffer(protocol, state, { requestPath }),
    'page, plugin': () => renderToBuffer(protocol, state, { requestPath, plugin }),
    partial: () => renderPartial(protocol, state, { requestPath, from: '/section0/1' }).then(Buffer.from),
    'partial, plugin': () => renderPartial(protocol, state, { requestPath, plugin }).then(Buffer.from),
  } satisfies Record<string, Render>;
}

const [few, many] = [rendersOf(2), rendersOf(200)];
const table: Record<string, object> = {};
for (const name of Object.keys(few) as (keyof typeof few)[]) {
  const renders = new Map<number, Render>().set(2, few[name]).set(200, many[name]);
  // These renders hold their own state.
  const [of2 = 0, of200 = 0] = (await timeInTurns(renders, [] as Input[], effort)).values();
  const round = (value: number) => Number(value.toFixed(2));
  table[name] = { 'of 2 (µs)': round(of2), 'of 200 (µs)': round(of200), ratio: round(of200 / of2) };
  if (of200 / of2 > MOST_RATIO) process.exitCode = 1;
}
console.table(table);
if (process.exitCode) console.error(`error: a ratio is over ${MOST_RATIO}`);
