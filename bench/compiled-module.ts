// Loads the JavaScript that a framework's compiler wrote.

import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

// Under node_modules the code finds its framework, and no TypeScript loader rewrites it.
const CACHE = fileURLToPath(new URL('../node_modules/.cache/', import.meta.url));

mkdirSync(CACHE, { recursive: true });
const SCRATCH = mkdtempSync(join(CACHE, 'bench-'));
process.on('exit', () => rmSync(SCRATCH, { recursive: true, force: true }));

/** Makes a folder for compiled files, which is removed when the process exits. */
export function scratchFolder(): string {
  return mkdtempSync(join(SCRATCH, 'page-'));
}

/** Writes `code` to `file`, and gives that module's default export. */
export async function importCompiled<Default>(file: string, code: string): Promise<Default> {
  writeFileSync(file, code);
  return (await import(pathToFileURL(file).href)).default;
}
