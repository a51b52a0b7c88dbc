// Apps of Microsoft WebUI build here unchanged, and the protocol.bin that its own package builds loads.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import * as microsoft from '@microsoft/webui';
import { buildSync, compile, matchRoute, Protocol, renderSync } from '@webui/node';
import { parse, serialize } from 'parse5';
import { coded } from '../support/errors.js';
import { temporaryFolder } from '../support/folder.js';
import { microsoftApps } from '../support/microsoft-apps.js';

const theirBuild = (t, files, options) => microsoft.build({ appDir: temporaryFolder(t, files), ...options }).protocol;

/** The page as a browser reads it, without the id that tells two builds apart. */
const pageOf = (protocol, state, options) =>
  serialize(parse(renderSync(protocol, state, options).replace(protocol.id, '')));

for (const [name, { files, state, paths = ['/'] }] of Object.entries(microsoftApps)) {
  describe(`${name} renders the same from its protocol.bin as from our minified build`, () => {
    for (const plugin of [undefined, 'fast-v3', 'fast']) {
      for (const css of ['link', 'style', 'module']) {
        test(`with css: '${css}' and ${plugin ?? 'no plugin'}`, (t) => {
          const appDir = temporaryFolder(t, files);
          const theirs = Protocol.from(microsoft.build({ appDir, css, plugin }).protocol);
          const { protocol: ours, warnings } = buildSync({ appDir, css, minify: true });

          for (const requestPath of paths) {
            const options = { plugin, requestPath };
            assert.equal(pageOf(theirs, state, options), pageOf(ours, state, options));
            assert.deepEqual(matchRoute(theirs, requestPath), matchRoute(ours, requestPath));
          }
          assert.deepEqual([theirs.components, theirs.tokens], [ours.components, ours.tokens]);
          assert.deepEqual(
            warnings.filter(({ code }) => code !== 'ignored-binding'),
            [],
          );
        });
      }
    }
  });
}

describe('a protocol.bin of Microsoft WebUI', () => {
  const { files, state } = microsoftApps['a list of components'];

  test('loads from a file or as bytes, and can be saved in our format', async (t) => {
    const [bytes, file] = [theirBuild(t, files), join(temporaryFolder(t), 'protocol.bin')];
    writeFileSync(file, bytes);
    const loaded = await Protocol.load(file);
    assert.equal(renderSync(bytes, state), renderSync(loaded, state));
    assert.equal(renderSync(loaded.toBytes(), state), renderSync(loaded, state));
  });

  test('gets the escaping of each place', (t) => {
    const bytes = theirBuild(t, { 'index.html': '<a href="{{link}}" onclick="go({{link}})">Go</a>' });
    const html = renderSync(bytes, { link: 'javascript:go' });
    assert.equal(html, '<a href="about:invalid" onclick="go(&quot;javascript:go&quot;)">Go</a>');
  });

  test('keeps a binding that follows a backslash', (t) => {
    const bytes = theirBuild(t, { 'index.html': '<p title="C:\\{{folder}}">C:\\{{folder}}</p>' });
    assert.equal(renderSync(bytes, { folder: 'x' }), '<p title="C:\\x">C:\\x</p>');
  });

  test('keeps a recursive loop in a component, when it was built for FAST', (t) => {
    const tree = '<for each="n in nodes" template="t">({{n.name}}<for each="n in n.children" template="t" />)</for>';
    const bytes = theirBuild(t, { 'index.html': '<x-tree></x-tree>', 'x-tree.html': tree }, { plugin: 'fast-v3' });
    const html = renderSync(bytes, microsoftApps['a recursive loop'].state, { plugin: {} });
    assert.ok(html.includes('>(a(b(c)))<'));
  });

  test('that was built for its own browser framework is refused, with advice', (t) => {
    const bytes = theirBuild(t, files, { plugin: 'webui' });
    assert.throws(() => Protocol.from(bytes), coded('invalid-protocol', { message: /framework/, help: /rebuild/ }));
  });

  test('that is cut short in a fragment is invalid', (t) => {
    const bytes = theirBuild(t, files);
    assert.throws(() => Protocol.from(bytes.subarray(0, bytes.indexOf('DOCTYPE'))), coded('invalid-protocol'));
  });

  test('that has any byte changed either is invalid or still renders', (t) => {
    // It has no checksum, so a change to its text cannot be noticed.
    const bytes = theirBuild(t, microsoftApps['nested routes'].files);
    for (let at = 0; at < bytes.length; at++) {
      try {
        renderSync(Protocol.from(bytes.map((byte, index) => (index === at ? byte ^ (1 << (at % 8)) : byte))));
      } catch (error) {
        coded('invalid-protocol')(error);
      }
    }
  });
});

describe('a loop with a `template` name', () => {
  const state = { a: [{ name: 1, more: [{ name: 2, more: [] }] }], b: [{ name: 3, more: [] }] };
  const named = '<for each="x in a" template="row">({{x.name}}<for each="x in x.more" template="row" />)</for>';

  test('lends its body to each self-closing loop of that name, as in Microsoft WebUI', (t) => {
    const source = `<for each="x in b" template="row" />${named}`;
    assert.equal(renderSync(compile(source), state), '(3)(1(2))');
    assert.equal(microsoft.render(theirBuild(t, { 'index.html': source }), state), '(3)(1(2))');
  });

  test('must have that body in the same file', () => {
    const build = () => compile({ 'index.html': named, 'x-list.html': '\n<for each="x in b" template="row" />' });
    assert.throws(build, coded('invalid-directive', { file: 'x-list.html', line: 2 }));
  });
});
