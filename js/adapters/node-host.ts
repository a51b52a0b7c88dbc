// What the hosts on `node:http` and `node:http2` have in common.
import type { IncomingHttpHeaders, ServerResponse } from 'node:http';
import type { HeaderOf } from './negotiation.js';

/** Reads a request's headers. */
export function headerIn(headers: IncomingHttpHeaders): HeaderOf {
  return (name) => headers[name]?.toString();
}

/** Calls `stop` if a response's client has left, or when it does. Gives the function that ends the watch. */
export function watchResponse(response: ServerResponse & { stream?: { destroyed: boolean } }, stop: () => void) {
  if (response.destroyed || response.stream?.destroyed || response.socket?.destroyed) stop();
  response.on('close', stop);
  return () => void response.off('close', stop);
}
