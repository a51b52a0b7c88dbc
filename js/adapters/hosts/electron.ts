// `@webui/node/electron`: a handler for a custom scheme in Electron's main process.
import { resolve } from 'node:path';
import { takes, toPath } from '../../options.js';
import { isRead, requestPathOf, sendAsset } from '../answer.js';
import { pathOf } from '../paths.js';
import { publicFile } from '../public-files.js';
import type { AdapterOptions, ResponseOptions, StateLoader, Templates } from '../types.js';
import { WebExchange } from '../web-host.js';
import { isMounted, notFound, WebPages } from '../web-pages.js';

export type { FolderOptions } from '../types.js';

/** The options of {@link webui}. */
export interface ElectronOptions<State = object> extends AdapterOptions<Request>, Omit<ResponseOptions, 'status'> {
  /** Gives the state for a request. `match` is `null` when no route matches, and the page is a 404. */
  state?: StateLoader<Request, State> | undefined;
  /** A folder of scripts, images and other files to serve as they are. A file wins over a route. */
  publicDir?: string | URL | undefined;
}

/** A handler for `protocol.handle('webui', …)`. In `webui://app/users/7`, the host plays no part in routing. */
export function webui<State = object>(
  templates: Templates<State, ElectronOptions<State>>,
  options?: ElectronOptions<State>,
): (request: Request) => Promise<Response> {
  const pages = new WebPages<Request, Pick<ElectronOptions, 'publicDir'>>(templates, options, {
    publicDir: takes.path,
  });
  const folder = pages.extra.publicDir && resolve(toPath(pages.extra.publicDir));

  return async (request) => {
    if (pages.source.pending) await pages.source.pending;
    const exchange = new WebExchange(request);
    exchange.mount = pages.mount ?? '';
    const asset = pages.asset(exchange);
    if (asset) return asset;
    if (!isMounted(exchange)) return notFound(exchange);
    const file = folder && isRead(exchange) && (await publicFile(folder, pathOf(requestPathOf(exchange))));
    if (file) sendAsset(exchange, file);
    return exchange.response ?? pages.page(exchange, request, pages.match(exchange));
  };
}
