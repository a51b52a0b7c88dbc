// Reads JSON text as `JSON.parse` does, but keeps the integers that a float cannot hold.

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

/** Whether JSON text has a run of digits that could be an integer beyond a float's precision. */
export const mayHaveBigIntegers = (json: string): boolean => /\d{16}/.test(json);

/** The value of JSON text that is known to be valid. Its big integers are `bigint`s. */
export function parseExactly(json: string): unknown {
  if (!mayHaveBigIntegers(json)) return JSON.parse(json);
  // No string in the text can start with this by chance, or by design.
  // The global `crypto` is loaded on first use, which saves every other process its memory.
  const mark = crypto.randomUUID();
  const isBig = (token: string) => /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token));
  const marked = json.replace(STRING_OR_NUMBER, (token) => (isBig(token) ? `"${mark}${token}"` : token));
  return JSON.parse(marked, (_, value) =>
    typeof value === 'string' && value.startsWith(mark) ? BigInt(value.slice(mark.length)) : value,
  );
}
