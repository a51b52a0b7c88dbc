// `@webui/node/fastify`: a plugin for Fastify 5. Pages go through `reply.send`, so hooks run.

import { PassThrough, Readable } from 'node:stream';
import type { FastifyInstance, FastifyPluginAsync, FastifyReply, FastifyRequest } from 'fastify';
import type { ProtocolInput, StateInput } from '../../../index.js';
import { NodeStreamOutlet } from '../../driver/sinks/node-stream.js';
import type { Outlet } from '../../driver/sinks/outlet.js';
import { asError } from '../../error.js';
import { answerAsset, answerPage } from '../answer.js';
import { CLIENT_PATH, TEMPLATES_PATH } from '../assets.js';
import { applyHead, type Exchange, type Head } from '../exchange.js';
import { LateGzip } from '../gzip.js';
import { acceptsGzip, type HeaderOf } from '../negotiation.js';
import { headerIn, watchResponse } from '../node-host.js';
import { below, matchedBy, targetOf, toMount } from '../paths.js';
import { adapterRules, openSource } from '../source.js';
import type { FolderOptions, PageOptions, AdapterOptions as SharedOptions } from '../types.js';

export type { FolderOptions } from '../types.js';

/** The render options that suit every request. Those given for one response win over them. */
export interface AdapterOptions extends SharedOptions<FastifyRequest> {}

/** A protocol or a folder to build, and the options for every render. */
export type PluginOptions =
  ({ protocol: ProtocolInput<never> } & AdapterOptions) | (FolderOptions & Omit<AdapterOptions, 'entry'>);

declare module 'fastify' {
  interface FastifyReply {
    /** Answers with the page for the request's path, or with the part of it that the request asks for. Return it. */
    webui(state?: StateInput, options?: PageOptions<FastifyRequest>): this;
  }
}

/** Keeps a route out of the documents that `@fastify/swagger` writes. */
const HIDDEN: object = { hide: true };

class FastifyExchange implements Exchange {
  readonly method: string;
  readonly target: string;
  readonly mount: string;
  readonly header: HeaderOf;
  readonly request: FastifyRequest;
  /** Once it is set, a failure reaches Fastify through the stream. */
  hasBegun = false;
  readonly #reply: FastifyReply;

  constructor(reply: FastifyReply, prefix: string) {
    const { request } = reply;
    this.method = request.method;
    this.target = targetOf(request.url);
    const isMounted = prefix !== '' && below(prefix, request.routeOptions.url ?? this.target) !== undefined;
    this.mount = isMounted ? matchedBy(prefix, this.target) : '';
    this.header = headerIn(request.headers);
    this.request = request;
    this.#reply = reply;
  }

  /** Fastify counts the length itself, after the hooks that may change it. */
  #send(head: Head, payload: Buffer | Readable | undefined): void {
    const reply = this.#reply;
    const headers = {
      get: (name: string) => reply.getHeader(name),
      set: (name: string, value: string) => reply.header(name, value),
    };
    this.hasBegun = true;
    reply.code(applyHead(head, headers, reply.statusCode)).send(payload);
  }

  send(head: Head, body?: Buffer): void {
    // Given nothing, a HEAD route would say that the page's length is 0.
    this.#send(head, body ?? (head.status === 304 ? undefined : Readable.from([])));
  }

  stream(head: Head): Outlet {
    const reply = this.#reply;
    const mayCompress = 'compress' in reply && reply.compress && !reply.hasHeader('content-encoding');
    const payload = mayCompress ? new LateGzip(() => this.#takeOverCompression()) : new PassThrough();
    this.#send(head, payload);
    return new NodeStreamOutlet(payload instanceof LateGzip ? payload.input : payload);
  }

  /** `@fastify/compress` names its encoding just before it pipes, and passes on unchanged what is gzip already. */
  #takeOverCompression(): boolean {
    const encoding = this.#reply.getHeader('content-encoding') ?? 'identity';
    if (encoding === 'identity' || !acceptsGzip(this.header('accept-encoding'))) return false;
    this.#reply.header('content-encoding', 'gzip');
    return true;
  }

  watch(stop: () => void): () => void {
    return watchResponse(this.#reply.raw, stop);
  }
}

async function register(app: FastifyInstance, registered: PluginOptions): Promise<void> {
  // Fastify passes its own options on, and ignores them for a plugin that has no scope.
  const { prefix, logLevel, logSerializers, ...options } = registered as PluginOptions & Record<string, unknown>;
  const ownPrefix = toMount(typeof prefix === 'string' ? prefix : '');
  const mount = toMount(app.prefix + ownPrefix);
  const { source, defaults } = openSource(options, undefined, adapterRules);
  const sendAsset = (reply: FastifyReply) => answerAsset(new FastifyExchange(reply, mount), source, defaults);

  app.decorateReply('webui', function (this: FastifyReply, state?: StateInput, given?: PageOptions<FastifyRequest>) {
    const exchange = new FastifyExchange(this, mount);
    answerPage(exchange, source, state, defaults, given).catch((error) => {
      if (!exchange.hasBegun) this.send(asError(error));
    });
    return this;
  });

  // Routes cost other requests nothing, as a hook would.
  const handler = (_: FastifyRequest, reply: FastifyReply) => void (sendAsset(reply) || reply.callNotFound());
  for (const path of [CLIENT_PATH, TEMPLATES_PATH, ...(source.latest?.stylesheets.keys() ?? [])]) {
    const url = (below(mount, path) ?? path).replaceAll(':', '::');
    if (!app.hasRoute({ method: 'GET', url: mount + url })) app.get(ownPrefix + url, { schema: HIDDEN }, handler);
  }

  if (!source.isWatched && !source.latest?.hasRelativeLinks) return;
  app.addHook('onClose', async () => source.close());
  // No route covers the CSS files of a later build, or a link that is relative to the page.
  app.addHook('preHandler', async (_, reply) => {
    await source.pending;
    if (sendAsset(reply)) await reply;
  });
}

/** A plugin that adds `reply.webui(state, options?)`, and serves the CSS files and the browser runtime. */
export const webui: FastifyPluginAsync<PluginOptions> = Object.assign(register, {
  // What `fastify-plugin` would set, so that the scope that registers the plugin gets the decorator.
  [Symbol.for('skip-override')]: true,
  [Symbol.for('fastify.display-name')]: '@webui/node',
  [Symbol.for('plugin-meta')]: { name: '@webui/node' },
});

export default webui;
