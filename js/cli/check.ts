// `webui check`: compiles a folder, for its diagnostics alone.
import { build } from '../build.js';
import type { Command } from './command.js';
import { buildFlags, buildOptionsOf, describeBuild } from './project.js';

/** The command. */
export const checkCommand: Command = {
  name: 'check',
  usage: '[app]',
  about: 'Report the problems in a folder of templates, and write nothing',
  flags: buildFlags,
  examples: ['webui check views', 'webui check views --plugin fast-v3 --format json'],
  async run(given, reporter) {
    const { warnings, stats } = await build(await buildOptionsOf(given, reporter));
    reporter.report(warnings, `No errors in ${describeBuild(stats)}`);
  },
};
