// Talks to the user's own API, on a port of this machine.
import type { Buffer } from 'node:buffer';
import { type IncomingMessage, request } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { WebUIError } from '../../error.js';
import { readAll } from '../state.js';
import type { DevExchange } from './exchange.js';

const FORWARDED = ['authorization', 'cookie', 'accept', 'accept-language', 'content-type', 'x-request-id'];
/** These describe one connection, and not the answer. */
const OF_THE_CONNECTION = ['connection', 'keep-alive', 'transfer-encoding', 'upgrade'];
const PATIENCE_MS = 30_000;

/** The API gave no answer that can be used. */
export class ApiError extends WebUIError {
  constructor(message: string, help: string) {
    super([{ severity: 'error', code: 'io', message, help }]);
  }
}

function ask(exchange: DevExchange, port: number, method: string, body?: Buffer): Promise<IncomingMessage> {
  const given = FORWARDED.map((name) => [name, exchange.header(name)]).filter(([, value]) => value !== undefined);
  const headers = Object.fromEntries(body?.length ? [...given, ['content-length', body.length]] : given);
  return new Promise((resolve, reject) => {
    // The API may restart at any time, so no connection is kept.
    const outgoing = request({ host: 'localhost', port, method, path: exchange.target, headers, agent: false });
    const fail = (reason: string) => {
      clearTimeout(timer);
      reject(new ApiError(`the API on port ${port} gave no answer: ${reason}`, 'start it, or correct --api-port'));
      outgoing.destroy();
    };
    const timer = setTimeout(fail, PATIENCE_MS, `${PATIENCE_MS / 1000} seconds have passed`);
    outgoing.on('error', (error: NodeJS.ErrnoException) => fail(error.code ?? error.message));
    outgoing.on('response', (answer) => {
      clearTimeout(timer);
      resolve(answer);
    });
    outgoing.end(body?.length ? body : undefined);
    exchange.watch(() => outgoing.destroy());
  });
}

async function relay(answer: IncomingMessage, { response }: DevExchange): Promise<void> {
  const headers = Object.entries(answer.headers).filter(([name]) => !OF_THE_CONNECTION.includes(name));
  response.writeHead(answer.statusCode ?? 502, Object.fromEntries(headers));
  // If either side leaves, the other is cut off, and there is nobody left to tell.
  await pipeline(answer, response).catch(() => {});
}

/** Passes a request to the API, and its answer back. */
export async function proxy(exchange: DevExchange, port: number): Promise<void> {
  await relay(await ask(exchange, port, exchange.method, await readAll(exchange.request)), exchange);
}

/** The state of a request's page, or `missing` for a 404. A redirect or a call to log in is `answered` as it is. */
export async function stateFromApi(exchange: DevExchange, port: number): Promise<Buffer | 'missing' | 'answered'> {
  const answer = await ask(exchange, port, 'GET');
  const { statusCode: status = 0, headers } = answer;
  if ((status >= 300 && status < 400) || status === 401 || status === 403) {
    await relay(answer, exchange);
    return 'answered';
  }
  if (headers['set-cookie']) exchange.response.setHeader('Set-Cookie', headers['set-cookie']);
  const body = await readAll(answer).catch(() => {
    throw new ApiError(`the API broke off its answer to ${exchange.target}`, 'see its log');
  });
  if (status === 404) return 'missing';
  if (status < 300) return body;
  throw new ApiError(`the API answered ${exchange.target} with status ${status}`, 'see its log');
}
