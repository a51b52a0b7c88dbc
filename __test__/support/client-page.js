// Serves pages that load the browser runtime, under a nonce-only Content Security Policy.
import { readFileSync } from 'node:fs';
import { compile, render } from '@webui/node';
import { listen } from './servers.js';

export const nonce = 'bm9uY2U';
export const policy = `default-src 'none'; connect-src 'self'; script-src 'nonce-${nonce}'; style-src 'nonce-${nonce}'`;
export const clientCode = readFileSync(new URL('../../dist/client.js', import.meta.url), 'utf8');

/** Notes every node of the page before any module runs, for `replacedNodes`. */
const survey = `
  window.nodesIn = (node) => [node, ...[node.shadowRoot ?? [], ...node.childNodes].flat().flatMap(nodesIn)];
  window.serverNodes = nodesIn(document.body);
  window.deep = (selector) => nodesIn(document.body).filter((node) => node.matches?.(selector));
  window.tick = () => new Promise((resolve) => setTimeout(resolve));`;

/** A document around some markup, whose module runs `code` with the runtime's exports at hand. */
export function documentWith(body, code = '') {
  const module = `import { WebUIElement, Router } from '/_webui/client.js'; window.Router = Router; ${code}; window.isReady = true;`;
  return `<!DOCTYPE html><html><head><link rel="icon" href="data:,"></head><body>${body}<verbatim>
    <script nonce="${nonce}">${survey}</script><script type="module" nonce="${nonce}">${module}</script></verbatim></body></html>`;
}

/** Answers the request for the runtime, and gives whether it was one. */
export function serveClient(request, response) {
  if (request.url !== '/_webui/client.js') return false;
  response.writeHead(200, { 'Content-Type': 'text/javascript' }).end(clientCode);
  return true;
}

/** Opens a page of components, and waits until its code has run. Gives the paths that it requests after that. */
export async function visitComponents(t, page, { body, files, state, code, options }) {
  const protocol = compile({ ...files, 'index.html': documentWith(body, code) }, { plugin: 'webui', ...options });
  const requests = [];
  const url = await listen(t, (request, response) => {
    requests.push(request.url);
    if (serveClient(request, response)) return;
    response.setHeader('Content-Security-Policy', policy.replace("'none'", "'none'; img-src data:"));
    render(protocol, state, response, { nonce, onError() {} });
  });
  await page.goto(url);
  await page.waitForFunction(() => window.isReady);
  requests.length = 0;
  return requests;
}

/** How many of the server's nodes have left the page. */
export const replacedNodes = (page) => page.evaluate(() => serverNodes.filter((node) => !node.isConnected).length);

/** Runs `change` in the page, and describes each mutation that it causes, in shadow roots too. */
export function mutationsOf(page, change) {
  return page.evaluate(`(async () => {
    const seen = [];
    const observer = new MutationObserver((records) => seen.push(...records));
    const watched = { subtree: true, childList: true, attributes: true, characterData: true };
    for (const root of nodesIn(document.body).filter((node) => node === document.body || node.host instanceof Element)) observer.observe(root, watched);
    (${change})();
    await tick();
    return seen.map(({ type, target, attributeName }) => type === 'attributes' ? target.localName + '@' + attributeName : type + ' ' + (target.data ?? target.localName));
  })()`);
}

/** The DOM of a component as text, without comments. It runs in the page. */
export function outline(host) {
  const describeNode = (node) => {
    if (node.nodeType === Node.TEXT_NODE) return node.data;
    if (node.nodeType === Node.COMMENT_NODE) return '';
    const attributes = [...(node.attributes ?? [])].map(({ name, value }) => ` ${name}=${JSON.stringify(value)}`);
    const children = [node.shadowRoot ?? [], ...(node.content ?? node).childNodes].flat().map(describeNode);
    return `<${node.namespaceURI ?? ''} ${node.nodeName}${attributes.sort().join('')}>${children.join('')}</>`;
  };
  return describeNode(host);
}
