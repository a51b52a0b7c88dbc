// `webui serve`: the development server.
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { createServer } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import { resolve } from 'node:path';
import { Source } from '../adapters/source.js';
import type { Outcome } from '../adapters/watch.js';
import { problem } from '../error.js';
import { UsageError } from './arguments.js';
import type { Command } from './command.js';
import { buildFlags, buildOptionsOf, describeBuild } from './project.js';
import { hostFilter } from './serve/hosts.js';
import { LiveReload } from './serve/live-reload.js';
import { requestListener } from './serve/requests.js';
import { readState, renderOptionsOf, stateFlags } from './state.js';

function checkFolder(folder: string): void {
  if (statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return;
  throw problem('io', `\`${folder}\` is not a folder`, 'give --servedir the folder of your scripts and images');
}

function listenError({ code, message }: NodeJS.ErrnoException, host: string, port: number): Error {
  if (code !== 'EADDRINUSE') return problem('io', `cannot listen on ${host}: ${message}`, 'check --host and --port');
  return problem('io', `port ${port} is in use`, 'choose another with --port, or any free one with --port 0');
}

/** The command. */
export const serveCommand: Command = {
  name: 'serve',
  usage: '[app]',
  about: 'Serve a folder of templates while you work on it',
  keepsRunning: true,
  flags: {
    state: { value: 'FILE', about: 'A JSON file of the state' },
    watch: { about: 'Rebuild and reload the page when a file changes' },
    servedir: { value: 'DIR', about: 'A folder of scripts, images and other files to serve as they are' },
    'api-port': { value: 'N', about: "The local port of an API that gives each page's state, and answers /api/" },
    port: { value: 'N', about: 'The port; 3000 by default, and 0 for any free one' },
    host: { value: 'ADDRESS', about: 'The address to listen on; 127.0.0.1 by default' },
    'allow-host': { value: 'NAME', repeats: true, about: 'A host name to answer to, besides those of loopback' },
    ...stateFlags,
    ...buildFlags,
  },
  examples: ['webui serve views --state state.json --watch', 'webui serve views --api-port 4000 --servedir public'],
  async run(given, reporter) {
    const [port = 3000, apiPort] = [given.port('port', 0), given.port('api-port', 1)];
    const [stateFile, servedir, host = '127.0.0.1'] = ['state', 'servedir', 'host'].map((name) => given.one(name));
    if (stateFile === '-') throw new UsageError('`webui serve` cannot read standard input', 'give --state a file');
    if (port === apiPort) throw new UsageError(`the server and the API both have port ${port}`, 'change --port');
    if (stateFile !== undefined) await readState(stateFile);
    if (servedir !== undefined) checkFolder(servedir);

    const build = await buildOptionsOf(given, reporter);
    const live = given.has('watch') ? new LiveReload() : undefined;
    const onBuild = (outcome: Outcome) => {
      if ('error' in outcome) reporter.failure(outcome.error);
      else reporter.report(outcome.result.warnings, `Built ${describeBuild(outcome.result.stats)}`);
      live?.announce(outcome);
    };
    const alsoWatch = [stateFile, servedir].flatMap((path) => (path === undefined ? [] : [resolve(path)]));
    const source = new Source({ build, watch: live !== undefined, alsoWatch, onBuild });

    const allowsHost = hostFilter(given.one('host'), given.all('allow-host') ?? []);
    const options = renderOptionsOf(given);
    const server = createServer(
      requestListener({ source, options, stateFile, servedir, apiPort, live, allowsHost, reporter }),
    );
    await once(server.listen(port, host), 'listening').catch((error) => {
      source.close();
      throw listenError(error, host, port);
    });
    const url = `http://${isIPv6(host) ? `[${host}]` : host}:${(server.address() as AddressInfo).port}/`;
    reporter.report([], `Serving ${url}`, { url });
  },
};
