// The templates that every host serves, and the states that a test picks with `?case=`.
import { deferred, never } from '../../support/waiting.js';

export const files = {
  'index.html': `<!DOCTYPE html><html><head><title>{{title}}</title></head><body>
<route path="/" component="app-shell">
  <route path="" component="home-page" exact />
  <route path="users/:id" component="user-page" exact query="tab" />
  <route path="rows" component="rows-page" exact />
</route></body></html>`,
  'app-shell.html': '<header>Shell</header><outlet /><footer>End</footer>',
  'app-shell.css': 'header { color: teal }',
  'home-page.html': `<h1>Home</h1><div id="news">
<boundary name="news"><p>News: {{news}}</p><fallback>Loading</fallback></boundary></div>`,
  'user-page.html': '<h1>User {{id}} on {{tab}}</h1>{{account.plan}}',
  'rows-page.html': '<for each="row in rows"><p>{{row}}</p></for>',
};

export const ROW_BYTES = 1024;
export const MANY_ROWS = 48_000;

const records = new Map();

/** What has happened to the state with this id. A test reads it, and opens its `gate`. */
export function recordOf(id) {
  if (!records.has(id)) records.set(id, { gate: deferred(), pulled: 0, closed: false });
  return records.get(id);
}

/** Unlike a generator, it can be closed while it waits. */
function cursor(record, next) {
  const iterator = {
    next: async () => next(record.pulled++),
    async return() {
      record.closed = true;
      return { done: true };
    },
  };
  return { [Symbol.asyncIterator]: () => iterator };
}

const fail = () => Promise.reject(new Error('the database is down'));

const cases = {
  plain: () => ({ news: 'calm' }),
  waiting: ({ gate }) => ({ news: gate.promise.then(() => 'late') }),
  soon: () => ({ news: new Promise((resolve) => setTimeout(resolve, 20, 'soon')) }),
  many: (record) => ({
    rows: cursor(record, (index) => ({ done: index >= MANY_ROWS, value: `${index} `.padEnd(ROW_BYTES, 'x') })),
  }),
  stalled: (record) => ({ rows: cursor(record, (index) => (index < 3 ? { value: `row ${index}` } : never())) }),
  early: () => ({ title: fail() }),
  late: ({ gate }) => ({ account: gate.promise.then(fail) }),
  unread: () => ({ news: 'calm', other: fail(), account: { plan: fail() } }),
};

/** The state for a request, and the status and headers that the app sets. */
export function pageFor(url) {
  const query = new URL(url, 'http://localhost').searchParams;
  const record = recordOf(query.get('id'));
  const state = { title: 'Site', ...cases[query.get('case') ?? 'plain'](record) };
  if (!query.has('status')) return { state };
  const headers = { Vary: 'Cookie', 'Content-Type': 'text/html; own=1', 'Set-Cookie': 'a=1' };
  return { state, status: Number(query.get('status')), headers };
}
