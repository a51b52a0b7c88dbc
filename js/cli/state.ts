// Reads state from a file. It stays bytes, so the engine decodes it and keeps big integers exact.
import { Buffer } from 'node:buffer';
import { readFile } from 'node:fs/promises';
import process from 'node:process';
import type { RenderOptions } from '../../index.js';
import { problem, WebUIError } from '../error.js';
import type { Arguments } from './arguments.js';
import type { Flags } from './command.js';

/** The flags of the commands that render. */
export const stateFlags: Flags = {
  strict: { about: 'Make writing a missing value an error' },
  expose: { value: 'KEY', repeats: true, about: 'A key of the state to send to the browser whole' },
};

/** The render options that those flags set. */
export function renderOptionsOf(given: Arguments): RenderOptions {
  return { strict: given.has('strict'), expose: given.all('expose') };
}

/** All that a stream holds. */
export async function readAll(stream: AsyncIterable<Uint8Array>): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of stream) chunks.push(chunk);
  return Buffer.concat(chunks);
}

/** The bytes of a state file, or for `-` of standard input. */
export async function readState(file: string): Promise<Buffer> {
  try {
    return await (file === '-' ? readAll(process.stdin) : readFile(file));
  } catch (error) {
    const help = 'give the path of a JSON file; a relative one starts at the working directory';
    throw problem('io', `cannot read the state \`${file}\`: ${(error as Error).message}`, help);
  }
}

/** Makes an error in the state's JSON name where that came from. Any other is left as it is. */
export function blameState(error: unknown, origin: string | undefined): unknown {
  if (!(error instanceof WebUIError) || error.code !== 'invalid-state' || error.file || !origin) return error;
  const [, line = 1, column = 1] = /line (\d+), column (\d+)$/.exec(error.message) ?? [];
  const place = { file: origin === '-' ? '<stdin>' : origin, line: Number(line), column: Number(column) };
  // The engine's advice ends with one for callers of the API.
  return problem(error.code, error.message, error.help.replace(/; or give .*/, ''), place);
}
