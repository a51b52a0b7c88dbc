// Generated templates give one page, whatever the spelling, the form of the state and the size of the chunks.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { compile, Protocol, render, renderSync, renderToBuffer } from '@webui/node';
import { forSeeds } from './support/random.js';
import { randomState } from './support/random-state.js';
import { randomTemplate } from './support/random-template.js';
import { page } from './support/rendering.js';
import { blockSpelling, fastSpelling, filesOf, webuiSpelling } from './support/spellings.js';

const FEATURES = ['operators', 'else', 'index', 'components', 'list truth', 'outer lists'];

function randomApp(random) {
  const files = filesOf(randomTemplate(random, FEATURES), webuiSpelling);
  const protocol = compile(files, { dom: random.pick(['shadow', 'light']) });
  return { protocol, state: randomState(random, 'anything') };
}

test('the three spellings of a template give the same bytes', () =>
  forSeeds(100, (random) => {
    const template = randomTemplate(random, FEATURES);
    const state = randomState(random, 'anything');
    const expected = page(filesOf(template, webuiSpelling), state);
    assert.equal(page(filesOf(template, fastSpelling), state), expected);
    assert.equal(page(filesOf(template, blockSpelling({ named: true })), state), expected);
  }));

test('a state gives the same page as an object, as JSON text and as JSON bytes', () =>
  forSeeds(150, (random) => {
    const { protocol, state } = randomApp(random);
    const expected = renderSync(protocol, state);
    assert.equal(renderSync(protocol, JSON.stringify(state)), expected);
    assert.equal(renderSync(protocol, new TextEncoder().encode(JSON.stringify(state, null, '\t'))), expected);
  }));

test('a protocol loaded from its bytes renders the same page, as a string and as a buffer', () =>
  forSeeds(50, (random) => {
    const { protocol, state } = randomApp(random);
    const loaded = Protocol.from(protocol.toBytes());
    assert.equal(renderToBuffer(loaded, state).toString(), renderSync(protocol, state));
  }));

test('chunks of any size are valid UTF-8, keep to that size, and join to the same page', () =>
  forSeeds(100, async (random) => {
    const { protocol, state } = randomApp(random);
    const chunkSize = 1 + random.below(random.pick([8, 64, 1024]));
    const offload = random.pick(['auto', 'always', 'never']);
    const chunks = [];
    const given = random.oneIn(2) ? state : JSON.stringify(state);
    await render(protocol, given, (chunk) => chunks.push(chunk), { chunkSize, offload });

    const decoder = new TextDecoder('utf-8', { fatal: true });
    assert.equal(chunks.map((chunk) => decoder.decode(chunk)).join(''), renderSync(protocol, state));
    for (const { length } of chunks) {
      assert.ok(length > 0 && length <= chunkSize + 4, `a chunk of ${length} bytes, with chunkSize ${chunkSize}`);
    }
  }));
