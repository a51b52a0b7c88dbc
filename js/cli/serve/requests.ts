// Decides what the development server does with a request.
import { Buffer } from 'node:buffer';
import type { RequestListener } from 'node:http';
import type { RenderOptions } from '../../../index.js';
import { answerAsset, answerPage, isRead, sendAsset } from '../../adapters/answer.js';
import { decoded, prefersJson } from '../../adapters/negotiation.js';
import { pathOf } from '../../adapters/paths.js';
import { publicFile } from '../../adapters/public-files.js';
import type { Source } from '../../adapters/source.js';
import { problemsOf, type Reporter } from '../reporter.js';
import { blameState, readState } from '../state.js';
import { ApiError, proxy, stateFromApi } from './api.js';
import { DevExchange } from './exchange.js';
import type { LiveReload } from './live-reload.js';
import { errorPage } from './overlay.js';

/** What browsers ask for besides pages. An entry with no routes would otherwise answer for a missing one. */
const FILE_DESTINATIONS = ['script', 'style', 'image', 'font', 'audio', 'video', 'manifest', 'worker'];

/** What the server was started with. */
export interface Settings {
  source: Source;
  options: RenderOptions;
  stateFile: string | undefined;
  servedir: string | undefined;
  apiPort: number | undefined;
  live: LiveReload | undefined;
  allowsHost(header: string | undefined): boolean;
  reporter: Reporter;
}

/** Of several entries, the one that a path names, or else the default one. */
function entryFor(path: string, entries: string[]): string | undefined {
  if (entries.length === 1) return entries[0];
  const name = decoded(path).replace(/^\/|\/$/g, '');
  return [name, `${name}.html`, `${name}/index.html`, 'index.html'].find((file) => entries.includes(file));
}

async function sendPage(exchange: DevExchange, { source, options, stateFile, apiPort }: Settings): Promise<void> {
  const site = source.site();
  const { entries } = site.app.summary;
  const entry = entryFor(pathOf(exchange.target), entries);
  if (entry === undefined) return exchange.refuse(404, `The pages are:\n/${entries.join('\n/')}`);
  const match = site.match(entry, exchange.target);

  const fromApi = apiPort !== undefined && match ? await stateFromApi(exchange, apiPort) : undefined;
  if (fromApi === 'answered') return;
  if (fromApi === 'missing' && stateFile === undefined) exchange.response.statusCode = 404;
  const isFromApi = Buffer.isBuffer(fromApi);
  const state = isFromApi ? fromApi : stateFile && (await readState(stateFile));
  await answerPage(exchange, source, state, { ...options, entry }, undefined, match).catch((error: unknown) => {
    throw blameState(error, isFromApi ? `http://localhost:${apiPort}${exchange.target}` : stateFile);
  });
}

async function answer(exchange: DevExchange, settings: Settings): Promise<void> {
  const { source, options, servedir, apiPort, live } = settings;
  const path = pathOf(exchange.target);
  if (!path.startsWith('/')) return exchange.refuse(400, 'The path must start with a slash.');
  if (apiPort !== undefined && path.startsWith('/api/')) return proxy(exchange, apiPort);
  if (!isRead(exchange)) {
    exchange.response.setHeader('Allow', 'GET, HEAD');
    return exchange.refuse(405, 'Only GET and HEAD are answered here.');
  }
  if (live?.answer(exchange) || answerAsset(exchange, source, options)) return;
  const file = servedir && (await publicFile(servedir, path));
  if (file) return sendAsset(exchange, file);
  if (FILE_DESTINATIONS.includes(exchange.header('sec-fetch-dest') ?? '')) return exchange.refuse(404, 'No such file.');
  await sendPage(exchange, settings);
}

function sendFailure(exchange: DevExchange, error: unknown): void {
  if (exchange.response.headersSent) return void exchange.response.destroy();
  const diagnostics = problemsOf(error);
  const [type, text] = prefersJson(exchange.header('accept'))
    ? ['application/json', JSON.stringify({ diagnostics })]
    : ['text/html', errorPage(diagnostics)];
  exchange.response.statusCode = error instanceof ApiError ? 502 : 500;
  exchange.send({ status: 500, type: `${type}; charset=utf-8`, vary: 'Accept' }, Buffer.from(text));
}

/** Answers every request. A failure is shown in the browser, and printed unless its build has been. */
export function requestListener(settings: Settings): RequestListener {
  const { source, live, allowsHost, reporter } = settings;
  return async (request, response) => {
    await source.pending;
    // The page is tied to the build before its state is read, so that no later change is missed.
    const exchange = new DevExchange(request, response, live?.scriptTag);
    if (!allowsHost(request.headers.host)) {
      return exchange.refuse(403, 'This host name is not allowed. Start `webui serve` with --allow-host to allow it.');
    }
    try {
      await answer(exchange, settings);
    } catch (error) {
      if (response.destroyed) return;
      if (error !== live?.failure) reporter.failure(error);
      sendFailure(exchange, error);
    }
  };
}
