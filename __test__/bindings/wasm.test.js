import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { before, describe, test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { compile, renderSync } from '@webui/node';
import { cases, placeOf } from './support/cases.js';
import { fromRoot, needsWasm } from './support/tools.js';

function outcomeOf(work) {
  try {
    return { page: Buffer.from(work()) };
  } catch (error) {
    return { error: placeOf(error) };
  }
}

describe('WebAssembly', needsWasm, () => {
  const files = { 'index.html': '<a-b></a-b>', 'a-b.html': '{{a}}', 'a-b.css': 'p { color: var(--ink) }' };
  let module;
  let wasm;
  before(async () => {
    module = readFileSync(fromRoot('crates/webui-wasm/pkg/webui_wasm_bg.wasm'));
    wasm = await import('../../crates/webui-wasm/pkg/webui_wasm.js');
    await wasm.default({ module_or_path: module });
  });

  test('the module and its JavaScript are at most 400 kB gzipped', () => {
    const bytes =
      gzipSync(module).length + gzipSync(readFileSync(fromRoot('crates/webui-wasm/pkg/webui_wasm.js'))).length;
    assert.ok(bytes <= 400_000, `${bytes} bytes`);
  });

  test('every way to render gives the bytes and the errors that Node gives', () => {
    for (const { name, input, protocol, expected } of cases) {
      const { files, compile, state, render } = input;
      const ways = [() => wasm.render(wasm.build_protocol(files, undefined, compile), state, undefined, render)];
      if (protocol) ways.push(() => wasm.render(protocol.toBytes(), state, render));
      ways.push(() => wasm.build_and_render(files, state, undefined, { ...compile, ...render }));
      for (const [way, work] of ways.entries())
        assert.deepEqual({ name, way, ...outcomeOf(work) }, { name, way, ...expected });
    }
  });

  test('numbers of every magnitude are written as JavaScript writes them', () => {
    const powers = Array.from({ length: 2098 }, (_, index) => 2 ** (index - 1074));
    const numbers = powers.flatMap((power) => [power, power / 3, -power * 1.1]);
    const page = wasm.build_and_render('<for each="n in numbers">{{n}};</for>', JSON.stringify({ numbers }));
    assert.deepEqual(page.split(';').slice(0, -1), numbers.map(String));
  });

  test('the plugin and the entry may be given by position', () => {
    const expected = renderSync(compile(files), { a: 1 }, { plugin: 'fast-v3' });
    assert.equal(wasm.render(wasm.build_protocol(files, 'index.html'), '{"a":1}', 'fast-v3'), expected);
    assert.equal(wasm.build_and_render({ 'b.html': '{{a}}' }, '{"a":1}', 'b.html'), '1');
  });

  test('an error has the fields of a WebUIError', () => {
    const source = '<p>\n é <for each="a in b">';
    assert.throws(
      () => compile(source),
      ({ name, message, help, diagnostics, report }) => {
        assert.throws(() => wasm.build_protocol(source), {
          name,
          message,
          help,
          diagnostics,
          report,
          line: 2,
          column: 4,
        });
        return true;
      },
    );
  });

  test('wrong arguments are refused, and the module goes on working', () => {
    const json = wasm.build_protocol(files);
    const refusals = [
      ['invalid-protocol', () => wasm.render(json.slice(0, -9), '{}')],
      ['invalid-protocol', () => wasm.render(json.replace('"component":0', '"component":7'), '{}')],
      ['invalid-protocol', () => wasm.render(compile(files).toBytes().subarray(0, 30), '{}')],
      ['invalid-protocol', () => wasm.render(null, '{}')],
      ['invalid-state', () => wasm.render(json, { a: 1 })],
      ['invalid-option', () => wasm.render(json, '{}', 'slow')],
      ['invalid-option', () => wasm.render(json, '{}', { onError() {} })],
      ['invalid-option', () => wasm.render(json, '{}', { strict: 'yes' })],
      ['invalid-option', () => wasm.build_protocol({ 'index.html': 1 })],
      ['unknown-helper', () => wasm.render(compile('{{f 1}}', { helpers: { f: (x) => x } }).toBytes(), '{}')],
    ];
    for (const [code, work] of refusals) assert.throws(work, { code });
    assert.throws(() => wasm.build_and_render(files, '{}', undefined, { minfy: true }), {
      help: 'did you mean `minify`?',
    });
    assert.equal(wasm.render(json, '{"a":1}'), renderSync(compile(files), { a: 1 }));
  });

  test('the deepest templates and states fit on its stack', () => {
    for (const depth of [250, 5000]) {
      const source = `${'<if condition="a">'.repeat(depth)}{{json a}}${'</if>'.repeat(depth)}`;
      const state = `{"a":${'['.repeat(depth)}1${']'.repeat(depth)}}`;
      for (const text of [source, `{{${'('.repeat(depth)}json a${')'.repeat(depth)}}}`, '{{json a}}']) {
        assert.deepEqual(
          outcomeOf(() => wasm.build_and_render(text, state)),
          outcomeOf(() => renderSync(compile(text), state)),
        );
      }
    }
  });
});
