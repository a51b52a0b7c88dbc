// What a command declares about itself. Its help and its usage errors both come from this.
import type { Arguments } from './arguments.js';
import type { Reporter } from './reporter.js';

/** One flag. Once released, it is kept. */
export interface Flag {
  about: string;
  /** What to call its value in the help, or the words that it may be. A switch has none. */
  value?: string | readonly string[];
  /** Whether it may be given several times. */
  repeats?: true;
}

/** By name, without the dashes in front. */
export type Flags = Readonly<Record<string, Flag>>;

/** One of the commands of `webui`. */
export interface Command {
  name: string;
  /** What follows its name in the help. */
  usage: string;
  about: string;
  flags: Flags;
  examples: string[];
  /** Whether its result goes to standard output, where diagnostics then cannot. */
  ownsOutput?: true;
  /** Whether the process goes on after `run` has succeeded. */
  keepsRunning?: true;
  run(given: Arguments, reporter: Reporter): Promise<void>;
}

/** The flags that every command has. */
export const generalFlags: Flags = {
  format: { value: ['text', 'json'], about: 'How to print diagnostics' },
  help: { about: 'Show this help' },
};
