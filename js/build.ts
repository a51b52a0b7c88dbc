// Compiles templates, from memory and from a folder.
import { resolve } from 'node:path';
import type { BuildOptions, BuildResult, CompileOptions, Helper, Protocol } from '../index.js';
import { addon, type NativeProtocol, parse, stringify } from './addon.js';
import { App } from './app.js';
import { resolveComponents } from './components.js';
import { callAddon, kindOf, problem, rethrow } from './error.js';
import { buildRules, checkOptions, compileRules, isRecord, toPath } from './options.js';
import { protocolOf } from './protocol.js';

/** `length` leaves out default and rest parameters, so the source must show an empty list too. */
function takesNothing(helper: Helper): boolean {
  return helper.length === 0 && /^[^(]*\(\s*\)/.test(Function.prototype.toString.call(helper));
}

function forAddon(options: CompileOptions): object {
  const { entry = [], helpers = {}, theme, ...rest } = options;
  const texts =
    theme && JSON.parse(JSON.stringify(theme, (_, value) => (typeof value === 'number' ? `${value}` : value)));
  const bareHelpers = Object.entries(helpers).flatMap(([name, helper]) => (takesNothing(helper) ? [name] : []));
  return { ...rest, entry: [entry].flat(), helpers: Object.keys(helpers), bareHelpers, theme: texts };
}

/** Compiles templates in memory. */
export function compile(files: string | Record<string, string>, options?: CompileOptions): Protocol {
  const checked = checkOptions(options, compileRules);
  const sources: unknown = typeof files === 'string' ? { 'index.html': files } : files;
  const help = "give a template's text, or an object such as { 'index.html': text }";
  if (!isRecord(sources)) throw problem('invalid-option', `the files are ${kindOf(files)}`, help);
  const texts = Object.entries(sources).map(([name, text]) => {
    if (typeof text === 'string') return text;
    throw problem('invalid-option', `the file \`${name}\` is ${kindOf(text)}, not a string`, help);
  });
  const native = callAddon(() => addon.compile(Object.keys(sources), texts, stringify(forAddon(checked))));
  return protocolOf(new App(native, checked.helpers));
}

/** Paths are resolved now, since the working directory may change while a build runs. */
function buildRequest(options: BuildOptions, onlyUsedComponents = false): string {
  const { appDir, outDir, components = [], css = 'link', theme, ...rest } = checkOptions(options, buildRules);
  if (appDir === undefined) {
    throw problem('invalid-option', 'the option `appDir` is missing', 'set it to the folder of your templates');
  }
  const isFile = typeof theme === 'string' || theme instanceof URL;
  return stringify({
    ...(isFile ? { ...forAddon(rest), themeFile: resolve(toPath(theme)) } : forAddon({ ...rest, theme })),
    css,
    onlyUsedComponents,
    appDir: resolve(toPath(appDir)),
    outDir: outDir && resolve(toPath(outDir)),
    ...resolveComponents(components, resolve(toPath(appDir)), resolve()),
  });
}

function buildResult(native: NativeProtocol, options: BuildOptions, startedAt: number): BuildResult {
  const app = new App(native, options.helpers);
  const { warnings, files, entries, components } = app.summary;
  return {
    protocol: protocolOf(app),
    cssFiles: Object.fromEntries(parse(native.cssFiles())),
    warnings,
    stats: { files, entries: entries.length, components: components.length, durationMs: performance.now() - startedAt },
  };
}

/** Compiles a folder, off the event loop. */
export async function build(options: BuildOptions): Promise<BuildResult> {
  const startedAt = performance.now();
  const request = buildRequest(options);
  return buildResult(await callAddon(() => addon.build(request)).catch(rethrow), options, startedAt);
}

/** Compiles a folder, on the calling thread. */
export function buildSync(options: BuildOptions): BuildResult {
  const startedAt = performance.now();
  const request = buildRequest(options);
  const native = callAddon(() => addon.buildSync(request));
  return buildResult(native, options, startedAt);
}

/** Compiles one page of a folder in which any dashed file may be another page, and so reads only those that it uses. */
export function buildView(options: BuildOptions): Protocol {
  const request = buildRequest(options, true);
  const native = callAddon(() => addon.buildSync(request));
  return protocolOf(new App(native, options.helpers));
}
