// Finds what the `components` option names: folders, npm packages and whole scopes.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { problem } from './error.js';
import { isRecord, toPath } from './options.js';

const TEMPLATE = './template-webui.html';
const STYLES = './styles.css';
const SCOPE = /^@[\w.-]+\/?$/;
const PACKAGE = /^(@[\w.-]+\/)?\w[\w.-]*$/;

/** What the addon is to read besides the app folder. */
export interface ComponentSources {
  components: string[];
  /** The files of packages, each under the name that makes it the component of its tag. */
  files: [name: string, path: string][];
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

function readJson(file: string): Record<string, unknown> {
  try {
    const json: unknown = JSON.parse(readFileSync(file, 'utf8').replace(/^\uFEFF/, ''));
    return isRecord(json) ? json : {};
  } catch (error) {
    throw problem('io', `cannot read \`${file}\`: ${(error as Error).message}`, 'build or install its package again');
  }
}

/** The file that an export leads to, under the conditions that any importer has. */
function targetOf(entry: unknown): string | undefined {
  if (typeof entry === 'string') return entry;
  const choices = isRecord(entry) ? [entry.default, entry.import, entry.require] : entry;
  return Array.isArray(choices) ? choices.map(targetOf).find(Boolean) : undefined;
}

/** The package.json of a folder, if that is a component's package. */
function componentPackage(folder: string) {
  const file = join(folder, 'package.json');
  if (!isFolder(folder) || !statSync(file, { throwIfNoEntry: false })) return undefined;
  const { name, exports, customElements } = readJson(file);
  const [template, styles] = [TEMPLATE, STYLES].map((key) => (isRecord(exports) ? targetOf(exports[key]) : undefined));
  return template === undefined ? undefined : { name: String(name ?? 'package'), template, styles, customElements };
}

/** Where packages are looked for, from the nearest. */
function moduleFolders(starts: string[]): string[] {
  const around = (folder: string): string[] => [folder, ...(dirname(folder) === folder ? [] : around(dirname(folder)))];
  return [...new Set(starts.flatMap(around))].map((folder) => join(folder, 'node_modules'));
}

function packagesOf(scope: string, starts: string[]): string[] {
  const nearest = new Map<string, string>();
  for (const folder of moduleFolders(starts).map((modules) => join(modules, scope))) {
    const names = isFolder(folder) ? readdirSync(folder).sort() : [];
    for (const name of names.filter((name) => !name.startsWith('.') && !nearest.has(name))) {
      nearest.set(name, join(folder, name));
    }
  }
  const found = [...nearest.values()].filter(componentPackage);
  if (found.length > 0) return found;
  throw problem(
    'io',
    `no installed package of \`${scope}\` exports \`${TEMPLATE}\``,
    'check the name, and install one',
  );
}

/** The folders that one source stands for, looked for from the app folder and then from the working directory. */
export function locateComponents(source: string, appDir: string, cwd: string): string[] {
  const path = toPath(source);
  if (isAbsolute(path)) return [resolve(path)];
  const [fromApp, fromCwd] = [resolve(appDir, path), resolve(cwd, path)];
  // A folder inside the app is read anyway, so one of the same name outside it must be what is meant.
  const folder = (fromApp.startsWith(appDir + sep) ? [fromCwd, fromApp] : [fromApp, fromCwd]).find(isFolder);
  if (folder) return [folder];
  if (SCOPE.test(source)) return packagesOf(source, [appDir, cwd]);
  if (!PACKAGE.test(source)) return [fromCwd];

  const installed = moduleFolders([appDir, cwd])
    .map((modules) => join(modules, source))
    .find(isFolder);
  if (!installed) {
    const help =
      'check the name, or install the package; it is looked for from the app folder and the working directory';
    throw problem('io', `\`${source}\` is neither a folder nor an installed package`, help);
  }
  if (componentPackage(installed)) return [installed];
  const help = 'for a package that is a plain folder of templates, give the path of that folder';
  throw problem('invalid-option', `the package \`${source}\` does not export \`${TEMPLATE}\``, help);
}

function tagsIn(manifest: Record<string, unknown>): string[] {
  const records = (list: unknown) => (Array.isArray(list) ? list.filter(isRecord) : []);
  const tags = records(manifest.modules).flatMap(({ declarations, exports }) => [
    ...records(declarations).map(({ tagName }) => tagName),
    ...records(exports).map(({ kind, name }) => kind === 'custom-element-definition' && name),
  ]);
  return [...new Set(tags.filter((tag) => typeof tag === 'string'))];
}

function filesOf(folder: string): ComponentSources['files'] | undefined {
  const found = componentPackage(folder);
  if (!found) return undefined;
  const { name, template, styles, customElements } = found;
  const fault = (what: string, help: string) => problem('invalid-option', `the package \`${name}\` ${what}`, help);
  const inside = (path: string) => {
    const file = resolve(folder, path);
    if (file.startsWith(folder + sep)) return file;
    throw fault(`points to \`${path}\`, which is outside it`, 'use a path inside the package, starting with ./');
  };
  if (typeof customElements !== 'string') {
    throw fault('has no `customElements` field', 'point it to a custom elements manifest that names the tag');
  }
  const tags = tagsIn(readJson(inside(customElements)));
  const tag = tags.length === 1 ? tags[0] : tags.find((tag) => tag === name.split('/').pop());
  if (tag === undefined || !/^[a-z][\p{L}\p{N}_.]*-[\p{L}\p{N}_.-]*$/u.test(tag)) {
    const help = 'give it one `tagName` with a dash, or name the package after the tag of its template';
    throw fault(`names ${tags.map((tag) => `<${tag}>`).join(' and ') || 'no tag'} in its manifest`, help);
  }
  const files: ComponentSources['files'] = [[`[${name}]/${tag}.html`, inside(template)]];
  return styles === undefined ? files : [...files, [`[${name}]/${tag}.css`, inside(styles)]];
}

/** Turns the `components` option into folders and files. */
export function resolveComponents(sources: readonly string[], appDir: string, cwd: string): ComponentSources {
  const resolved: ComponentSources = { components: [], files: [] };
  for (const folder of new Set(sources.flatMap((source) => locateComponents(source, appDir, cwd)))) {
    const files = filesOf(folder);
    if (files) resolved.files.push(...files);
    else resolved.components.push(folder);
  }
  return resolved;
}
