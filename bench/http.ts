// Requests a second and latency over loopback, from `wrk`, with the same server in front of each engine.
//
//   node --import=tsx bench/http.ts [node:http] [express]

import { type ChildProcess, execFile, fork } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { JAVASCRIPT, printTable } from './report.ts';
import { canonical, difference } from './same-page.ts';
import { median } from './timing.ts';
import type { Page } from './workloads/states.ts';

/** One server program, which is started once for each name in `ours` and `peers`. */
interface Case {
  host: string;
  file: string;
  page: Page;
  ours: string[];
  peers: string[];
  ratioHeading: string;
}

const CASES: Case[] = [
  {
    host: 'node:http',
    file: './http-server.ts',
    page: 'tiles',
    ours: ['webui', 'webui-streamed'],
    peers: JAVASCRIPT,
    ratioHeading: 'Times the fastest JavaScript',
  },
  {
    host: 'express',
    file: './express-server.ts',
    page: 'shop',
    ours: ['webui-streamed'],
    peers: ['eta-send', 'eta-end'],
    ratioHeading: 'Times the faster Eta',
  },
];

const ROUNDS = 3;
const MILLISECONDS: Record<string, number> = { us: 0.001, ms: 1, s: 1000 };

interface Server {
  name: string;
  process: ChildProcess;
  port: number;
  rates: number[];
  latencies: number[];
}

async function start({ file, page }: Case, name: string): Promise<Server> {
  const child = fork(fileURLToPath(new URL(file, import.meta.url)), [page, name]);
  const [port] = await once(child, 'message');
  return { name, process: child, port, rates: [], latencies: [] };
}

async function load({ name, port }: Server, seconds: number): Promise<{ rate: number; latency: number }> {
  const args = ['--threads=1', '--connections=16', `--duration=${seconds}s`, '--latency', `http://127.0.0.1:${port}/`];
  const { stdout } = await promisify(execFile)('wrk', args);
  const rate = /Requests\/sec:\s+([\d.]+)/.exec(stdout)?.[1];
  const [, time, unit = ''] = /99%\s+([\d.]+)(\w+)/.exec(stdout) ?? [];
  if (!rate || /Non-2xx|Socket errors/.test(stdout)) throw new Error(`Requests to ${name} failed:\n${stdout}`);
  return { rate: Number(rate), latency: Number(time) * (MILLISECONDS[unit] ?? Number.NaN) };
}

/** Every server answers its first request from the same state. */
async function checkSamePage(servers: Server[]): Promise<void> {
  let expected: string | undefined;
  for (const { name, port } of servers) {
    const response = await fetch(`http://127.0.0.1:${port}/`);
    const page = canonical(new Uint8Array(await response.arrayBuffer()));
    if (!response.ok) throw new Error(`${name} answers with status ${response.status}.`);
    expected ??= page;
    const mismatch = difference(expected, page);
    if (mismatch) throw new Error(`${name} sends another page:\n${mismatch}`);
  }
}

function printRates({ host, page, peers, ratioHeading }: Case, servers: Server[]): void {
  const fastestPeer = Math.max(...servers.filter(({ name }) => peers.includes(name)).map(({ rates }) => median(rates)));
  printTable(
    [`\`${page}\` from \`${host}\``, 'Requests a second', 'p99 ms', ratioHeading],
    servers.map(({ name, rates, latencies }) => {
      return [name, median(rates).toFixed(0), median(latencies).toFixed(1), (median(rates) / fastestPeer).toFixed(2)];
    }),
  );
}

async function measure(chosen: Case): Promise<void> {
  const servers: Server[] = [];
  try {
    for (const name of [...chosen.ours, ...chosen.peers]) servers.push(await start(chosen, name));
    await checkSamePage(servers);
    for (const server of servers) await load(server, 1);
    for (let round = 0; round < ROUNDS; round++) {
      for (const server of servers) {
        const { rate, latency } = await load(server, 2);
        server.rates.push(rate);
        server.latencies.push(latency);
      }
    }
    printRates(chosen, servers);
  } finally {
    for (const server of servers) server.process.kill();
  }
}

const hosts = process.argv.slice(2);
const cases = CASES.filter(({ host }) => hosts.length === 0 || hosts.includes(host));
if (cases.length < hosts.length) {
  console.error(`error: unknown server\nhelp: choose from ${CASES.map(({ host }) => host).join(', ')}`);
  process.exit(2);
}

try {
  for (const chosen of cases) await measure(chosen);
} catch (error) {
  if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
  console.log('HTTP is skipped, because `wrk` was not found. Install it with `apt-get install wrk`.\n');
}
