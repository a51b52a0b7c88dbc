// Serves a built app on loopback under a nonce-only Content Security Policy, with its CSS files and one script.
import { fileURLToPath } from 'node:url';
import { build, render, renderPartial } from '@webui/node';
import { buildSync as bundleSync } from 'esbuild';
import { temporaryFolder } from './folder.js';
import { listen } from './servers.js';

export const nonce = 'bm9uY2UtZm9yLXRlc3Rz';
const policy = `default-src 'none'; img-src data:; script-src 'nonce-${nonce}'; style-src 'nonce-${nonce}'`;

/** A whole document around `body`. */
export const documentOf = (body) =>
  `<!doctype html><html><head><title>Page</title><link rel="icon" href="data:,"></head><body>${body}</body></html>`;

/** A module and what it imports from `node_modules`, as one script. */
export function bundle(contents) {
  const resolveDir = fileURLToPath(new URL('.', import.meta.url));
  const alias = { tslib: fileURLToPath(new URL('decorators.js', import.meta.url)) };
  return bundleSync({ stdin: { contents, resolveDir }, alias, bundle: true, format: 'esm', write: false })
    .outputFiles[0].text;
}

/** Resolves with the site's `url` and `protocol`, and a `partial` function that gives what its router would be sent. */
export async function serveSite(t, { files, state, script = '', buildOptions, options }) {
  const { protocol, cssFiles } = await build({ appDir: temporaryFolder(t, files), ...buildOptions });
  const url = await listen(t, ({ url: requestPath }, response) => {
    const css = cssFiles[requestPath.slice(1)];
    if (css !== undefined) return response.writeHead(200, { 'content-type': 'text/css' }).end(css);
    if (requestPath === '/app.js') return response.writeHead(200, { 'content-type': 'text/javascript' }).end(script);
    response.setHeader('Content-Security-Policy', policy);
    render(protocol, state, response, { nonce, requestPath, onError() {}, ...options });
  });
  const partial = async (request) =>
    JSON.parse(await renderPartial(protocol, state, { nonce, ...options, ...request }));
  return { url, protocol, partial };
}

/** Runs the site's script in a page that has loaded. */
export function runScript(page) {
  return page.evaluate(async (nonce) => {
    const script = Object.assign(document.createElement('script'), { type: 'module', src: '/app.js', nonce });
    await new Promise((onload, onerror) => document.head.append(Object.assign(script, { onload, onerror })));
  }, nonce);
}
