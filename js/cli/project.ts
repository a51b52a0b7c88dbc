// Turns the flags that commands share into build options, and a path into a protocol.
import { statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { BuildOptions, BuildStats, Diagnostic, Helper, Protocol as PublicProtocol } from '../../index.js';
import { build } from '../build.js';
import { problem, WebUIError } from '../error.js';
import { isRecord } from '../options.js';
import { Protocol } from '../protocol.js';
import { type Arguments, UsageError } from './arguments.js';
import type { Flags } from './command.js';
import type { Reporter } from './reporter.js';

/** A flag for each option of `build`, apart from its two folders. */
export const buildFlags: Flags = {
  entry: { value: 'FILE', repeats: true, about: 'A page, or a glob of pages; index.html by default' },
  components: { value: 'SOURCE', repeats: true, about: 'More components: a folder, a package or a @scope' },
  helpers: { value: 'MODULE', about: 'A module that exports the functions which templates call' },
  css: { value: ['link', 'style', 'module'], about: 'How styles reach the page; link by default' },
  dom: { value: ['shadow', 'light'], about: 'Whether components get a shadow root, as by default' },
  plugin: { value: ['webui', 'fast-v3', 'fast-v2', 'fast'], about: 'The browser framework that adopts the page' },
  theme: { value: 'FILE', about: 'A JSON file of design tokens' },
  minify: { about: 'Drop comments, and line breaks between tags' },
  'css-file-name': { value: 'PATTERN', about: 'From [name], [hash] and [ext]; [name].[ext] by default' },
  'css-public-base': { value: 'URL', about: 'What goes before that name in a link; / by default' },
};

/** The flags that still mean something for a protocol that is built already. */
const LOAD_FLAGS = ['entry', 'helpers', 'plugin'];

function isFile(path: string): boolean {
  try {
    return !statSync(path).isDirectory();
  } catch {
    return path.endsWith('.bin');
  }
}

/** The functions that a module exports by name, or in an object as its default export. */
async function loadHelpers(path: string | undefined): Promise<Record<string, Helper> | undefined> {
  if (path === undefined) return undefined;
  const help = 'give the path of a module such as: export const money = (amount) => amount.toFixed(2)';
  const { default: main, ...named } = await import(pathToFileURL(resolve(path)).href).catch((error: unknown) => {
    throw problem('io', `cannot load the helpers in \`${path}\`: ${error}`, help);
  });
  const all = Object.entries({ ...(isRecord(main) ? main : {}), ...named });
  const helpers = all.filter((entry): entry is [string, Helper] => typeof entry[1] === 'function');
  if (helpers.length === 0) throw problem('invalid-option', `\`${path}\` exports no function by name`, help);
  return Object.fromEntries(helpers);
}

/** The build that a command line asks for. */
export async function buildOptionsOf(given: Arguments, reporter: Reporter): Promise<BuildOptions> {
  const appDir = given.path ?? '.';
  if (isFile(appDir)) {
    const help = `give the folder of templates, as in \`${dirname(appDir)}\`, and name a page with --entry`;
    throw problem('io', `\`${appDir}\` is not a folder`, help);
  }
  reporter.appDir = appDir;
  return {
    appDir,
    entry: given.all('entry'),
    components: given.all('components'),
    helpers: await loadHelpers(given.one('helpers')),
    css: given.one('css') as BuildOptions['css'],
    dom: given.one('dom') as BuildOptions['dom'],
    plugin: given.one('plugin') as BuildOptions['plugin'],
    theme: given.one('theme'),
    minify: given.has('minify'),
    cssFileName: given.one('css-file-name'),
    cssPublicBase: given.one('css-public-base'),
  };
}

/** Builds the folder that a command line names, or loads its protocol file. */
export async function openProtocol(
  given: Arguments,
  reporter: Reporter,
): Promise<{ protocol: PublicProtocol; warnings: Diagnostic[] }> {
  const { path = '.' } = given;
  if (!isFile(path)) return build(await buildOptionsOf(given, reporter));
  if (/\.html?$/i.test(path)) {
    throw new UsageError(`\`${path}\` is a template`, `give its folder: ${dirname(path)} --entry ${basename(path)}`);
  }
  const idle = Object.keys(buildFlags).find((name) => given.has(name) && !LOAD_FLAGS.includes(name));
  if (idle) throw new UsageError(`\`--${idle}\` cannot change a protocol that is built`, 'give it to `webui build`');
  const helpers = await loadHelpers(given.one('helpers'));
  const protocol = await Protocol.load(path, { helpers }).catch((error: unknown) => {
    if (!(error instanceof WebUIError) || error.code !== 'unknown-helper') throw error;
    throw problem(error.code, error.message, 'name a module that exports it, with --helpers');
  });
  return { protocol, warnings: [] };
}

/** The size of a build, in words. */
export function describeBuild({ entries, components }: BuildStats): string {
  return `${entries} ${entries === 1 ? 'entry' : 'entries'} and ${components} component${components === 1 ? '' : 's'}`;
}
