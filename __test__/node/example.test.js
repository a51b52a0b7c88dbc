// The page that `npm start` serves.

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { createInterface } from 'node:readline';
import { after, before, test } from 'node:test';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('../../', import.meta.url));

const occupant = createServer();
let example;
let address;

async function printedAddress(output) {
  for await (const line of createInterface({ input: output })) {
    const [url] = /http:\S+/.exec(line) ?? [];
    if (url) return new URL(url);
  }
  throw new Error('The example ended without printing its address.');
}

before(async () => {
  await once(occupant.listen(0, '127.0.0.1'), 'listening');
  example = spawn(process.execPath, ['--import=tsx', 'examples/streaming/server.ts'], {
    cwd: ROOT,
    env: { ...process.env, PORT: String(occupant.address().port) },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  address = await printedAddress(example.stdout);
});

after(() => {
  example?.kill();
  occupant.close();
});

test('the example listens on loopback, on a free port when its own is taken', () => {
  assert.equal(address.hostname, '127.0.0.1');
  assert.notEqual(Number(address.port), occupant.address().port);
});

test('the shell comes first, and then each section in the order that its data settles', async () => {
  const response = await fetch(address);
  assert.equal(response.headers.get('content-type'), 'text/html; charset=utf-8');
  let html = '';
  let shell;
  for await (const text of response.body.pipeThrough(new TextDecoderStream())) {
    html += text;
    if (html.includes('</footer>')) shell ??= html;
  }

  assert.equal(shell.match(/class="skeleton/g).length, 3);
  const sections = /Copper desk lamp|\$23,420|The forecast is unavailable/g;
  assert.equal(shell.match(sections), null);
  assert.deepEqual(html.match(sections), ['Copper desk lamp', '$23,420', 'The forecast is unavailable']);
});

test('in document order the page has every section, and no fallback or script', async () => {
  const html = await (await fetch(new URL('/?order=document', address))).text();
  assert.match(html, /\$23,420.*Copper desk lamp.*The forecast is unavailable.*<\/html>/s);
  assert.doesNotMatch(html, /skeleton|<script/);
});

test('the styles and the icon are served', async () => {
  for (const path of ['/page.css', '/sections.css', '/icon.svg']) {
    assert.equal((await fetch(new URL(path, address), { method: 'HEAD' })).status, 200, path);
  }
});
