// Tells open pages about each build, with server-sent events.
import { randomUUID } from 'node:crypto';
import type { ServerResponse } from 'node:http';
import { sendAsset } from '../../adapters/answer.js';
import { assetOf } from '../../adapters/assets.js';
import { pathOf } from '../../adapters/paths.js';
import type { Outcome } from '../../adapters/watch.js';
import { problemsOf } from '../reporter.js';
import type { DevExchange } from './exchange.js';
import { overlay } from './overlay.js';

const SCRIPT_PATH = '/_webui/reload.js';
const EVENTS_PATH = '/_webui/events';

/** A browser allows six connections to a host, and needs some of them to load pages. */
const MOST_LISTENERS = 3;

/** A hidden tab gives its connection up. Each new connection is told of the latest build, so a tab catches up. */
const SCRIPT = `let known = new URL(import.meta.url).searchParams.get('build');
let events;

function show(html) {
  document.querySelector('webui-overlay')?.remove();
  const host = document.documentElement.appendChild(document.createElement('webui-overlay'));
  host.attachShadow({ mode: 'open' }).innerHTML = html;
  const dialog = host.shadowRoot.querySelector('dialog');
  dialog.open = false;
  dialog.showModal();
}

function listen() {
  events?.close();
  if (document.hidden) return;
  events = new EventSource(new URL('${EVENTS_PATH}', import.meta.url));
  events.onmessage = ({ data }) => {
    const { build, overlay } = JSON.parse(data);
    if (build === known) return;
    known = build;
    if (overlay) show(overlay);
    else location.reload();
  };
}

document.addEventListener('visibilitychange', listen);
listen();
`;

/** The pages that are open, and the latest build. */
export class LiveReload {
  /** What the latest build threw, if it failed. */
  failure: unknown;
  readonly #script = assetOf('text/javascript; charset=utf-8', SCRIPT);
  readonly #listeners = new Set<ServerResponse>();
  #build = '';
  #event = '';

  /** What a page needs at its end. It names the build, so a change before the page listens is not missed. */
  get scriptTag(): string {
    return `<script type="module" src="${SCRIPT_PATH}?build=${this.#build}"></script>`;
  }

  announce(outcome: Outcome): void {
    this.failure = 'error' in outcome ? outcome.error : undefined;
    this.#build = randomUUID();
    const html = 'error' in outcome ? overlay(problemsOf(outcome.error), true) : undefined;
    this.#event = `data: ${JSON.stringify({ build: this.#build, overlay: html })}\n\n`;
    for (const listener of this.#listeners) listener.write(this.#event);
  }

  /** Answers a request for the script or the events, and says whether it was one. */
  answer(exchange: DevExchange): boolean {
    const path = pathOf(exchange.target);
    if (path === SCRIPT_PATH) sendAsset(exchange, this.#script);
    else if (path === EVENTS_PATH) this.#subscribe(exchange);
    return path === SCRIPT_PATH || path === EVENTS_PATH;
  }

  #subscribe(exchange: DevExchange): void {
    const { response } = exchange;
    response.writeHead(200, { 'Content-Type': 'text/event-stream', 'Cache-Control': 'no-store' });
    if (exchange.method === 'HEAD') return void response.end();
    response.write(`retry: 500\n${this.#event}`);
    this.#listeners.add(response);
    // A page whose events have ended asks again, so the pages beyond the limit take turns.
    for (const oldest of [...this.#listeners].slice(0, -MOST_LISTENERS)) {
      this.#listeners.delete(oldest);
      oldest.end();
    }
    exchange.watch(() => this.#listeners.delete(response));
  }
}
