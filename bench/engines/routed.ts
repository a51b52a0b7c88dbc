// The routed page for a JavaScript engine: its page of components inside the routes, and the state for the browser.
//
// The peers write no hydration markers and no client templates, so they do less work here than this package does.

import { Buffer } from 'node:buffer';
import type { Prepare } from '../engine.ts';
import type { AppPage, PlainPage, States } from '../workloads/states.ts';

const ROOT = '<template shadowrootmode="open">';
const START = Buffer.from(
  `<webui-route path="/" component="app-shell" active><app-shell>${ROOT}<webui-outlet>` +
    `<webui-route path="members" component="member-list" active><member-list>${ROOT}`,
);
const END = '</template></member-list></webui-route></webui-outlet></template></app-shell></webui-route>';

/** Adds the routed page to an engine that has the page of components. */
export function withRoutedPage(prepare: Prepare<AppPage | PlainPage>): Prepare {
  return async (page) => {
    if (page !== 'routed') return prepare(page);
    const render = await prepare('components');
    if (!render) return undefined;
    return async (input) => {
      const rendered = await render(input);
      const html = Buffer.from(rendered.buffer, rendered.byteOffset, rendered.length);
      const [start, end] = [html.indexOf('<main'), html.lastIndexOf('</main>') + '</main>'.length];
      const json = JSON.stringify({ members: (input.state as States['routed']).members }).replaceAll('<', '\\u003c');
      const state = Buffer.from(`${END}<script type="application/json" id="webui-state">${json}</script>`);
      return Buffer.concat([html.subarray(0, start), START, html.subarray(start, end), state, html.subarray(end)]);
    };
  };
}
