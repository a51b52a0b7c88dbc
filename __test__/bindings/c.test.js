import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { compile, renderPartial, renderSync } from '@webui/node';
import { cases } from './support/cases.js';
import { fromRoot, needsProgram } from './support/tools.js';

const libraries = fromRoot('target/release');
const folder = mkdtempSync(join(tmpdir(), 'webui-c-'));
after(() => rmSync(folder, { recursive: true }));

function saved(protocol) {
  const file = join(folder, `${protocol.id}.bin`);
  writeFileSync(file, protocol.toBytes());
  return file;
}

function compileC(source, name) {
  const flags = [
    '-std=c11',
    '-g',
    '-Wall',
    '-Wextra',
    '-Werror',
    '-pthread',
    '-I',
    fromRoot('crates/webui-ffi/include'),
  ];
  const linking = ['-L', libraries, `-Wl,-rpath,${libraries}`, '-lwebui_ffi', '-o', join(folder, name)];
  execFileSync('cc', [...flags, fromRoot(source), ...linking]);
  return join(folder, name);
}

function failureIn(report) {
  const [, code, file, line, column] = /^error\[(.+?)\].*\n(?: --> (.+):(\d+):(\d+))?/.exec(report) ?? [];
  return { code, file, line: line && Number(line), column: column && Number(column) };
}

const routed = (greeting) =>
  compile({
    'index.html': `<p>${greeting}, {{name}}</p><route path="/users/:id" component="user-page" />`,
    'user-page.html': '{{name}} is {{id}}',
  });

test('the committed header is the one that the source gives', () => {
  const header = execFileSync(fromRoot('target/tools/debug/webui-bindgen'), ['header', fromRoot('crates/webui-ffi')]);
  const committed = readFileSync(fromRoot('crates/webui-ffi/include/webui_ffi.h'), 'utf8');
  assert.equal(committed, header.toString(), 'the header is stale: run `npm run build:ffi -- --header`');
});

describe('C', needsProgram('cc', 'gcc'), () => {
  const protocols = [routed('Hello'), routed('Howdy')];
  let example;
  let misuse;
  before(() => {
    example = compileC('examples/c/render.c', 'render');
    misuse = compileC('__test__/bindings/support/misuse.c', 'misuse');
  });

  test('the example gives the bytes and the errors that Node gives', () => {
    for (const { name, input, protocol, expected } of cases.filter((each) => each.protocol)) {
      const { status, stdout, stderr } = spawnSync(example, [
        saved(protocol),
        input.state,
        JSON.stringify(input.render),
      ]);
      const outcome = status === 0 ? { page: stdout } : { error: failureIn(stderr.toString()) };
      assert.deepEqual({ name, ...outcome }, { name, ...expected });
    }
  });

  test('a protocol that needs a helper is unknown-helper', () => {
    const { stderr } = spawnSync(example, [saved(compile('{{f 1}}', { helpers: { f: (x) => x } })), '{}']);
    assert.equal(failureIn(stderr.toString()).code, 'unknown-helper');
  });

  test('null pointers, bad UTF-8, cut protocols, a callback that stops and several threads are all safe', async () => {
    const [state, requestPath] = [{ name: 'Zoë' }, '/users/7'];
    const pages = protocols.map((protocol) => renderSync(protocol, state, { requestPath, plugin: 'webui' }));
    const partial = await renderPartial(protocols[0], state, { requestPath });
    assert.equal(execFileSync(misuse, protocols.map(saved)).toString(), `${pages[0]}\n${partial}\n${pages[1]}\n`);
  });

  test('valgrind finds no fault and no leak in any of that', needsProgram('valgrind'), () => {
    // The protocols that partials remember last until the process ends, and a hash table is held by its middle.
    const flags = ['--quiet', '--error-exitcode=9', '--leak-check=full'];
    const kinds = ['--show-leak-kinds=definite,indirect', '--errors-for-leak-kinds=definite,indirect'];
    const { status, stderr } = spawnSync('valgrind', [...flags, ...kinds, misuse, ...protocols.map(saved)]);
    assert.equal(status, 0, String(stderr));
  });
});

test('the Python example renders a page, and reports a failure', needsProgram('python3'), () => {
  const library = join(libraries, process.platform === 'darwin' ? 'libwebui_ffi.dylib' : 'libwebui_ffi.so');
  const args = [fromRoot('examples/python/render.py'), library, saved(compile('<for each="n in names">{{n}};</for>'))];
  assert.equal(execFileSync('python3', [...args, '{"names": ["Zoë", "<b>"]}']).toString(), 'Zoë;&lt;b&gt;;');
  assert.equal(failureIn(spawnSync('python3', [...args, '{"names": 1}']).stderr.toString()).code, 'not-iterable');
});
