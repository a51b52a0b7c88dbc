// `@webui/node/express`: middleware and a view engine for Express 4 and 5.

import type { Request, RequestHandler, Response } from 'express';
import type { StateInput } from '../../../index.js';
import { NodeStreamOutlet } from '../../driver/sinks/node-stream.js';
import type { Outlet } from '../../driver/sinks/outlet.js';
import { asError } from '../../error.js';
import { ignore } from '../../ignore.js';
import { answerAsset, answerPage } from '../answer.js';
import { applyHead, type Exchange, type Head } from '../exchange.js';
import type { HeaderOf } from '../negotiation.js';
import { headerIn, watchResponse } from '../node-host.js';
import { targetOf } from '../paths.js';
import { adapterRules, openSource } from '../source.js';
import type { PageOptions, AdapterOptions as SharedOptions, Templates } from '../types.js';

export type { FolderOptions } from '../types.js';
export { type EngineOptions, engine } from '../view-engine.js';

/** The render options that suit every request. Those given for one response win over them. */
export interface AdapterOptions extends SharedOptions<Request> {}

/** Inside Express's namespace, `Request` is another type. */
type ExpressOptions = PageOptions<Request>;

declare global {
  namespace Express {
    interface Response {
      /**
       * Answers with the page for the request's path, or with the part of it that the request asks for.
       * A failure goes to the app's error handlers, so the promise never rejects.
       */
      webui(state?: StateInput, options?: ExpressOptions): Promise<void>;
    }
  }
}

class ExpressExchange implements Exchange {
  readonly method: string;
  readonly target: string;
  readonly mount: string;
  readonly header: HeaderOf;
  readonly request: Request;
  readonly #response: Response;

  constructor(request: Request, response: Response, mount: string) {
    this.method = request.method;
    // Unlike `originalUrl`, this follows an app that rewrites `url`.
    this.target = request.baseUrl + targetOf(request.url);
    this.mount = mount;
    this.header = headerIn(request.headers);
    this.request = request;
    this.#response = response;
  }

  #begin(head: Head, length?: number): void {
    const response = this.#response;
    if (response.headersSent) return;
    const headers = {
      get: (name: string) => response.getHeader(name),
      set: (name: string, value: string) => response.setHeader(name, value),
    };
    response.statusCode = applyHead(head, headers, response.statusCode, length);
  }

  send(head: Head, body?: Buffer): void {
    this.#begin(head, body?.length);
    this.#response.end(this.method === 'HEAD' ? undefined : body);
  }

  stream(head: Head): Outlet {
    this.#begin(head);
    return new NodeStreamOutlet(this.#response);
  }

  watch(stop: () => void): () => void {
    return watchResponse(this.#response, stop);
  }
}

/** Middleware that adds `res.webui(state, options?)`, and serves the CSS files and the browser runtime. */
export function webui(templates: Templates<never, AdapterOptions>, options?: AdapterOptions): RequestHandler {
  const { source, defaults } = openSource(templates, options, adapterRules);

  const middleware: RequestHandler = (request, response, next) => {
    const mount = request.baseUrl;
    if (answerAsset(new ExpressExchange(request, response, mount), source, defaults)) return;
    response.webui = (state, given) => {
      // As with `res.render`, a failure goes on from the router that is handling the request now.
      const fail = request.next ?? next;
      const exchange = new ExpressExchange(request, response, mount);
      return answerPage(exchange, source, state, defaults, given).then(ignore, (error) => fail(asError(error)));
    };
    next();
  };

  return function webui(request, response, next) {
    const { pending } = source;
    if (pending) pending.then(() => middleware(request, response, next)).catch(next);
    else middleware(request, response, next);
  };
}
