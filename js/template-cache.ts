// Renders a template from its text, keeping the most recently used ones compiled.
import type { CompileOptions, Protocol, StateInput, TemplateOptions } from '../index.js';
import { compile } from './build.js';
import { kindOf, problem } from './error.js';
import { checkOptions, templateRules } from './options.js';
import { renderSync } from './render.js';

const MOST_TEMPLATES = 256;
const MOST_CHARACTERS = 8 << 20;

interface Cached {
  protocol: Protocol;
  options: CompileOptions;
}

/** In order of use, the oldest first. */
const cache = new Map<string, Cached>();
let characters = 0;

function isSame({ helpers: left = {}, ...known }: CompileOptions, { helpers: right = {}, ...wanted }: CompileOptions) {
  const names = Object.keys({ ...left, ...right });
  return JSON.stringify(known) === JSON.stringify(wanted) && names.every((name) => left[name] === right[name]);
}

function forget(source: string): void {
  if (cache.delete(source)) characters -= source.length;
}

function compiled(source: string, options: CompileOptions): Protocol {
  let cached = cache.get(source);
  if (!cached || !isSame(cached.options, options)) {
    cached = { protocol: compile(source, options), options: { ...options, helpers: { ...options.helpers } } };
  }
  forget(source);
  cache.set(source, cached);
  characters += source.length;
  for (const oldest of cache.keys()) {
    if (cache.size <= MOST_TEMPLATES && characters <= MOST_CHARACTERS) break;
    forget(oldest);
  }
  return cached.protocol;
}

/** Compiles a template and renders it to a string. */
export function renderTemplate(source: string, state?: StateInput, options?: TemplateOptions): string {
  const { helpers, css, dom, minify, theme, ...rest } = checkOptions(options, templateRules);
  if (typeof source !== 'string') {
    throw problem('invalid-option', `the template is ${kindOf(source)}`, 'give its text as a string');
  }
  return renderSync(compiled(source, { helpers, css, dom, minify, theme }), state, rest);
}
