// Escapes a value for the place where it stands, as `escape/` does on the server.
import { parse } from './spans.js';
import { Escape, UrlCheck } from './template.js';
import { toJson, toText } from './values.js';

const hex = (character: string) => character.charCodeAt(0).toString(16);
const unicodeEscape = (character: string) => `\\u${hex(character).padStart(4, '0')}`;
const cssEscape = (character: string) => `\\${hex(character)} `;

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#x${hex(character)};`);
}

/** Whether a place takes a value's JSON rather than its text. */
export function takesJson(escaping: Escape): boolean {
  return escaping === Escape.CodeValue || escaping === Escape.Script || escaping === Escape.ForeignScript;
}

/** A value as it must stand in code or a style, before any escaping for HTML. It has no `&`, which SVG would decode. */
function escapeCode(value: unknown, escaping: Escape): string {
  const text = takesJson(escaping) ? toJson(value) : toText(value);
  if (escaping === Escape.CodeString) return text.replace(/[^\w.-]/g, unicodeEscape);
  if (escaping === Escape.Script || escaping === Escape.ForeignScript) {
    return text.replace(/[<&\u2028\u2029]/g, unicodeEscape);
  }
  return escaping < Escape.Style ? text : text.replace(/[<>&{};\\"'\n\r\f]|(?<=^|\/)\*|\/$/g, cssEscape);
}

/** A value as HTML. */
export function escapeValue(value: unknown, escaping: Escape): string {
  const text = escapeCode(value, escaping);
  const isRawText = escaping === Escape.None || escaping === Escape.Script || escaping === Escape.Style;
  return isRawText ? text : escapeHtml(text);
}

/** Decodes the entities of an attribute's value. */
export function decodeAttribute(html: string): string {
  if (!html.includes('&')) return html;
  return (parse(`<a title="${html.replaceAll('"', '&quot;')}">`).firstChild as HTMLElement).title;
}

/** Whether a URL may stay. Browsers skip leading spaces and control characters, and tabs and line breaks anywhere. */
export function isAllowedUrl(url: string, check = UrlCheck.Link): boolean {
  const start = url.replace(/^[^!-\uffff]+|[\t\n\r]/g, '');
  const isMedia = check === UrlCheck.Media && /^data:(image|audio|video)\//i.test(start);
  return isMedia || !/^(javascript|vbscript|data):/i.test(start);
}

/** What a refused URL becomes. */
export const REFUSED_URL = 'about:invalid';
