// Moves the links to CSS files under a mount prefix, since a browser's request for `/a-b.css` would miss the adapter.
//
// The links are static text in the protocol, so they are changed in the output. A protocol that was built with the
// prefix in `cssPublicBase` needs none of this.
import { Buffer } from 'node:buffer';
import type { Outlet, Stop } from '../driver/sinks/outlet.js';
import { below } from './paths.js';

/** What comes before a link in markup, and in a client template. Either may be inside JSON strings. */
const BEFORE_LINK = String.raw`(?:<|\\u003[cC])link rel=\\*"(?:stylesheet|preload)\\*" href=\\*"|[{,]\\*"href\\*":\\*"`;
const LONGEST_BEFORE_LINK = 64;

/** Changes output that is read as Latin-1, so that it may be cut inside a character. */
export interface Rewrite {
  apply(text: string): string;
  /** No match is longer. */
  readonly reach: number;
}

const percentEncoded = (character: string) => Buffer.from(character).toString('hex').replace(/../g, '%$&');

/** The links of one protocol that start at the root of the site. */
export class CssLinks {
  readonly #first: string | undefined;
  readonly #pattern: RegExp;
  readonly #reach: number;

  constructor(hrefs: string[]) {
    const texts = hrefs.map((href) => Buffer.from(href).toString('latin1'));
    const literals = texts.map((text) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
    this.#first = hrefs[0];
    this.#pattern = new RegExp(`(${BEFORE_LINK})(?=(?:${literals.join('|')})\\\\*")`, 'g');
    this.#reach = texts.reduce((most, text) => Math.max(most, text.length), 0) + LONGEST_BEFORE_LINK;
  }

  /** The rewrite for a mount prefix, if the links need one. They all have the same base. */
  under(mount: string): Rewrite | undefined {
    if (this.#first === undefined || below(mount, this.#first) !== undefined) return undefined;
    // A prefix with parameters is the request's text. It must stay a path, and must not name a host.
    const prefix = mount.replace(/^\/+/, '/').replace(/[^\w\-./~%]/gu, percentEncoded);
    if (prefix === '/') return undefined;
    return { apply: (text) => text.replace(this.#pattern, `$1${prefix}`), reach: this.#reach };
  }
}

/** Rewrites a whole body. */
export function rewritten(body: Buffer, rewrite: Rewrite | undefined): Buffer {
  return rewrite ? Buffer.from(rewrite.apply(body.toString('latin1')), 'latin1') : body;
}

/** Rewrites chunks on their way to another outlet. */
export class RewritingOutlet implements Outlet {
  readonly #outlet: Outlet;
  readonly #rewrite: Rewrite;
  /** The end of the last chunk, which may be the start of a link. */
  #held = '';

  constructor(outlet: Outlet, rewrite: Rewrite) {
    this.#outlet = outlet;
    this.#rewrite = rewrite;
  }

  #take(chunk: Buffer, keep: number): Buffer {
    const text = this.#rewrite.apply(this.#held + chunk.toString('latin1'));
    const cut = Math.max(text.length - keep, 0);
    this.#held = text.slice(cut);
    return Buffer.from(text.slice(0, cut), 'latin1');
  }

  #write(bytes: Buffer): PromiseLike<unknown> | undefined {
    return bytes.length > 0 ? this.#outlet.write(bytes) : undefined;
  }

  open(stop: Stop): void {
    this.#outlet.open(stop);
  }

  write(chunk: Buffer): PromiseLike<unknown> | undefined {
    return this.#write(this.#take(chunk, this.#rewrite.reach));
  }

  /** A render never waits inside a link. */
  flush(): void {
    this.#write(this.#take(Buffer.alloc(0), 0));
    this.#outlet.flush();
  }

  end(last: Buffer, isWholePage: boolean): PromiseLike<unknown> | undefined {
    return this.#outlet.end(this.#take(last, 0), isWholePage);
  }

  destroy(error: unknown): void {
    this.#outlet.destroy(error);
  }

  close(): void {
    this.#outlet.close();
  }
}
