// Short ways to get a page or an error from templates, in memory or in a temporary folder.

import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { buildSync, compile, renderSync, WebUIError } from '@webui/node';

/** Compiles and renders. */
export function page(files, state = {}, compileOptions = {}) {
  return renderSync(compile(files, compileOptions), state);
}

/** The `WebUIError` that `action` must throw. */
export function errorFrom(action) {
  let result;
  try {
    result = action();
  } catch (error) {
    if (error instanceof WebUIError) return error;
    throw error;
  }
  assert.fail(`Expected a WebUIError from ${action}, but got ${JSON.stringify(result)}`);
}

/** Checks that each of `sources` fails to compile with `code`. */
export function assertRefused(code, sources) {
  for (const source of sources) assert.throws(() => compile(source), { code }, JSON.stringify(source));
}

/** Writes `files` (text or bytes) to a new folder, gives its path to the synchronous `use`, and removes it. */
export function inFolder(files, use) {
  const folder = mkdtempSync(join(tmpdir(), 'webui-templates-'));
  try {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), content);
    }
    return use(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Builds `files` from disk, with styles inline, and renders. */
export function builtPage(files, state = {}, buildOptions = {}) {
  return inFolder(files, (appDir) => renderSync(buildSync({ appDir, css: 'style', ...buildOptions }).protocol, state));
}

/** What a component without a style writes in shadow DOM. */
export function shadowRoot(content) {
  return `<template shadowrootmode="open">${content}</template>`;
}
