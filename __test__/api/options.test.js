// Options that are unknown, misspelt or of the wrong kind.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { build, buildSync, compile, Protocol, render, renderSync, renderToBuffer } from '@webui/node';
import { coded } from '../support/errors.js';
import { list } from '../support/pages.js';

const suggesting = (name) => coded('invalid-option', { help: new RegExp(name) });
const naming = (name) => coded('invalid-option', { message: new RegExp(name) });

describe('a misspelt option is invalid-option, with the nearest name as help', () => {
  test('when rendering', async () => {
    assert.throws(() => renderSync(list, {}, { requestpath: '/' }), suggesting('requestPath'));
    assert.throws(() => renderToBuffer(list, {}, { stirct: true }), suggesting('strict'));
    await assert.rejects(render(list, {}, { nounce: 'n' }), suggesting('nonce'));
    await assert.rejects(render(list, {}, assert.fail, { chunk_size: 64 }), suggesting('chunkSize'));
  });

  test('when compiling', async () => {
    assert.throws(() => compile('', { minfy: true }), suggesting('minify'));
    assert.throws(() => buildSync({ appdir: 'views' }), suggesting('appDir'));
    await assert.rejects(build({ appDir: 'views', outdir: 'out' }), suggesting('outDir'));
  });

  test('when loading a protocol', () => {
    assert.throws(() => Protocol.from(list.toBytes(), { helper: {} }), suggesting('helpers'));
  });
});

describe('a value that an option cannot take is invalid-option, and names the option', () => {
  const renderOptions = {
    entry: [1],
    requestPath: [{}],
    fragment: [true],
    plugin: ['no-such-plugin', 1],
    expose: ['some', [1]],
    nonce: [1],
    strict: ['yes'],
    order: ['random'],
    chunkSize: [0, -1, 1.5, Number.NaN, '1024'],
    offload: ['sometimes', true],
    signal: [{}, new AbortController()],
    onError: ['log'],
  };
  for (const [name, values] of Object.entries(renderOptions)) {
    test(`${name}, when rendering`, async () => {
      for (const value of values) await assert.rejects(render(list, {}, assert.fail, { [name]: value }), naming(name));
    });
  }

  const compileOptions = { entry: [1, [1]], css: ['inline'], dom: ['open'], minify: ['yes'], helpers: [1, { a: 1 }] };
  for (const [name, values] of Object.entries(compileOptions)) {
    test(`${name}, when compiling`, () => {
      for (const value of values) assert.throws(() => compile('', { [name]: value }), naming(name));
    });
  }
});

describe('options', () => {
  test('that are undefined take their defaults', async () => {
    const protocol = compile('page', { entry: undefined, css: undefined, helpers: undefined });
    assert.equal(await render(protocol, {}, { entry: undefined, chunkSize: undefined, signal: undefined }), 'page');
  });

  test('must be an object', async () => {
    assert.throws(() => renderSync(list, {}, 'index.html'), coded('invalid-option'));
    assert.throws(() => compile('', 42), coded('invalid-option'));
    await assert.rejects(render(list, {}, 42), coded('invalid-option'));
  });

  test('do not follow a sink that is none', async () => {
    await assert.rejects(render(list, {}, {}, { chunkSize: 64 }), coded('invalid-option'));
  });

  test('may be frozen and shared, and are read afresh each time', () => {
    const protocol = compile({ 'a.html': 'A', 'b.html': 'B' }, Object.freeze({ entry: Object.freeze(['*.html']) }));
    const options = { entry: 'a.html' };
    assert.equal(renderSync(protocol, {}, options), 'A');
    options.entry = 'b.html';
    assert.equal(renderSync(protocol, {}, Object.freeze(options)), 'B');
  });
});

test('compile takes only a template, or a map of file names to text', () => {
  for (const files of [undefined, null, 42, { 'index.html': 42 }]) {
    assert.throws(() => compile(files), coded('invalid-option'));
  }
});
