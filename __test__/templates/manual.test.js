// Runs the examples of docs/templates.md.
//
// A `json` block sets the state. An `html` or `css` block is a file, named by a comment on its first line, and the
// block named `output` is what the files before it give. In a `js` block, each `console.log` has its output in a
// comment. A table headed "Template" has an example in each row.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import * as webui from '@webui/node';
import { page } from './support/rendering.js';

const manual = readFileSync(new URL('../../docs/templates.md', import.meta.url), 'utf8').replaceAll('\r\n', '\n');

const BLOCK_OR_TABLE =
  /^```(?<language>\w+)\n(?<code>.*?)\n```$|^\| Template \| (?<column>\w+) .*?\n.*?\n(?<rows>.*?)\n\n/gms;
const NAMED = /^(?:(?:<!--|\/\*) (?<name>\S+) (?:-->|\*\/)\n)?(?<content>.*)$/s;

function rowExamples({ column, rows }, state) {
  return rows.split('\n').map((row) => {
    const [, source, expected] = /^\| `(.+?)` \| `(.+?)` \|/.exec(row.replaceAll('\\|', '|'));
    if (column === 'Error') {
      return [`${source} is ${expected}`, () => assert.throws(() => page(source, state), { code: expected })];
    }
    return [`${source} gives ${expected}`, () => assert.equal(page(source, state), expected)];
  });
}

function checkProgram(code) {
  const printed = [];
  const body = code.replace(/^import (.*) from '@webui\/node';/, 'const $1 = webui;');
  new Function('webui', 'console', body)(webui, { log: (line) => printed.push(line) });
  const promised = [...code.matchAll(/^console\.log.*; \/\/ (.*)$/gm)].map(([, line]) => line);
  assert.deepEqual(printed, promised);
}

/** Pairs of a title and a check, and the files that no output followed. */
function readExamples() {
  const examples = [];
  let state = {};
  let files = {};
  for (const { groups, index } of manual.matchAll(BLOCK_OR_TABLE)) {
    const title = `the example at line ${manual.slice(0, index).split('\n').length} gives the output shown`;
    if (groups.rows) examples.push(...rowExamples(groups, state));
    else if (groups.language === 'json') state = JSON.parse(groups.code);
    else if (groups.language === 'js') examples.push([title, () => checkProgram(groups.code)]);
    else {
      const { name = 'index.html', content } = NAMED.exec(groups.code).groups;
      if (name === 'output') {
        const given = [files, state];
        examples.push([title, () => assert.equal(page(...given), content)]);
      }
      files = name === 'output' ? {} : { ...files, [name]: content };
    }
  }
  return { examples, unchecked: files };
}

const { examples, unchecked } = readExamples();

test('the manual has examples, and each shows its output', () => {
  assert.ok(examples.length > 50, `only ${examples.length} examples were found`);
  assert.deepEqual(unchecked, {});
});

for (const [title, check] of examples) test(title, check);
