// `webui render`: writes one page to standard output.
import process from 'node:process';
import type { PluginName } from '../../index.js';
import { problem } from '../error.js';
import { render } from '../render.js';
import { matchRoute } from '../routing.js';
import type { Command } from './command.js';
import { print } from './output.js';
import { buildFlags, openProtocol } from './project.js';
import { blameState, readState, renderOptionsOf, stateFlags } from './state.js';

const write = (chunk: Uint8Array) => print(process.stdout, chunk);

/** The command. */
export const renderCommand: Command = {
  name: 'render',
  usage: '[app or protocol.bin]',
  about: 'Write the HTML of a page to standard output',
  ownsOutput: true,
  flags: {
    state: { value: 'FILE', about: 'A JSON file, or - for standard input' },
    path: { value: 'PATH', about: 'The path and query that select the route; / by default' },
    fragment: { value: 'NAME', about: 'Write only the boundary of this name' },
    ...stateFlags,
    ...buildFlags,
    entry: { value: 'FILE', about: 'The page; index.html, or the only one, by default' },
  },
  examples: [
    'webui render views --state state.json',
    'webui render dist/protocol.bin --state - --path /users/7 < state.json',
  ],
  async run(given, reporter) {
    const { protocol, warnings } = await openProtocol(given, reporter);
    reporter.report(warnings);
    const file = given.one('state');
    const state = file === undefined ? undefined : await readState(file);
    const requestPath = given.one('path') ?? '/';
    // A build has already matched the name, which may be a glob or in another letter case.
    const entry = reporter.appDir === undefined ? given.one('entry') : undefined;
    if (!matchRoute(protocol, requestPath, { entry })) {
      throw problem('no-route', `no route matches \`${requestPath}\``, 'give the path of a route, with --path');
    }
    const plugin = given.one('plugin') as PluginName | undefined;
    const options = { ...renderOptionsOf(given), entry, plugin, requestPath, fragment: given.one('fragment') };
    await render(protocol, state, write, { ...options, order: 'document' }).catch((error: unknown) => {
      throw blameState(error, file);
    });
  },
};
