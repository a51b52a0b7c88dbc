// Runs the `webui` command in a process of its own.
import { spawn, spawnSync } from 'node:child_process';
import { request } from 'node:http';
import { join } from 'node:path';
import { commands, root } from '../../adapters/support/processes.js';
import { temporaryFolder } from '../../support/folder.js';
import { until } from '../../support/waiting.js';

const bin = join(root, 'dist/cli/bin.js');
const { NODE_TEST_CONTEXT: _, FORCE_COLOR: __, NO_COLOR: ___, ...inherited } = process.env;

/** Words that hold no space may be given as one string. */
function commandLine(words, runtime = 'node') {
  const [program, ...own] = commands[runtime];
  return [program, [...own, bin, ...(Array.isArray(words) ? words : words.split(' '))]];
}

/** A folder of `files`, and the ways to run the command in it. */
export function project(t, files) {
  const children = [];
  t.after(() => children.map((child) => child.kill('SIGKILL')));
  const cwd = temporaryFolder(t, files);

  function webui(words, { runtime, env, input } = {}) {
    const options = { cwd, input, env: { ...inherited, ...env }, encoding: 'utf8', timeout: 30_000 };
    const { status, stdout, stderr } = spawnSync(...commandLine(words, runtime), options);
    return { status, stdout, stderr };
  }

  function start(words, runtime) {
    const child = spawn(...commandLine(words, runtime), { cwd, env: inherited });
    children.push(child);
    return child;
  }

  /** Resolves once the server listens. `get` sends a path exactly as it is given. */
  async function serve(words, runtime) {
    const child = start(`serve ${words} --port 0`, runtime);
    let log = '';
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (text) => {
        log += text;
      });
    }
    await until(() => /Serving .*\n/.test(log) || child.exitCode !== null);
    const url = /Serving (\S+)/.exec(log)?.[1];
    if (!url) throw new Error(log);
    return { url, log: () => log, get: (path, options) => send(url, path, options) };
  }

  return { at: (path) => join(cwd, path), webui, start, serve };
}

function send(url, path, { body, ...options } = {}) {
  return new Promise((resolve, reject) => {
    const outgoing = request(url, { path, agent: false, ...options }, async (response) => {
      const text = Buffer.concat(await response.toArray()).toString();
      resolve({ status: response.statusCode, headers: response.headers, text });
    });
    outgoing.on('error', reject).end(body);
  });
}
