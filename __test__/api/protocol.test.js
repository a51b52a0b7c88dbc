// Protocols: what they tell, saving and loading them, and bytes that are not one.
import assert from 'node:assert/strict';
import { Buffer } from 'node:buffer';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { compile, inspect, Protocol, render, renderSync, renderToBuffer, WebUIError } from '@webui/node';
import { coded } from '../support/errors.js';
import { temporaryFolder } from '../support/folder.js';
import { seeded } from '../support/seeded.js';

const files = {
  'index.html': '<for each="x in xs"><if condition="x > 1"><x-tag label="{{x}}"></x-tag></if><else>-</else></for>',
  'x-tag.html': '<b>{{label}}</b>',
};
const state = { xs: [1, 2] };
const page = '-<x-tag label="2"><template shadowrootmode="open"><b>2</b></template></x-tag>';

describe('a protocol', () => {
  test('lists its entries, components and tokens', () => {
    const { entries, components, tokens } = compile(files);
    assert.deepEqual({ entries, components, tokens }, { entries: ['index.html'], components: ['x-tag'], tokens: [] });
  });

  test('has the same bytes and id for the same sources, in any order', () => {
    const reversed = compile(Object.fromEntries(Object.entries(files).reverse()));
    assert.deepEqual(reversed.toBytes(), compile(files).toBytes());
    assert.equal(reversed.id, compile(files).id);
  });

  test('has another id for other sources', () => {
    assert.notEqual(compile('<p>a</p>').id, compile('<p>b</p>').id);
  });

  test('is plain data under inspect, whether given as itself or as bytes', () => {
    const protocol = compile(files);
    const json = JSON.stringify(inspect(protocol));

    assert.deepEqual(JSON.parse(json), inspect(protocol));
    assert.deepEqual(inspect(protocol.toBytes()), inspect(protocol));
    for (const word of ['index.html', 'x-tag', 'label']) assert.ok(json.includes(word), word);
  });
});

describe('protocol bytes', () => {
  test('load back into the same protocol', () => {
    const protocol = compile(files);
    const loaded = Protocol.from(protocol.toBytes());

    assert.ok(Buffer.isBuffer(protocol.toBytes()));
    assert.equal(loaded.id, protocol.id);
    assert.deepEqual(loaded.toBytes(), protocol.toBytes());
    assert.equal(renderSync(loaded, state), page);
  });

  test('may be a view into a larger array', () => {
    const padded = new Uint8Array([1, 2, 3, ...compile(files).toBytes(), 4]);
    assert.equal(renderSync(Protocol.from(padded.subarray(3, -1)), state), page);
  });

  test('can be overwritten without harm to the protocol they came from or went into', () => {
    const protocol = compile(files);
    const bytes = protocol.toBytes();
    const loaded = Protocol.from(bytes);
    bytes.fill(0);

    for (const each of [protocol, loaded]) {
      assert.equal(renderSync(each, state), page);
      assert.deepEqual(each.toBytes(), compile(files).toBytes());
    }
  });

  test('stand in for a protocol when rendering', async () => {
    const bytes = compile(files).toBytes();
    assert.equal(renderSync(bytes, state), page);
    assert.equal(renderToBuffer(bytes, state).toString(), page);
    assert.equal(await render(new Uint8Array(bytes), state), page);
  });

  test('store the names of helpers, and take the functions again', () => {
    const bytes = compile('{{shout word}}', { helpers: { shout: (word) => `${word}!` } }).toBytes();
    const loaded = Protocol.from(bytes, { helpers: { shout: (word) => `${word}?` } });

    assert.equal(renderSync(loaded, { word: 'hi' }), 'hi?');
    assert.throws(() => renderSync(bytes, { word: 'hi' }), coded('unknown-helper', { message: /shout/ }));
  });
});

describe('Protocol.load', () => {
  test('reads a path or a file URL', async (t) => {
    const file = join(temporaryFolder(t, { 'protocol.bin': compile(files).toBytes() }), 'protocol.bin');
    assert.equal(renderSync(await Protocol.load(file), state), page);
    assert.equal(renderSync(await Protocol.load(pathToFileURL(file)), state), page);
  });

  test('takes helpers', async (t) => {
    const helpers = { double: (n) => n * 2 };
    const folder = temporaryFolder(t, { 'protocol.bin': compile('{{double n}}', { helpers }).toBytes() });
    assert.equal(renderSync(await Protocol.load(join(folder, 'protocol.bin'), { helpers }), { n: 4 }), '8');
  });

  test('rejects a missing file, a file of another kind, and an argument that is no file', async (t) => {
    const folder = temporaryFolder(t, { 'index.html': '<p>not a protocol</p>' });
    await assert.rejects(Protocol.load(join(folder, 'gone.bin')), coded('io', { message: /gone\.bin/ }));
    await assert.rejects(Protocol.load(join(folder, 'index.html')), coded('invalid-protocol'));
    await assert.rejects(Protocol.load(42), WebUIError);
  });
});

describe('what is not a protocol', () => {
  test('is invalid-protocol', async () => {
    const values = [undefined, null, 42, '<p>source</p>', {}, new Uint8Array(), Buffer.from('<p>source</p>')];
    for (const value of values) {
      assert.throws(() => Protocol.from(value), coded('invalid-protocol'));
      assert.throws(() => inspect(value), coded('invalid-protocol'));
      assert.throws(() => renderSync(value, {}), coded('invalid-protocol'));
      await assert.rejects(render(value, {}), coded('invalid-protocol'));
    }
  });

  test('includes bytes cut short at any length', () => {
    const bytes = compile(files).toBytes();
    for (let length = 0; length < bytes.length; length++) {
      assert.throws(() => Protocol.from(bytes.subarray(0, length)), coded('invalid-protocol'), `${length} bytes`);
    }
  });

  test('never crashes the process: damaged bytes render or give a coded error', () => {
    const original = compile(files).toBytes();
    const random = seeded('damage');
    const expectedCodes = /^(invalid-protocol|limit-exceeded|not-iterable|unknown-entry|unknown-helper)$/;
    let refused = 0;

    for (let round = 0; round < 2000; round++) {
      const bytes = Buffer.from(original);
      bytes[random.below(bytes.length)] = random.below(256);
      try {
        renderSync(Protocol.from(bytes), state);
      } catch (error) {
        assert.ok(error instanceof WebUIError, error);
        assert.match(error.code, expectedCodes, `${error.message} for ${bytes.toString('hex')}`);
        refused += 1;
      }
    }
    assert.ok(refused > 0);
  });
});
