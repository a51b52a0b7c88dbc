// Requests a second and latency over loopback, from `wrk`, with the same `node:http` server in front of each engine.

import { type ChildProcess, execFile, fork } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { printTable } from './report.ts';
import { median } from './timing.ts';

const PAGE = 'tiles';
const OURS = ['webui', 'webui-streamed'];
const PEERS = ['eta', 'handlebars', 'svelte', 'marko', 'react', 'literal'];
const ROUNDS = 3;
const MILLISECONDS: Record<string, number> = { us: 0.001, ms: 1, s: 1000 };

interface Server {
  name: string;
  process: ChildProcess;
  port: number;
  rates: number[];
  latencies: number[];
}

async function start(name: string): Promise<Server> {
  const child = fork(fileURLToPath(new URL('./http-server.ts', import.meta.url)), [PAGE, name]);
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

const servers: Server[] = [];
try {
  for (const name of [...OURS, ...PEERS]) servers.push(await start(name));
  for (const server of servers) await load(server, 1);
  for (let round = 0; round < ROUNDS; round++) {
    for (const server of servers) {
      const { rate, latency } = await load(server, 2);
      server.rates.push(rate);
      server.latencies.push(latency);
    }
  }
  const fastestPeer = Math.max(...servers.filter(({ name }) => PEERS.includes(name)).map(({ rates }) => median(rates)));
  printTable(
    [`\`${PAGE}\` over HTTP`, 'Requests a second', 'p99 ms', 'Times the fastest JavaScript'],
    servers.map(({ name, rates, latencies }) => {
      return [name, median(rates).toFixed(0), median(latencies).toFixed(1), (median(rates) / fastestPeer).toFixed(2)];
    }),
  );
} catch (error) {
  if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
  console.log('HTTP is skipped, because `wrk` was not found. Install it with `apt-get install wrk`.\n');
} finally {
  for (const server of servers) server.process.kill();
}
