// Pages, and sources of rows that record how they are read.
import { compile } from '@webui/node';

/** Writes `<ul>`, an `<li>` for each of `rows`, and `</ul>`. */
export const list = compile('<ul><for each="row in rows"><li>{{row}}</li></for></ul>');

/** What `list` must write for rows that need no escaping. */
export const listOf = (rows) => `<ul>${rows.map((row) => `<li>${row}</li>`).join('')}</ul>`;

/** Rows that all differ, so that a lost, repeated or misplaced chunk shows. */
export const numberedRows = (count) => Array.from({ length: count }, (_, index) => `row ${index} é東😀`);

/** A row that `list` writes as exactly this many bytes. */
export const rowOfBytes = (bytes) => '~'.repeat(bytes - '<li></li>'.length);

function source(symbol, answer, count, rowAt) {
  const record = { pulled: 0, returned: 0 };
  const iterator = {
    [symbol]: () => iterator,
    next: () => (record.pulled < count ? answer(() => rowAt(record.pulled++), false) : answer(() => undefined, true)),
    return() {
      record.returned += 1;
      return answer(() => undefined, true);
    },
  };
  record.rows = iterator;
  return record;
}

/** A one-shot iterator as `rows`, with counts of the rows `pulled` and of the times it was `returned`. */
export function syncSource(count, rowAt = String) {
  return source(Symbol.iterator, (read, done) => ({ value: read(), done }), count, rowAt);
}

/** The same as an async iterator, like a database cursor. `rowAt` may return a promise. */
export function asyncSource(count, rowAt = String) {
  return source(Symbol.asyncIterator, async (read, done) => ({ value: await read(), done }), count, rowAt);
}

/** A lazy thenable, like a query builder, which counts the times it was `started`. */
export function lazyQuery(value) {
  const query = {
    started: 0,
    // biome-ignore lint/suspicious/noThenProperty: being a thenable is its purpose
    then(resolve, reject) {
      query.started += 1;
      return Promise.resolve(value).then(resolve, reject);
    },
  };
  return query;
}

/** Gives `target` a property whose getter throws `error`. */
export function withThrowingGetter(target, name, error) {
  return Object.defineProperty(target, name, {
    enumerable: true,
    get() {
      throw error;
    },
  });
}
