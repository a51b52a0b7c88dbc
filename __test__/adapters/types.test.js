// Compiles a project that depends on the package, against the files that are published.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { temporaryFolder } from '../support/folder.js';
import { root } from './support/processes.js';

const settings = {
  "Node's types": { lib: ['es2023'], module: 'nodenext', exactOptionalPropertyTypes: true },
  "the DOM's types and a bundler": { lib: ['es2023', 'dom'], module: 'preserve', skipLibCheck: true },
};

const consumers = { "every adapter's": 'servers.ts', "the browser runtime's": 'client.ts' };
const projects = Object.entries(consumers).flatMap((consumer) =>
  Object.entries(settings).map((setting) => [...consumer, ...setting]),
);

for (const [subject, consumer, name, options] of projects) {
  test(`${subject} types compile under strict, with ${name}`, (t) => {
    const compilerOptions = { strict: true, noEmit: true, target: 'es2023', types: ['node'], ...options };
    const project = temporaryFolder(t, {
      'package.json': '{ "type": "module" }',
      'tsconfig.json': JSON.stringify({ compilerOptions, files: [consumer] }),
      [consumer]: readFileSync(new URL(`./consumer/${consumer}`, import.meta.url)),
    });
    for (const file of ['package.json', 'index.d.ts', 'client.d.ts', 'dist']) {
      cpSync(join(root, file), join(project, 'node_modules/@webui/node', file), { recursive: true });
    }
    for (const peer of ['@types', 'express', 'fastify', 'hono']) {
      symlinkSync(join(root, 'node_modules', peer), join(project, 'node_modules', peer), 'junction');
    }
    const tsc = join(root, 'node_modules/typescript/bin/tsc');
    const { status, stdout } = spawnSync(process.execPath, [tsc, '--project', project], { encoding: 'utf8' });
    assert.deepEqual({ status, stdout }, { status: 0, stdout: '' });
  });
}
