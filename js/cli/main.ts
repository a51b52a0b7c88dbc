// Picks the command, and turns how it ends into an exit status.
import process from 'node:process';
import { VERSION } from '../version.js';
import { readArguments, suggestion, UsageError, wantsJson } from './arguments.js';
import { buildCommand } from './build.js';
import { checkCommand } from './check.js';
import type { Command } from './command.js';
import { commandHelp, overview } from './help.js';
import { inspectCommand } from './inspect.js';
import { print, printed } from './output.js';
import { renderCommand } from './render.js';
import { Reporter } from './reporter.js';
import { serveCommand } from './serve.js';
import { typesCommand } from './types.js';

const commands: Command[] = [buildCommand, checkCommand, renderCommand, inspectCommand, typesCommand, serveCommand];

function printLine(text: string): void {
  print(process.stdout, `${text}\n`);
}

async function dispatch(command: Command | undefined, words: string[], reporter: Reporter): Promise<void> {
  const [name, ...rest] = words;
  if (name === '--version' || name === '-v') return printLine(VERSION);
  if (name === 'help' || name === '--help' || name === '-h') {
    const topic = commands.find((each) => each.name === rest[0]);
    return printLine(topic ? commandHelp(topic) : overview(commands));
  }
  if (!command) {
    const names = commands.map((each) => each.name);
    const help = suggestion(name ?? '', names) ?? `start with one of ${names.join(', ')}; see \`webui --help\``;
    throw new UsageError(name === undefined ? 'no command was given' : `there is no command \`${name}\``, help);
  }
  if (rest.includes('--help') || rest.includes('-h')) return printLine(commandHelp(command));
  await command.run(readArguments(command, rest), reporter);
}

/** A module of helpers may hold a timer or a connection, which must not keep a finished command alive. */
async function exit(status: number): Promise<never> {
  await printed();
  process.exit(status);
}

/** Runs a command line. It exits with 0, with 1 for a fault in the input, or with 2 for wrong usage. */
export async function main(words: string[]): Promise<void> {
  const command = commands.find(({ name }) => name === words[0]);
  const reporter = new Reporter(wantsJson(words), command?.ownsOutput ?? false);
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // A reader such as `head` may stop early, which is no failure.
    if (error.code !== 'EPIPE') console.error(`error[io]: cannot write the output: ${error.message}`);
    process.exit(error.code === 'EPIPE' ? 0 : 1);
  });
  try {
    await dispatch(command, words, reporter);
    if (!command?.keepsRunning) await exit(Number(process.exitCode ?? 0));
  } catch (error) {
    reporter.failure(error);
    await exit(error instanceof UsageError ? 2 : 1);
  }
}
