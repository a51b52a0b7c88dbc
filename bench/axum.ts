// Requests a second over loopback, from `wrk`: the axum example, and Fastify in front of JavaScript engines.

import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { root, run } from '../scripts/command.ts';
import { printTable } from './report.ts';
import { canonical } from './same-page.ts';
import { median } from './timing.ts';
import { stateFor } from './workloads/states.ts';

const PAGE = 'tiles';
const PEERS = ['eta', 'svelte', 'marko'];
const ROUNDS = 3;

const children: ChildProcess[] = [];

async function start(name: string, program: string, args: string[]) {
  // One worker thread, as Fastify has.
  const env = { ...process.env, PORT: '0', TOKIO_WORKER_THREADS: '1' };
  const child = spawn(program, args, { cwd: root, env, stdio: ['ignore', 'pipe', 'inherit'] });
  children.push(child);
  const [line] = await once(createInterface(child.stdout), 'line');
  const url: string = line.slice(line.indexOf('http://'));
  return { name, url, page: canonical(new Uint8Array(await (await fetch(url)).arrayBuffer())), rates: [] as number[] };
}

function rateOf(url: string, seconds: number): number {
  const report = execFileSync('wrk', ['--threads=1', '--connections=16', `--duration=${seconds}s`, url]).toString();
  if (/Non-2xx|Socket errors/.test(report)) throw new Error(`Requests failed:\n${report}`);
  return Number(/Requests\/sec:\s+([\d.]+)/.exec(report)?.[1]);
}

if (!run('cargo', ['build', '--quiet', '--release', '--package=webui-axum-example']).succeeded) process.exit(1);
const stateFile = join(root, 'target/axum-state.json');
writeFileSync(stateFile, JSON.stringify(stateFor(PAGE)));

try {
  const axum = join(root, 'target/release/webui-axum-example');
  const servers = [await start('axum example', axum, [`bench/workloads/${PAGE}`, stateFile])];
  for (const peer of PEERS) {
    const args = ['--import=tsx', 'bench/fastify-server.ts', PAGE, peer];
    servers.push(await start(`Fastify, ${peer}`, process.execPath, args));
  }
  if (new Set(servers.map(({ page }) => String(page))).size > 1) throw new Error('The servers send different pages.');
  for (const { url } of servers) rateOf(url, 1);
  for (let round = 0; round < ROUNDS; round++) {
    for (const { url, rates } of servers) rates.push(rateOf(url, 2));
  }
  const rows = servers.map(({ name, rates }) => [name, median(rates).toFixed(0)]);
  printTable([`\`${PAGE}\` over HTTP`, 'Requests a second'], rows);
} catch (error) {
  if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
  console.log('axum is skipped, because `wrk` was not found. Install it with `apt-get install wrk`.\n');
} finally {
  for (const child of children) child.kill();
}
