// Writes js/wire.ts from the engine's wire.rs, so that the numbers which both sides use have one source.
//
//   npm run wire               writes the file
//   npm run wire -- --check    fails if the file is out of date
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './command.js';

const SOURCE = 'crates/webui-core/src/wire.rs';
const TARGET = 'js/wire.ts';

const camelCase = (name: string) => name.toLowerCase().replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());

/** A module becomes an object, and each of its constants a member. */
function translate(line: string): string {
  const [, indent = '', text = ''] = /^( *)(.*)$/.exec(line) ?? [];
  const [, name, value] = /^pub const (\w+): u32 = (\w+);$/.exec(text) ?? [];
  const [, module] = /^pub mod (\w+) \{$/.exec(text) ?? [];
  if (name) return indent ? `  ${camelCase(name)}: ${value},` : `export const ${name} = ${value};`;
  if (module) return `export const ${module.toUpperCase()} = {`;
  if (text.startsWith('/// ')) return `${indent ? '  ' : ''}/** ${text.slice('/// '.length)} */`;
  if (text === '}') return '} as const;';
  if (text === '') return '';
  throw new Error(`${SOURCE} may hold only plain constants, but has: ${text}`);
}

const lines = readFileSync(join(root, SOURCE), 'utf8').split(/\r?\n/);
const translated = lines.filter((line) => !line.startsWith('//!')).map(translate);
const code = [`// Generated from ${SOURCE} by \`npm run wire\`. Change that file instead.`, ...translated].join('\n');

if (!process.argv.includes('--check')) {
  writeFileSync(join(root, TARGET), code);
} else if (readFileSync(join(root, TARGET), 'utf8') !== code) {
  console.error(`error: ${TARGET} does not match ${SOURCE}\nhelp: run \`npm run wire\``);
  process.exitCode = 1;
}
