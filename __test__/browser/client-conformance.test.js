// The browser runtime and the server agree on every conformance case that can stand inside a component.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { compile, renderSync } from '@webui/node';
import { buildSync } from 'esbuild';
import { caseFiles } from '../conformance/check.js';
import { needsChromium, useChromium } from '../support/chromium.js';
import { clientCode, documentWith, nonce, outline, replacedNodes, serveClient } from '../support/client-page.js';
import { listen } from '../support/servers.js';

/** Whether a case's page can be the content of a component. */
function fitsInComponent({ files, error, match, compile: options = {}, render }) {
  const entry = typeof files === 'string' ? files : files['index.html'];
  return !error && !match && !render && !options.entry && entry !== undefined && !entry.includes('<route');
}

describe('in Chromium', needsChromium, () => {
  const openTab = useChromium();

  for (const [file, cases] of caseFiles.filter(([, all]) => all.some(fitsInComponent))) {
    test(`the cases of ${file} are adopted as they are, and give the same DOM when built or updated`, async (t) => {
      const { page } = await openTab(t);
      let html;
      const url = await listen(t, (request, response) => {
        if (serveClient(request, response)) return;
        response.setHeader('Content-Type', 'text/html; charset=utf-8');
        response.setHeader('Content-Security-Policy', `default-src 'nonce-${nonce}'`).end(html);
      });
      for (const { name, files, state = {}, stateJson, compile: options } of cases.filter(fitsInComponent)) {
        const { 'index.html': entry, ...others } = typeof files === 'string' ? { 'index.html': files } : files;
        const index = documentWith('<the-case></the-case>');
        const protocol = compile(
          { ...others, 'the-case.html': entry, 'index.html': index },
          { ...options, plugin: 'webui' },
        );
        const open = async (given) => {
          html = renderSync(protocol, given, { nonce });
          await page.goto(url);
          await page.waitForFunction(() => window.isReady);
        };

        await open(stateJson ?? state);
        const [adopted, built] = await page.evaluate(`(async () => {
          const { WebUIElement } = await import('/_webui/client.js');
          (class extends WebUIElement {}).define('the-case');
          const hosts = [document.querySelector('the-case'), document.body.appendChild(document.createElement('the-case'))];
          hosts[0].update();
          return hosts.map(${outline});
        })()`);
        assert.equal(await replacedNodes(page), 0, name);
        assert.equal(built, adopted, name);

        // Properties shadow the state only for the component's own names.
        if (stateJson || Object.keys(others).length > 0 || entry.includes('@root')) continue;
        if (Object.keys(state).length === 0) continue;
        await open({});
        const updated = await page.evaluate(`(async () => {
          const host = Object.assign(document.querySelector('the-case'), JSON.parse(${JSON.stringify(JSON.stringify(state))}));
          await tick();
          for (const name of host.getAttributeNames()) host.removeAttribute(name);
          return (${outline})(host);
        })()`);
        assert.equal(updated, adopted, name);
      }
    });
  }
});

test('the runtime is at most 12 KB minified and gzipped, and a bundler can leave the router out', () => {
  assert.ok(gzipSync(clientCode).length <= 12_000, `${gzipSync(clientCode).length} bytes`);

  const stdin = { contents: "export { WebUIElement } from '@webui/node/client'", resolveDir: import.meta.dirname };
  const [bundle] = buildSync({ stdin, bundle: true, format: 'esm', write: false }).outputFiles;
  assert.ok(bundle.text.includes('attachShadow') && !bundle.text.includes('pushState'));
});
