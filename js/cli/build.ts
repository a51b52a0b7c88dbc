// `webui build`: compiles a folder, and writes the protocol and its CSS files.
import { join } from 'node:path';
import process from 'node:process';
import { build } from '../build.js';
import { UsageError } from './arguments.js';
import type { Command } from './command.js';
import { buildFlags, buildOptionsOf, describeBuild } from './project.js';

/** Holds a first signal back until `work` is done, so that it cannot fall between the renaming of two files. */
async function uninterrupted<Result>(work: () => Promise<Result>): Promise<Result> {
  const holders = Object.entries({ SIGINT: 130, SIGTERM: 143 }).map(([signal, status]) => {
    const hold = () => {
      process.exitCode = status;
    };
    process.once(signal, hold);
    return () => process.off(signal, hold);
  });
  try {
    return await work();
  } finally {
    for (const release of holders) release();
  }
}

/** The command. */
export const buildCommand: Command = {
  name: 'build',
  usage: '[app] --out DIR',
  about: 'Compile a folder of templates to protocol.bin and CSS files',
  flags: { out: { value: 'DIR', about: 'Where to write' }, ...buildFlags },
  examples: [
    'webui build views --out dist',
    'webui build views --out dist --entry "pages/*.html" --css-file-name "[name]-[hash].[ext]"',
  ],
  async run(given, reporter) {
    const outDir = given.one('out');
    if (outDir === undefined) {
      throw new UsageError('`webui build` needs `--out`', 'add `--out dist`, or use `webui check` to write nothing');
    }
    const options = { ...(await buildOptionsOf(given, reporter)), outDir };
    const { warnings, stats, cssFiles } = await uninterrupted(() => build(options));
    const files = ['protocol.bin', ...Object.keys(cssFiles)].map((name) => join(outDir, name));
    reporter.report(warnings, `Built ${describeBuild(stats)} into ${outDir}`, { files });
  },
};
