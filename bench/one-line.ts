// Lets the peers' templates be indented here without adding whitespace to their output.

/** Removes each line break, with the indentation after it. */
export function oneLine(source: string): string {
  return source.replaceAll(/\n\s*/g, '');
}
