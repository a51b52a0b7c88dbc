// The written forms of values: times, colours, names and kinds of file.
import { getMimeType } from 'hono/utils/mime';
import { z } from 'zod';

const dateOrTime = z.union([z.iso.date(), z.iso.datetime({ offset: true, local: true })]);

/** Milliseconds since 1970, for a date or a time in ISO 8601. A time without a zone is in UTC. */
export function timeOf(text: string): number | undefined {
  if (!dateOrTime.safeParse(text).success) return undefined;
  return Date.parse(/T[\d:.]+$/.test(text) ? `${text}Z` : text);
}

export const HEX_COLOR = /^#(?:[\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i;

/** `publishedOn` and `published_on` are both "Published on". */
export function labelOf(name: string): string {
  const words = name.replace(/([a-z\d])([A-Z])/g, '$1 $2').replace(/[_-]+/g, ' ');
  return words.charAt(0).toUpperCase() + words.slice(1).toLowerCase();
}

const OFFICE = 'application/vnd.openxmlformats-officedocument';
const MORE_TYPES: Record<string, string> = {
  doc: 'application/msword',
  docx: `${OFFICE}.wordprocessingml.document`,
  xlsx: `${OFFICE}.spreadsheetml.sheet`,
  pptx: `${OFFICE}.presentationml.presentation`,
  wav: 'audio/wav',
  ogg: 'audio/ogg',
  m4a: 'audio/mp4',
  mov: 'video/quicktime',
  md: 'text/markdown',
};

/** The media type that a file's name implies. */
export function mediaTypeOf(name: string): string | undefined {
  const lower = name.toLowerCase();
  const type = getMimeType(lower) ?? getMimeType(lower, MORE_TYPES);
  return typeof type === 'string' ? type.split(';')[0] : undefined;
}

/** Reads `accept` as a file input does. */
export function isAccepted(name: string, accept: readonly string[]): boolean {
  const type = mediaTypeOf(name);
  return accept.some((kind) => {
    if (kind.startsWith('.')) return name.toLowerCase().endsWith(kind);
    return kind === '*/*' || (kind.endsWith('/*') ? type?.startsWith(kind.slice(0, -1)) : type === kind);
  });
}
