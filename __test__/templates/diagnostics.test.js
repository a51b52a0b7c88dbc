// A failed build says what is wrong, where, and what to do.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { buildSync, compile, renderSync } from '@webui/node';
import { errorFrom, inFolder } from './support/rendering.js';

const failure = (files, options) => errorFrom(() => compile(files, options));
const placeOf = ({ code, file, line, column }) => `${code} ${file}:${line}:${column}`;
const warningsOf = (files) => inFolder(files, (appDir) => buildSync({ appDir }).warnings);

const BROKEN_APP = {
  'index.html': '<p>{{a +}}</p>\n<p>{{shout a}}</p>\n<include src="gone.html" />\n<x-card></x-card>',
  'x-card.html': '<iframe srcdoc="{{a}}"></iframe>\n<for each="x in xs">',
};

test('one report lists every problem of every file, each once', () => {
  const { diagnostics } = failure(BROKEN_APP);
  assert.deepEqual(
    diagnostics.map(({ code, file, line }) => `${file}:${line} ${code}`),
    [
      'index.html:1 invalid-expression',
      'index.html:2 unknown-helper',
      'index.html:3 unknown-include',
      'x-card.html:1 unsafe-binding',
      'x-card.html:2 unclosed-directive',
    ],
  );
});

test('the error takes its own fields from the first problem', () => {
  const error = failure(BROKEN_APP);
  assert.equal(placeOf(error), placeOf(error.diagnostics[0]));
  assert.equal(error.help, error.diagnostics[0].help);
});

test('the report shows every problem with its place and its hint', () => {
  const { report: message, stack, diagnostics } = failure(BROKEN_APP);
  assert.ok(stack.includes(message));
  for (const { file, line, column, help } of diagnostics) {
    assert.ok(message.includes(`${file}:${line}:${column}`), message);
    assert.ok(help && message.includes(help), message);
  }
});

test('the excerpt is the source line, with the problem underlined', () => {
  const tag = '<for each="line in cart.lines">';
  const lines = failure(`<ul>\n    ${tag}\n</ul>`).report.split('\n');
  const index = lines.findIndex((line) => /^ *2 \|/.test(line));
  assert.ok(lines[index]?.endsWith(tag), lines.join('\n'));
  assert.equal(lines[index + 1].indexOf('^'.repeat(tag.length)), lines[index].indexOf(tag));
});

test('the excerpt of a very long line is cut to the part around the problem', () => {
  const { report: message } = failure(`${'<p>a</p>'.repeat(5000)}{{shout a}}${'<p>a</p>'.repeat(5000)}`);
  assert.ok(message.includes('{{shout a}}') && message.length < 1000, `${message.length} characters`);
});

test('lines and columns count characters from 1, whatever the line ends', () => {
  for (const start of ['a\n\n', 'a\r\n\r\n', '\ufeffa\n\n']) {
    assert.equal(placeOf(failure(`${start}é東😀\t</if>`)), 'unexpected-close index.html:3:5', JSON.stringify(start));
  }
});

test('a problem in a file that is used twice is reported once', () => {
  const files = { 'index.html': '<include src="a.html" /><include src="a.html" />', 'a.html': '</for>' };
  assert.deepEqual(failure(files).diagnostics.map(placeOf), ['unexpected-close a.html:1:1']);
});

test('a misspelt helper gets the nearest name, built in or your own', () => {
  assert.match(failure('{{titelCase a}}').help, /did you mean .?titleCase/i);
  assert.match(failure('{{formatDat a}}', { helpers: { formatDate: String } }).help, /did you mean .?formatDate/i);
});

test('a name that is like no other gets no guess', () => {
  assert.doesNotMatch(failure('{{zzzzzzzz a}}').help, /did you mean/i);
});

test('a misspelt include or partial gets the nearest file', () => {
  for (const use of ['<include src="parts/heder.html" />', '{{> parts/heder}}']) {
    assert.match(failure({ 'index.html': use, 'parts/header.html': '' }).help, /did you mean .?parts\/header/i);
  }
});

test('a tag that is nearly a component is a warning that names the component', () => {
  const warnings = warningsOf({ 'index.html': '<p>\n<user-crad></user-crad>', 'user-card.html': '' });
  assert.deepEqual(warnings.map(placeOf), ['unknown-component index.html:2:1']);
  assert.match(warnings[0].help, /did you mean .{0,2}user-card/i);
});

test('a dashed tag that is like no component gets no warning', () => {
  assert.deepEqual(warningsOf({ 'index.html': '<sl-button></sl-button><user-card />', 'user-card.html': '' }), []);
});

test('two files for one tag are both named', () => {
  const { message } = failure({ 'index.html': '', 'new/x-a.html': '', 'old/x-a.html': '' });
  assert.ok(message.includes('new/x-a.html') && message.includes('old/x-a.html'), message);
});

test('joining text with + gets the hint to write two bindings', () => {
  assert.match(failure("{{first + ' '}}").help, /two bindings/);
});

test('an app folder that does not exist is an io error that names it', () => {
  const error = inFolder({}, (folder) => errorFrom(() => buildSync({ appDir: `${folder}/veiws` })));
  assert.equal(error.code, 'io');
  assert.match(error.message, /veiws/);
});

test('an error while rendering names the path and its place in the template', () => {
  const protocol = compile({ 'index.html': '<x-card></x-card>', 'x-card.html': '<p>\n  {{user.nmae}}</p>' });
  const error = errorFrom(() => renderSync(protocol, { user: { name: 'Ada' } }, { strict: true }));
  assert.deepEqual([error.code, error.file, error.line], ['missing-value', 'x-card.html', 2]);
  assert.match(error.message, /user\.nmae/);
});

test('a tag whose file is an entry or is included is a warning', () => {
  const files = { 'index.html': '<p>\n<site-nav></site-nav>', 'site-nav.html': '<site-nav></site-nav>' };
  const asEntry = inFolder(files, (appDir) => buildSync({ appDir, entry: '*.html' }).warnings);
  const asInclude = warningsOf({ ...files, 'index.html': `${files['index.html']}{{> site-nav}}` });
  for (const warnings of [asEntry, asInclude]) {
    assert.deepEqual(warnings.map(placeOf), ['unknown-component index.html:2:1']);
    assert.match(warnings[0].message, /site-nav\.html/);
  }
});

test('a route that repeats an earlier one is a warning, even in another branch', () => {
  const route = '<route path="admin" component="x-a" />';
  const index = `<if condition="user">${route}</if><else>\n${route}</else><route path="b" component="x-a">${route}</route>`;
  assert.deepEqual(warningsOf({ 'index.html': index, 'x-a.html': '' }).map(placeOf), ['invalid-route index.html:2:1']);
});

test('a block, or a helper in triple braces, is a warning in a script or style', () => {
  const ignored = ['<script>{{#if a}}go(){{/if}}', '<script>a = {{{stringify b}}}', '<style>/*{{#each a}}*/'];
  for (const start of ignored) {
    const html = `${start}</${/\w+/.exec(start)}>`;
    assert.deepEqual(
      warningsOf({ 'index.html': html }).map(({ code }) => code),
      ['ignored-binding'],
      html,
    );
    assert.equal(renderSync(compile(html)), html);
  }
  assert.deepEqual(warningsOf({ 'index.html': '<script>function f() {{ return a }}</script>' }), []);
});
