// The files that pages need besides themselves.
import { Buffer } from 'node:buffer';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';

/** Where the browser runtime is served. */
export const CLIENT_PATH = '/_webui/client.js';
/** Where the router asks for client templates. */
export const TEMPLATES_PATH = '/_webui/templates';

/** A file in memory. */
export interface Asset {
  readonly type: string;
  readonly bytes: Buffer;
  readonly etag: string;
}

/** An asset whose tag depends on its content alone, so that every machine gives the same. */
export function assetOf(type: string, content: string | Buffer): Asset {
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  return { type, bytes, etag: `"${createHash('sha256').update(bytes).digest('base64url').slice(0, 22)}"` };
}

let client: Asset | undefined;

/** The browser runtime, which is read when it is first asked for. */
export function clientAsset(): Asset {
  client ??= assetOf('text/javascript; charset=utf-8', readFileSync(new URL('../client.js', import.meta.url)));
  return client;
}
