// `webui types`: writes TypeScript types for the state that each entry reads.
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import process from 'node:process';
import { parse } from '../addon.js';
import { callAddon, problem } from '../error.js';
import { appOf } from '../protocol.js';
import type { Command } from './command.js';
import { print } from './output.js';
import { buildFlags, openProtocol } from './project.js';
import { declarationsOf, HEADER } from './types/declarations.js';

/** Replaces only what this command wrote, and never leaves half a file. */
async function save(file: string, text: string): Promise<void> {
  const previous = await readFile(file, 'utf8').catch(() => '');
  if (previous === text) return;
  if (previous.trim() !== '' && !previous.includes(HEADER)) {
    throw problem('io', `\`${file}\` was not written by \`webui types\``, 'choose another file, or remove that one');
  }
  const staged = `${file}.${process.pid}.tmp`;
  try {
    await mkdir(dirname(file), { recursive: true });
    await writeFile(staged, text);
    await rename(staged, file);
  } catch (error) {
    await rm(staged, { force: true }).catch(() => {});
    throw problem('io', `cannot write \`${file}\`: ${(error as Error).message}`, 'give the path of a .ts file');
  }
}

/** The command. */
export const typesCommand: Command = {
  name: 'types',
  usage: '[app or protocol.bin]',
  about: 'Write a TypeScript type for the state of each entry',
  ownsOutput: true,
  flags: { out: { value: 'FILE', about: 'Where to write; standard output by default' }, ...buildFlags },
  examples: ['webui types views --out src/state.ts', 'webui types views --entry "pages/*.html"'],
  async run(given, reporter) {
    const { protocol, warnings } = await openProtocol(given, reporter);
    reporter.report(warnings);
    const { native } = appOf(protocol);
    const entries = (reporter.appDir === undefined && given.all('entry')) || protocol.entries;
    const text = declarationsOf(entries.map((entry) => [entry, parse(callAddon(() => native.needs(entry)))]));
    const file = given.one('out');
    if (file === undefined) print(process.stdout, text);
    else await save(file, text);
  },
};
