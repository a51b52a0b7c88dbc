// Loads the conformance cases and checks one against the package.
//
// A case has `files` and optionally `compile` (the arguments of `compile`), `render` (options), and `state` or
// `stateJson` (exact JSON text). It expects one of:
//   bytes   the output, exactly
//   html    the output as parsed HTML, so quoting, entity spelling and attribute order are free
//   text    the output's text, shadow roots included, without scripts and styles
//   match   for each path, the components and parameters that `matchRoute` gives
//   error   fields of the error that compiling or rendering raises
// The expectations are model-written. `agrees` names an engine whose output was checked against the case.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { compile, matchRoute, Protocol, render, renderSync, renderToBuffer } from '@webui/node';
import { parse, parseFragment, serialize } from 'parse5';
import { streamed } from '../support/sinks.js';

const folder = new URL('./cases/', import.meta.url);

/** Pairs of a file's name and its cases. */
export const caseFiles = readdirSync(folder)
  .sort()
  .map((name) => [name, JSON.parse(readFileSync(new URL(name, folder), 'utf8'))]);

const childrenOf = (node) => (node.content ?? node).childNodes ?? [];
const parseHtml = (html) => (/^\s*<(!doctype|html)/i.test(html) ? parse(html) : parseFragment(html));
const canonical = (html) => serialize(sortAttributes(parseHtml(html)));

function sortAttributes(node) {
  node.attrs?.sort((a, b) => (a.name < b.name ? -1 : 1));
  childrenOf(node).forEach(sortAttributes);
  return node;
}

function textOf(node) {
  if (node.nodeName === 'script' || node.nodeName === 'style') return '';
  return node.nodeName === '#text' ? node.value : childrenOf(node).map(textOf).join('');
}

function checkOutput(testCase, output) {
  if ('bytes' in testCase) assert.equal(output, testCase.bytes);
  else if ('html' in testCase) assert.equal(canonical(output), canonical(testCase.html));
  else assert.equal(textOf(parseHtml(output)), testCase.text);
}

async function checkError(testCase, state) {
  const attempt = (async () => render(compile(testCase.files, testCase.compile), state, testCase.render))();
  await assert.rejects(attempt, testCase.error);
  return attempt.catch(({ code, file, line, column }) => `${code} ${file}:${line}:${column}`);
}

function checkMatches({ files, match }) {
  const protocol = compile(files);
  return Object.entries(match).map(([path, expected]) => {
    const found = matchRoute(protocol, path);
    assert.deepEqual(found && { chain: found.chain.map((level) => level.component), params: found.params }, expected);
    return found;
  });
}

async function checkPage(testCase, state) {
  const protocol = compile(testCase.files, testCase.compile);
  const output = renderSync(protocol, state, testCase.render);
  checkOutput(testCase, output);

  const reloaded = Protocol.from(protocol.toBytes());
  const { chunks } = await streamed(reloaded, state, { ...testCase.render, chunkSize: 16 });
  const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  assert.equal(chunks.map((chunk) => decoder.decode(chunk)).join(''), output);

  const bytes = renderToBuffer(protocol, state, testCase.render);
  assert.equal(decoder.decode(bytes), output);
  return `${protocol.id} ${bytes.toString('latin1')}`;
}

/** Checks a case with its state as an object and as JSON text. Resolves with a record of each exact result. */
export async function checkCase(testCase) {
  if (testCase.match) return checkMatches(testCase);
  const { state = {}, stateJson } = testCase;
  const check = testCase.error ? checkError : checkPage;
  const results = [];
  for (const form of stateJson ? [stateJson] : [state, JSON.stringify(state)]) {
    results.push(await check(testCase, form));
  }
  return results;
}

/** Checks every case, and resolves with the results by case. */
export async function resultsOfAllCases() {
  const results = {};
  for (const [file, cases] of caseFiles) {
    for (const testCase of cases) results[`${file}: ${testCase.name}`] = await checkCase(testCase);
  }
  return results;
}
