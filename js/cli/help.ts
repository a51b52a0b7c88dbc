// The text of `--help`.
import { type Command, type Flag, generalFlags } from './command.js';

function columns(rows: [string, string][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join('\n');
}

function flagRow([name, { value, about, repeats }]: [string, Flag]): [string, string] {
  const shown = typeof value === 'object' ? value.join('|') : value;
  return [shown ? `--${name} ${shown}` : `--${name}`, repeats ? `${about} (repeatable)` : about];
}

const examplesOf = (lines: string[]) => `Examples:\n${lines.map((line) => `  ${line}`).join('\n')}`;

/** The help of `webui` itself. */
export function overview(commands: Command[]): string {
  return [
    'Builds, checks, renders and serves HTML templates and web components.',
    'Usage: webui <command> [path] [flags]',
    `Commands:\n${columns(commands.map(({ name, about }) => [name, about]))}`,
    examplesOf(commands.flatMap(({ examples }) => examples.slice(0, 1))),
    '`webui <command> --help` lists its flags, and `webui --version` prints the version.',
  ].join('\n\n');
}

/** The help of one command. */
export function commandHelp({ name, usage, about, flags, examples }: Command): string {
  return [
    `${about}.`,
    `Usage: webui ${name} ${usage} [flags]`,
    `Flags:\n${columns(Object.entries({ ...flags, ...generalFlags }).map(flagRow))}`,
    examplesOf(examples),
  ].join('\n\n');
}
