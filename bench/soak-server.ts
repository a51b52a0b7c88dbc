// The server that soak.ts loads: `node:http` on Node, and the runtime's own server on Bun and Deno.
// It prints its port, and ends when its standard input does.

import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { render } from '@webui/node';
import { respond } from '@webui/node/fetch';
import { PAGES, type Page, type PageName, plainState, protocol, rowOf } from './soak-pages.ts';

/** What `/status` answers. */
export interface Status {
  rssBytes: number;
  heapBytes: number;
  openIterators: number;
  /** Those that were closed before their end, because a client left. */
  stoppedIterators: number;
}

type Handler = (request: Request) => Promise<Response>;
declare const Bun: { serve(options: object): { port: number }; gc(isSynchronous: boolean): void };
declare const Deno: { serve(options: object, handler: Handler): unknown };

const HOST = '127.0.0.1';
const counts = { openIterators: 0, stoppedIterators: 0 };

/** Unlike a generator, it can be closed while it waits, as a database's cursor can. */
function openRows(token: string, { rows, source }: Page) {
  let id = 0;
  let isOpen = true;
  counts.openIterators++;
  const end = (): IteratorResult<object> => {
    if (isOpen) counts.openIterators--;
    isOpen = false;
    return { done: true, value: undefined };
  };
  return {
    next() {
      if (id < rows) return { done: false, value: rowOf(token, id++) };
      return source === 'stalled' ? new Promise(() => {}) : end();
    },
    return() {
      counts.stoppedIterators++;
      return end();
    },
  };
}

function stateOf(token: string, page: Page): object | string {
  const plain = plainState(token, page.source === 'array' ? page.rows : 0);
  if (page.asJsonText) return JSON.stringify(plain);
  const state: Record<string, unknown> = { ...plain };
  const iterate = page.source === 'iterator' ? Symbol.iterator : Symbol.asyncIterator;
  if (page.source !== 'array') state.rows = { [iterate]: () => openRows(token, page) };
  if (page.user) state.user = sleep(2, plain.user);
  if (page.aside === 'late') state.aside = sleep(2, plain.aside);
  if (page.aside === 'failing') state.aside = Promise.reject(new Error(token));
  return state;
}

/** Reads `/<page>/<token>`. */
function requested(path: string) {
  const [, name, token = ''] = path.split('/');
  const page: Page = PAGES[name as PageName];
  return { state: stateOf(token, page), options: page.options };
}

function collect(): void {
  if (process.versions.bun) Bun.gc(true);
  // After a plain collection Deno keeps empty pages. They are half of its resident memory, and vary by over a tenth.
  else if (process.versions.deno) globalThis.gc?.({ type: 'major', execution: 'sync', flavor: 'last-resort' });
  else globalThis.gc?.();
}

/** Finalizers run after a collection, and what they free is collected by the next. */
async function status(): Promise<string> {
  for (let round = 0; round < 3; round++) {
    collect();
    await sleep(20);
  }
  const { rss, heapUsed } = process.memoryUsage();
  return JSON.stringify({ rssBytes: rss, heapBytes: heapUsed, ...counts } satisfies Status);
}

const handle: Handler = async (request) => {
  const { pathname } = new URL(request.url);
  if (pathname === '/status') return new Response(await status());
  const { state, options } = requested(pathname);
  return respond(request, protocol, state, options);
};

const announce = ({ port }: { port: number }) => process.stdout.write(`${port}\n`);

if (process.versions.bun) {
  announce(Bun.serve({ hostname: HOST, port: 0, fetch: handle }));
} else if (process.versions.deno) {
  Deno.serve({ hostname: HOST, port: 0, onListen: announce }, handle);
} else {
  // A render that rejects ends the process, and so fails the soak. Only a client may close a connection.
  const server = createServer({ keepAliveTimeout: 0 }, async ({ url = '' }, response) => {
    if (url === '/status') return void response.end(await status());
    const { state, options } = requested(url);
    await render(protocol, state, response, options);
  });
  server.listen(0, HOST, () => announce(server.address() as AddressInfo));
}
process.stdin.on('end', () => process.exit()).resume();
