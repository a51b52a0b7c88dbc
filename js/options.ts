// Checks options. Each table must list exactly the options that `index.d.ts` declares.

import { fileURLToPath } from 'node:url';
import { isPromise } from 'node:util/types';
import type {
  BuildOptions,
  CompileOptions,
  ComponentTemplateOptions,
  LoadOptions,
  MatchOptions,
  PartialOptions,
  RenderOptions,
  TemplateOptions,
} from '../index.js';
import { addon } from './addon.js';
import { kindOf, problem } from './error.js';
import { isObject } from './pack/fields.js';
import { unpolluted } from './pollution.js';

/** What one option takes. */
export interface Rule {
  accepts(value: unknown): boolean;
  /** Ends the sentence "set it to …". */
  expected: string;
}

/** A rule for each option. */
export type Rules<Options> = { readonly [Name in keyof Options]-?: Rule };

const isText = (value: unknown) => typeof value === 'string';
const isTextList = (value: unknown) => Array.isArray(value) && value.every(isText);

/** Whether a value is an object of named values. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Takes only these words. */
function oneOf(...words: string[]): Rule {
  return {
    accepts: (value) => isText(value) && words.includes(value),
    expected: `one of ${words.map((word) => `'${word}'`).join(', ')}`,
  };
}

/** The rules that several options share. */
export const takes = {
  text: { accepts: isText, expected: 'a string' },
  textList: { accepts: isTextList, expected: 'an array of strings' },
  flag: { accepts: (value) => typeof value === 'boolean', expected: 'true or false' },
  callback: { accepts: (value) => typeof value === 'function', expected: 'a function' },
  path: {
    accepts: (value) => (isText(value) && value !== '') || (value instanceof URL && value.protocol === 'file:'),
    expected: 'a path or a file: URL',
  },
} satisfies Record<string, Rule>;

const pluginName = oneOf('webui', 'fast-v3', 'fast-v2', 'fast');

const isTokens = (value: unknown) =>
  isRecord(value) && Object.values(value).every((token) => isText(token) || Number.isFinite(token));
const isTheme = (value: unknown) => isRecord(value) && Object.values(value).every(isTokens);

/** The options of `Protocol.from` and `Protocol.load`. */
export const loadRules: Rules<LoadOptions> = {
  helpers: {
    accepts: (value) => isRecord(value) && Object.values(value).every(takes.callback.accepts),
    expected: 'an object of functions',
  },
};

/** The options of `compile`. */
export const compileRules: Rules<CompileOptions> = {
  ...loadRules,
  entry: {
    accepts: (value) => isText(value) || isTextList(value),
    expected: 'a file name or glob, or an array of them',
  },
  css: oneOf('link', 'style', 'module'),
  dom: oneOf('shadow', 'light'),
  minify: takes.flag,
  plugin: pluginName,
  theme: { accepts: isTheme, expected: "an object such as { light: { 'color-text': '#111' } }" },
};

/** The options of `build`. */
export const buildRules: Rules<BuildOptions> = {
  ...compileRules,
  appDir: takes.path,
  components: takes.textList,
  outDir: takes.path,
  cssFileName: takes.text,
  cssPublicBase: takes.text,
  theme: {
    accepts: (value) => takes.path.accepts(value) || isTheme(value),
    expected: `${compileRules.theme.expected}, or the path of a JSON file of one`,
  },
};

/** The options of every render. */
export const renderRules: Rules<RenderOptions> = {
  entry: takes.text,
  requestPath: takes.text,
  fragment: takes.text,
  plugin: {
    accepts: (value) => pluginName.accepts(value) || isRecord(value),
    expected: `${pluginName.expected}, or an object of hooks`,
  },
  expose: {
    accepts: (value) => value === 'all' || isTextList(value),
    expected: "an array of the state's keys, or 'all'",
  },
  nonce: takes.text,
  strict: takes.flag,
  order: oneOf('ready', 'document'),
  chunkSize: {
    accepts: (value) => Number.isSafeInteger(value) && Number(value) > 0,
    expected: 'a whole number above 0',
  },
  offload: oneOf('auto', 'always', 'never'),
  signal: {
    accepts: (value) => isRecord(value) && 'aborted' in value && typeof value.addEventListener === 'function',
    expected: 'an AbortSignal, such as `controller.signal`',
  },
  onError: takes.callback,
  context: {
    accepts: (value) => isObject(value) && !isPromise(value),
    expected: 'an object, which helpers get as `this`. Only a server adapter takes a function that gives one',
  },
};

/** The options of one response of an adapter. */
export const pageRules: Rules<RenderOptions> = {
  ...renderRules,
  context: {
    accepts: (value) => typeof value === 'function' || renderRules.context.accepts(value),
    expected: 'an object, which helpers get as `this`, or a function of the request that gives one',
  },
};

/** The options of `matchRoute`. */
export const matchRules: Rules<MatchOptions> = { entry: takes.text };

/** The options of `renderComponentTemplates`. */
export const componentTemplateRules: Rules<ComponentTemplateOptions> = {
  inventory: takes.text,
  plugin: renderRules.plugin,
  nonce: takes.text,
};

/** The options of `renderPartial`. */
export const partialRules: Rules<PartialOptions> = {
  ...matchRules,
  ...componentTemplateRules,
  requestPath: takes.text,
  from: takes.text,
  expose: renderRules.expose,
  strict: takes.flag,
  signal: renderRules.signal,
  context: renderRules.context,
  onError: takes.callback,
};

/** The options of `renderTemplate`. */
export const templateRules: Rules<TemplateOptions> = { ...compileRules, ...renderRules };

const NO_OPTIONS = Object.freeze({});

/** Gives the options back, or throws `invalid-option`. */
export function checkOptions<Options>(options: unknown, rules: Rules<Options>): Partial<Options> {
  if (options === undefined || options === null) return unpolluted(NO_OPTIONS);
  if (!isRecord(options)) {
    throw problem('invalid-option', `the options are ${kindOf(options)}`, 'give an object, or leave them out');
  }
  for (const name of Object.keys(options)) {
    if (!Object.hasOwn(rules, name)) throw unknownOption(name, Object.keys(rules));
    const rule = rules[name as keyof Options];
    const value = options[name];
    if (value !== undefined && !rule.accepts(value)) {
      const given = isText(value) || typeof value === 'number' ? JSON.stringify(value) : kindOf(value);
      throw problem('invalid-option', `the option \`${name}\` cannot be ${given}`, `set it to ${rule.expected}`);
    }
  }
  return unpolluted(options) as Partial<Options>;
}

function unknownOption(name: string, known: string[]): Error {
  const nearest = addon.nearest(name, known);
  const help = nearest ? `did you mean \`${nearest}\`?` : `the options are: ${known.join(', ')}`;
  return problem('invalid-option', `there is no option \`${name}\``, help);
}

/** A path, from a path or a `file:` URL. */
export function toPath(path: string | URL): string {
  return path instanceof URL || path.startsWith('file://') ? fileURLToPath(path) : path;
}
