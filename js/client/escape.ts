// Escapes a value for the place where it stands, as `escape/` does on the server.
import { ESCAPE } from './template.js';
import { toJson, toText } from './values.js';

const URL_CHECK_MEDIA = 2;

const hex = (character: string) => character.charCodeAt(0).toString(16);
const unicodeEscape = (character: string) => `\\u${hex(character).padStart(4, '0')}`;

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#x${hex(character)};`);
}

/** Whether a place takes a value's JSON rather than its text. */
export function takesJson(escaping: number): boolean {
  return escaping === ESCAPE.codeValue || escaping === ESCAPE.script || escaping === ESCAPE.foreignScript;
}

/** A value as HTML. */
export function escapeValue(value: unknown, escaping: number): string {
  let text = takesJson(escaping) ? toJson(value) : toText(value);
  if (escaping === ESCAPE.codeString) text = text.replace(/[^\w.-]/g, unicodeEscape);
  else if (escaping === ESCAPE.script || escaping === ESCAPE.foreignScript)
    text = text.replace(/[<\u2028\u2029]/g, unicodeEscape);
  else if (escaping >= ESCAPE.style) text = text.replace(/[<>{};\\"'\n\r\f]|(?<=^|\/)\*|\/$/g, (it) => `\\${hex(it)} `);
  return escaping === ESCAPE.none || escaping === ESCAPE.script || escaping === ESCAPE.style ? text : escapeHtml(text);
}

let decoder: HTMLTemplateElement | undefined;

/** Decodes the entities of an attribute's value. */
export function decodeAttribute(html: string): string {
  if (!html.includes('&')) return html;
  decoder ??= document.createElement('template');
  decoder.innerHTML = `<a title="${html.replaceAll('"', '&quot;')}">`;
  return (decoder.content.firstChild as HTMLElement).title;
}

/** Whether a URL may stay. Browsers skip leading spaces and control characters, and tabs and line breaks anywhere. */
export function isAllowedUrl(url: string, check: number): boolean {
  const start = url.replace(/^[^!-\uffff]+|[\t\n\r]/g, '');
  const isMedia = check === URL_CHECK_MEDIA && /^data:(image|audio|video)\//i.test(start);
  return isMedia || !/^(javascript|vbscript|data):/i.test(start);
}

/** What a refused URL becomes. */
export const REFUSED_URL = 'about:invalid';
