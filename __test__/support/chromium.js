// Drives the system's Chromium, found through CHROMIUM_PATH or on the PATH.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { after, before } from 'node:test';
import { chromium } from 'playwright-core';

const help = 'Chromium was not found: install it (apt-get install chromium), or set CHROMIUM_PATH';

function findChromium() {
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const folders = (process.env.PATH ?? '').split(delimiter);
  const candidates = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  return process.env.CHROMIUM_PATH || candidates.find((path) => existsSync(path));
}

const executablePath = findChromium();

/** Options for `describe`: without Chromium the suite is skipped, except in CI, where it fails. */
export const needsChromium = { skip: !executablePath && process.env.CI !== 'true' && help };

/**
 * Keeps one browser for the enclosing `describe`, and returns a function that opens a tab for one test.
 * A tab's `problems` are its uncaught errors and console errors, Content Security Policy violations among them.
 */
export function useChromium() {
  let browser;
  before(async () => {
    if (!executablePath) throw new Error(help);
    browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
  });
  after(() => browser?.close());

  return async function openTab(t, options) {
    const page = await browser.newPage(options);
    t.after(() => page.close());
    page.setDefaultTimeout(10_000);

    const problems = [];
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
    return { page, problems };
  };
}

/** The page's DOM as indented lines: namespaces, attributes, comments, templates and open shadow roots included. */
export function outlineOf(page) {
  return page.evaluate(() => {
    function label(node) {
      if (node.nodeType !== Node.ELEMENT_NODE) return `${node.nodeName} ${JSON.stringify(node.nodeValue)}`;
      const attributes = [...node.attributes].map(({ name, value }) => ` ${name}=${JSON.stringify(value)}`);
      return `<${node.namespaceURI.split('/').pop()}:${node.localName}${attributes.join('')}>`;
    }
    function outline(node, indent) {
      // Where one text node ends and the next begins depends on how the bytes arrived.
      node.normalize();
      const content = node instanceof HTMLTemplateElement ? node.content : null;
      const children = [node.shadowRoot, content, ...node.childNodes].filter(Boolean);
      return [indent + label(node), ...children.flatMap((child) => outline(child, `${indent}  `))];
    }
    return outline(document, '').join('\n');
  });
}
