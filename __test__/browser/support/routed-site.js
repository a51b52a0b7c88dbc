// A small routed app on the Express adapter, under a nonce-only Content Security Policy.
import { randomUUID } from 'node:crypto';
import { compile } from '@webui/node';
import { webui } from '@webui/node/express';
import express from 'express';
import { listen } from '../../support/servers.js';

const routes = `<route path="/" component="app-shell">
  <route path="" component="home-page" exact />
  <route path="users/:id" component="user-page" cache-tags="user:{id}" invalidates="user:{id}">
    <route path="" component="user-summary" exact />
    <route path="posts" component="user-posts" exact query="sort" />
  </route>
  <route path="draft" component="draft-page" exact keep-alive query="topic" />
  <route path="report" component="report-page" exact pending="wait-note" error="error-note" />
</route>`;

const helpers = `
  window.nodesIn = (node) => [node, ...[node.shadowRoot ?? [], ...node.childNodes].flat().flatMap(nodesIn)];
  window.deep = (selector) => nodesIn(document.body).filter((node) => node.matches?.(selector));
  window.navigations = 0;
  addEventListener('webui:navigated', () => navigations++);`;

function filesOf(mount, code) {
  const link = (id, path) => `<a id="to-${id}" href="${mount}${path}">${id}</a>`;
  const links = Object.entries({ home: '/', 1: '/users/1', 2: '/users/2', draft: '/draft', report: '/report' });
  return {
    'index.html': `<!DOCTYPE html><html><head><link rel="icon" href="data:,"></head><body>${routes}
      <script type="module" nonce="{{nonce}}">import { Router, WebUIElement } from '${mount}/_webui/client.js';
      ${helpers}; Object.assign(window, { Router, WebUIElement }); ${code}; window.isReady = true;</script></body></html>`,
    'app-shell.html': `<nav>${links.map((each) => link(...each)).join(' ')} <i>{{served}}</i></nav><outlet />`,
    'home-page.html': `<h1>Home</h1><a id="to-end" href="#end">end</a><div></div>${link('far', '/users/3')}
      <p id="end">End</p><div></div>`,
    'home-page.css': 'div { height: 2000px }',
    'user-page.html': `<h1>User {{id}}</h1><name-tag :user="{{user}}"></name-tag>${link('posts', '/users/{{id}}/posts')}
      <form method="post" data-router><input name="name"><button>Rename</button></form><outlet />`,
    'user-summary.html': '<h2>Summary</h2>',
    'user-posts.html': '<h2>Posts by {{sort}}</h2><form><input name="sort"></form>',
    'name-tag.html': '<b>{{user.name}}</b>',
    'name-tag.css': 'b { color: rgb(1, 2, 3) }',
    'draft-page.html': '<h1>Draft {{topic}}</h1><textarea></textarea>',
    'report-page.html': `<h1>Report</h1><name-tag :user="{{user}}"></name-tag>
      <form method="post" data-router><input name="note"></form>`,
    'wait-note.html': '<h1>Wait</h1>',
    'error-note.html': '<h1>Sorry</h1><q>{{error.message}}</q>',
    'help-dialog.html': '<h3>Help</h3>',
    'help-dialog.css': 'h3 { color: rgb(4, 5, 6) }',
  };
}

/**
 * Serves the app and opens `path`. The result has the `requests` for pages since then, as `json /path` or `html /path`,
 * `deploy` for another build, and `intercept`, which gives a path's next request to a middleware.
 */
export async function visitSite(t, page, { options, mount = '', path = '/', code = 'Router.start()' }) {
  const files = filesOf(mount, code);
  const names = { 1: 'Ada', 2: '<Bo>' };
  const requests = [];
  const interceptors = new Map();
  let served = 0;
  let adapter = webui(compile(files, options));

  const pages = express.Router();
  pages.use((request, response, next) => adapter(request, response, next), express.urlencoded());
  pages.use((request, response, next) => {
    requests.push(`${request.accepts('html', 'json')} ${request.url}`);
    const interceptor = interceptors.get(request.url);
    interceptors.delete(request.url);
    return interceptor ? interceptor(request, response, next) : next();
  });
  pages.post('/users/:id', (request, response) => {
    names[request.params.id] = request.body.name;
    response.redirect(303, `${mount}/users/${request.params.id}/posts`);
  });
  pages.use((request, response) => {
    const nonce = randomUUID();
    const user = { name: names[request.path.split('/')[2]] ?? 'Nobody' };
    response.set('Content-Security-Policy', `default-src 'nonce-${nonce}'; connect-src 'self'; img-src data:`);
    response.webui({ nonce, user, served: ++served }, { nonce });
  });
  const app = express().use(mount || '/', pages);
  app.get('/outside', (_request, response) => response.send('<link rel="icon" href="data:,"><h1>Outside</h1>'));

  const origin = (await listen(t, app)).slice(0, -1);
  await page.goto(origin + mount + path);
  await page.waitForFunction(() => window.isReady);
  requests.length = 0;
  return {
    origin,
    requests,
    intercept: (url, middleware) => interceptors.set(url, middleware),
    /** Holds a path's next request. Resolves when that has come, with the function that lets it go on. */
    hold: (url) => new Promise((resolve) => interceptors.set(url, (_request, _response, next) => resolve(next))),
    deploy() {
      adapter = webui(compile({ ...files, 'a-new.html': '', 'user-summary.html': '<h2>New</h2>' }, options));
    },
  };
}

/** Does something, and waits until the router has shown a page. A full load never counts. */
export async function navigated(page, action) {
  const before = await page.evaluate('navigations');
  await action();
  await page.waitForFunction((count) => window.navigations > count, before);
}

export const follow = (page, id) => navigated(page, () => page.click(`#to-${id}`));
export const traverse = (page, steps) => navigated(page, () => page.evaluate((by) => history.go(by), steps));
export const navigate = (page, ...given) => page.evaluate((all) => Router.navigate(...all), given);

/** The text of the visible elements that match, in shadow roots too. */
export function textsOf(page, selector = 'h1, h2') {
  return page.evaluate(
    (css) => deep(css).flatMap((node) => (node.checkVisibility() ? node.textContent : [])),
    selector,
  );
}

export const colorOf = (page, selector) => page.locator(selector).evaluate((node) => getComputedStyle(node).color);

/** The id of the focused element, or else its text. */
export const focusOf = (page) =>
  page.evaluate(() =>
    deep(':focus')
      .map((node) => node.id || node.textContent)
      .at(-1),
  );
