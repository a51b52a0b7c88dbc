// Lets the peers' templates be indented here without adding whitespace to their output.

/** Removes each line break, with the indentation after it. A break between two attributes becomes one space. */
export function oneLine(source: string): string {
  return source.replaceAll(/"\n\s*(?=[\w@:-]+=")/g, '" ').replaceAll(/\n\s*/g, '');
}
