#!/usr/bin/env node
// The `webui-cms` command. It exits with 0, with 1 for a fault in the input, or with 2 for wrong usage.
import { VERSION } from '../version.js';
import { HELP, readArguments, UsageError } from './arguments.js';

/** Gives what to print. */
async function run(words: string[]): Promise<string> {
  const { command, flags } = readArguments(words);
  if (command === 'help') return HELP;
  if (command === 'version') return VERSION;
  // It is imported late, so that help and usage errors do not wait for the database's libraries.
  const { syncCollections } = await import('./sync-collections.js');
  return syncCollections(flags);
}

/** A collection's module may hold a timer or a connection, which must not keep a finished command alive. */
function finish(stream: NodeJS.WriteStream, text: string, status: number): void {
  stream.write(`${text}\n`, () => process.exit(status));
}

try {
  finish(process.stdout, await run(process.argv.slice(2)), 0);
} catch (error) {
  const message = `error: ${error instanceof Error ? error.message : error}`;
  if (error instanceof UsageError) finish(process.stderr, `${message}\nhelp: see \`webui-cms --help\``, 2);
  else finish(process.stderr, message, 1);
}
