// HTTP clients that let a test watch a response arrive, hold it back, or walk away from it.
import { once } from 'node:events';
import { connect } from 'node:net';
import { withoutHanging } from './waiting.js';

/** Fetches a page. `readUntil(text)` and `readToEnd()` resolve with all of the body that has arrived by then. */
export async function openPage(url, init) {
  const response = await withoutHanging(fetch(url, init));
  const reader = response.body.getReader();
  const decoder = new TextDecoder('utf-8', { fatal: true });
  let received = '';

  async function readMore() {
    const { done, value } = await withoutHanging(reader.read());
    received += decoder.decode(value, { stream: !done });
    return !done;
  }

  return {
    response,
    async readUntil(text) {
      while (!received.includes(text)) {
        if (!(await readMore())) throw new Error(`the page ended without ${text}: ${received}`);
      }
      return received;
    },
    async readToEnd() {
      while (await readMore());
      return received;
    },
  };
}

/** Sends a request on a bare socket, which reads nothing until it is told to. `fetch` would read ahead. */
export async function openSocket(t, url) {
  const { hostname, port, host } = new URL(url);
  const socket = connect(Number(port), hostname).pause();
  t.after(() => socket.destroy());
  await once(socket, 'connect');
  socket.write(`GET / HTTP/1.1\r\nHost: ${host}\r\nConnection: close\r\n\r\n`);
  return socket;
}

/** Resolves with the bytes that arrive until the connection closes, cleanly or not, as Latin-1 text. */
export function readSocket(socket) {
  const parts = [];
  socket.on('data', (part) => parts.push(part.toString('latin1'))).resume();
  socket.on('error', () => {});
  return withoutHanging(new Promise((resolve) => socket.once('close', () => resolve(parts.join('')))));
}
