// `webui inspect`: prints a protocol file as JSON.
import { resolve } from 'node:path';
import process from 'node:process';
import { addon, parse } from '../addon.js';
import { rethrow } from '../error.js';
import { UsageError } from './arguments.js';
import type { Command } from './command.js';
import { print } from './output.js';

/** The command. */
export const inspectCommand: Command = {
  name: 'inspect',
  usage: 'protocol.bin',
  about: 'Print a protocol as JSON',
  ownsOutput: true,
  flags: {},
  examples: ['webui inspect dist/protocol.bin'],
  async run({ path }) {
    if (path === undefined) throw new UsageError('`webui inspect` needs a file', 'give what `webui build` wrote');
    // Unlike `Protocol.load`, this needs no helpers.
    const native = await addon.load(resolve(path)).catch(rethrow);
    print(process.stdout, `${JSON.stringify(parse(native.inspect()), null, 2)}\n`);
  },
};
