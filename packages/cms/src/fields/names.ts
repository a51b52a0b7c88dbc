// The name that a label suggests, and the slug that a title does. The browser's script has this module too.

const NAME_LENGTH = 64;

/** In lower case, and without accents or apostrophes. */
function simplified(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f'’]/g, '')
    .normalize('NFC')
    .toLowerCase();
}

export function nameFrom(label: string): string {
  const words = simplified(label).match(/[\p{L}\p{N}]+/gu) ?? [];
  return words.join('_').slice(0, NAME_LENGTH);
}

export function slugFrom(title: string): string {
  const words = simplified(title).match(/[\p{Ll}\p{Lo}\p{Lm}\p{M}\p{Nd}]+/gu) ?? [];
  return words.join('-');
}
