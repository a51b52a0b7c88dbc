#!/usr/bin/env node
// Starts the `webui` command. The rest is imported late, so that a missing addon is a message and not a stack.
import process from 'node:process';

try {
  const { main } = await import('./main.js');
  await main(process.argv.slice(2));
} catch (error) {
  const isLoadError = error instanceof Error && 'code' in error && error.code === 'WEBUI_NO_ADDON';
  console.error(isLoadError ? `error: ${error.message}` : error);
  process.exitCode = 1;
}
