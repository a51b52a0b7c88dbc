// Every release must open a protocol of every format version, and render it to the same bytes.
//
// A fixture is never regenerated: if this fails, mend the reader. A new format gets a folder of its own.
// Its app/ is only a record of what protocol.bin was built from. Version 1 has the `webui` plugin and a theme.
import assert from 'node:assert/strict';
import { Buffer } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { describe, test } from 'node:test';
import { compile, Protocol, render, renderPartial, renderSync, renderToBuffer } from '@webui/node';
import { coded } from '../support/errors.js';
import { deferred } from '../support/waiting.js';

const fixture = (name) => new URL(`../fixtures/protocol-v1/${name}`, import.meta.url);
const read = (name) => readFileSync(fixture(name), 'utf8');

const bytes = readFileSync(fixture('protocol.bin'));
const state = JSON.parse(read('state.json'));
const helpers = { money: (amount, currency) => `${amount / 100} ${currency}`, year: () => 2001 };
const open = () => Protocol.from(bytes, { helpers });

const pages = {
  'home.html': { nonce: 'n0' },
  'tea.html': { requestPath: '/teas/7/L?tab=caf%C3%A9' },
  'files.html': { requestPath: '/files/a/b' },
  'reviews.html': { fragment: 'reviews' },
  'language.html': { entry: 'language.html' },
};

function withVersion(version) {
  const changed = Buffer.from(bytes);
  changed.writeUInt32LE(version, 4);
  return changed;
}

describe('a protocol of format version 1', () => {
  test('is what the fixture holds', () => {
    assert.deepEqual(bytes, withVersion(1));
  });

  test('opens from its file, with its id, entries, components and tokens', async () => {
    const { id, entries, components, tokens } = await Protocol.load(fixture('protocol.bin'), { helpers });

    assert.equal(id, 'eebf980aa009a9b7');
    assert.deepEqual(entries, ['index.html', 'language.html']);
    assert.deepEqual(components, ['tea-card', 'tea-list', 'tea-note', 'tea-page', 'tea-shell']);
    assert.deepEqual(tokens, ['ink']);
  });

  for (const [name, options] of Object.entries(pages)) {
    test(`renders ${name} as it always has`, async () => {
      assert.equal(renderSync(open(), state, options), read(`expected/${name}`));
      assert.deepEqual(
        await renderToBuffer(open(), read('state.json'), options),
        Buffer.from(read(`expected/${name}`)),
      );
    });
  }

  test('answers a router as it always has', async () => {
    const response = await renderPartial(open(), state, { requestPath: '/teas/7', from: '/' });
    assert.equal(response, read('expected/partial.txt'));
  });

  test('sends a fallback while its content waits', async () => {
    const { promise: reviews, resolve } = deferred();
    let page = '';
    await render(open(), { ...state, reviews }, (chunk) => {
      page += Buffer.from(chunk).toString();
      if (page.includes('Loading…')) resolve(state.reviews);
    });

    assert.match(page, /Loading….*<q>Malty<\/q>/s);
  });
});

describe('a protocol of format version 2', () => {
  const readSecond = (name) => readFileSync(new URL(`../fixtures/protocol-v2/${name}`, import.meta.url));
  const versionOf = (protocol) => Buffer.from(protocol).readUInt32LE(4);
  const show = (...given) => JSON.stringify(given);

  test('renders as it always has', () => {
    const stored = readSecond('protocol.bin');
    const json = readSecond('state.json');
    const protocol = Protocol.from(stored, { helpers: { show } });

    assert.equal(versionOf(stored), 2);
    assert.equal(renderSync(protocol, JSON.parse(json)), readSecond('expected/index.html').toString());
    assert.equal(renderSync(protocol, json), readSecond('expected/index.html').toString());
  });

  test('is written only by a build that needs it, so that older releases read the others', () => {
    assert.equal(versionOf(compile('{{show a b}}', { helpers: { show } }).toBytes()), 1);
    assert.equal(versionOf(compile('{{show a b=c}}', { helpers: { show } }).toBytes()), 2);
  });

  test('cannot pass for version 1', () => {
    const relabelled = readSecond('protocol.bin');
    relabelled.writeUInt32LE(1, 4);
    assert.throws(() => Protocol.from(relabelled, { helpers: { show } }), coded('invalid-protocol'));
  });
});

describe('a protocol of a newer format', () => {
  test('is refused, with advice', () => {
    const advice = { message: /format version 1000, and this release reads/, help: /upgrade this package/ };
    assert.throws(() => Protocol.from(withVersion(1000), { helpers }), coded('invalid-protocol', advice));
  });
});
