// Reads a command line against a command's flags.
import { parseArgs } from 'node:util';
import { addon } from '../addon.js';
import { WebUIError } from '../error.js';
import { type Command, type Flag, generalFlags } from './command.js';

/** The command line is wrong, whatever the files hold. */
export class UsageError extends WebUIError {
  constructor(message: string, help: string) {
    super([{ severity: 'error', code: 'invalid-option', message, help }]);
  }
}

/** Asks about the name that a word is likely a misspelling of, if there is one. */
export function suggestion(word: string, names: readonly string[]): string | undefined {
  const nearest = addon.nearest(word, [...names]);
  return nearest ? `did you mean \`${nearest}\`?` : undefined;
}

/** A command line that has been checked. */
export class Arguments {
  /** The one word that is no flag. */
  path: string | undefined;
  readonly values = new Map<string, string[]>();

  has(name: string): boolean {
    return this.values.has(name);
  }

  one(name: string): string | undefined {
    return this.values.get(name)?.[0];
  }

  all(name: string): string[] | undefined {
    return this.values.get(name);
  }

  port(name: string, lowest: number): number | undefined {
    const text = this.one(name);
    if (text === undefined) return undefined;
    if (/^\d+$/.test(text) && Number(text) >= lowest && Number(text) <= 65535) return Number(text);
    throw new UsageError(`\`--${name}\` cannot be \`${text}\``, `give a number from ${lowest} to 65535`);
  }
}

/** Known before the rest is read, so that a usage error is JSON too. */
export function wantsJson(words: string[]): boolean {
  return words.some((word, at) => word === '--format=json' || (word === '--format' && words[at + 1] === 'json'));
}

function checkValue(name: string, { value: kind }: Flag, value: string | undefined, isInline: boolean): void {
  if (kind === undefined) {
    if (value !== undefined) throw new UsageError(`\`${name}\` takes no value`, 'give it alone, or leave it out');
    return;
  }
  const expected = typeof kind === 'string' ? kind : kind.join('|');
  // An empty base makes links relative. Any other empty value is likely a variable that is not set.
  const isEmpty = value === '' && name !== '--css-public-base';
  if (value === undefined || isEmpty || (!isInline && value.startsWith('--'))) {
    throw new UsageError(`\`${name}\` needs a value`, `write \`${name} ${expected}\``);
  }
  if (typeof kind !== 'string' && !kind.includes(value)) {
    throw new UsageError(
      `\`${name}\` cannot be \`${value}\``,
      suggestion(value, kind) ?? `write \`${name} ${expected}\``,
    );
  }
}

/** Reads the words after a command's name, or throws a `UsageError`. */
export function readArguments(command: Command, args: string[]): Arguments {
  const flags = new Map(Object.entries({ ...command.flags, ...generalFlags }));
  const options = Object.fromEntries(
    [...flags].map(([name, { value }]) => [name, { type: value ? 'string' : 'boolean' } as const]),
  );
  const given = new Arguments();
  for (const token of parseArgs({ args, options, strict: false, tokens: true }).tokens) {
    if (token.kind === 'positional') {
      if (given.path !== undefined) {
        const help = 'repeat a flag for each of its values, and put quotes around a glob or a path with spaces';
        throw new UsageError(`\`webui ${command.name}\` takes one path, but \`${token.value}\` is a second`, help);
      }
      if (token.value === '')
        throw new UsageError('the path is empty', `write \`webui ${command.name} ${command.usage}\``);
      given.path = token.value;
    } else if (token.kind === 'option') {
      const { name, rawName, value, inlineValue } = token;
      const flag = flags.get(name);
      if (!flag) {
        const known = [...flags.keys()].map((name) => `--${name}`);
        const help = suggestion(rawName, known) ?? `see \`webui ${command.name} --help\``;
        throw new UsageError(`\`webui ${command.name}\` has no flag \`${rawName}\``, help);
      }
      checkValue(rawName, flag, value, inlineValue ?? false);
      if (given.has(name) && !flag.repeats) throw new UsageError(`\`${rawName}\` is given twice`, 'give it once');
      given.values.set(name, [...(given.all(name) ?? []), value ?? '']);
    }
  }
  return given;
}
