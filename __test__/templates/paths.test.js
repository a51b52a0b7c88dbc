// Generated code, the engine with and without its shortcuts, and JSON state all give one page, or one error.
import assert from 'node:assert/strict';
import { Buffer } from 'node:buffer';
import { test } from 'node:test';
import { compile, render, renderToBuffer, WebUIError } from '@webui/node';
import { appOf } from '../../dist/protocol.js';
import { onPath, paths } from '../support/paths.js';
import { forSeeds } from './support/random.js';
import { randomApp } from './support/random-app.js';
import { Failure, helpersFor, stateMaker } from './support/random-values.js';

const REFERENCE = 'the plain engine';
const BROWSER_STATE = /<script type="application\/json".*?<\/script>/gs;

function describeError(error) {
  if (error instanceof Failure) return error.message;
  if (!(error instanceof WebUIError)) throw error;
  return `${error.code} ${error.message} ${error.file}:${error.line}`;
}

/** What a render wrote or threw, what its catches absorbed, and the helper calls of one in which nothing failed. */
async function outcomeOf(start, { hasBoundary, ...options }) {
  const [calls, absorbed] = [[], []];
  // A value that fails has two places, where it is passed and where it is read, so only a helper's is compared.
  const onError = (error, { file, line }) =>
    absorbed.push(error.message === 'the helper' ? `${file}:${line}` : describeError(error));
  try {
    const page = String(await start({ ...options, onError, context: { calls } }));
    // What a catch has discarded may have been read only in part, so helper calls and the browser's state may differ.
    if (absorbed.length > 0) return { page: page.replace(BROWSER_STATE, ''), absorbed };
    // The engine computes an attribute again after a boundary that was the first to read it.
    return { page, calls: (hasBoundary ? [...new Set(calls)] : calls).sort() };
  } catch (error) {
    return { error: describeError(error), absorbed };
  }
}

function randomCase(random, kind) {
  const [helpers, plugin] = [helpersFor(kind), random.oneIn(4) ? 'webui' : undefined];
  const files = randomApp(random, Object.keys(helpers), plugin !== undefined);
  const protocol = compile(files, { helpers, dom: random.pick(['shadow', 'light']) });
  const options = { plugin, strict: random.oneIn(12), nonce: random.pick([undefined, 'n']) };
  // Under a plugin, a page that calls no helper may be quicker without a tracer.
  assert.ok(plugin || appOf(protocol).page(options).tracer(), 'the app has no generated code');
  const hasBoundary = Object.values(files).some((text) => text.includes('<boundary>'));
  return { protocol, options: { ...options, hasBoundary }, makeState: stateMaker(random, kind) };
}

async function assertPathsAgree(start, options) {
  const expected = await onPath(REFERENCE, () => outcomeOf(start, options));
  for (const name of Object.keys(paths).filter((name) => name !== REFERENCE)) {
    assert.deepEqual({ name, ...(await onPath(name, () => outcomeOf(start, options))) }, { name, ...expected });
  }
  return expected;
}

test('every path agrees on a state of plain data, and so does its JSON', async () => {
  let [cases, pages] = [0, 0];
  await forSeeds(150, async (random) => {
    const { protocol, options, makeState } = randomCase(random, 'json');
    const json = JSON.stringify(makeState());
    const expected = await assertPathsAgree((all) => renderToBuffer(protocol, JSON.parse(json), all), options);
    assert.deepEqual(await outcomeOf((all) => renderToBuffer(protocol, json, all), options), expected);
    assert.deepEqual(await outcomeOf((all) => render(protocol, Promise.resolve(json), all), options), expected);
    cases += 1;
    pages += 'page' in expected ? 1 : 0;
  });
  assert.ok(pages > cases / 2, 'most of the generated apps only fail');
});

test('every path agrees on getters that throw, iterables, dates and big integers', () =>
  forSeeds(150, async (random) => {
    const { protocol, options, makeState } = randomCase(random, 'sync');
    await assertPathsAgree((all) => renderToBuffer(protocol, makeState(), all), options);
  }));

test('every path agrees on promises, cursors and helpers that wait, in chunks of any size', () =>
  forSeeds(150, async (random) => {
    const { protocol, options, makeState } = randomCase(random, 'async');
    const [chunkSize, offload] = [random.pick([16, 16384]), random.pick(['auto', 'auto', 'always'])];
    const stream = async (all) => {
      const chunks = [];
      await render(protocol, makeState(), (chunk) => chunks.push(chunk), all);
      return Buffer.concat(chunks);
    };
    await assertPathsAgree(stream, { ...options, chunkSize, offload, order: 'document' });
  }));
