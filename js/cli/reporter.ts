// Prints diagnostics, for a person or for a program.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';
import type { Diagnostic } from '../../index.js';
import { formatDiagnostic, placeOf, WebUIError } from '../error.js';
import { print } from './output.js';

/** A diagnostic of the package, or what a helper threw. */
export type Problem = Omit<Diagnostic, 'code'> & { code: Diagnostic['code'] | 'exception' };

/** The problems in anything that was thrown. */
export function problemsOf(error: unknown): Problem[] {
  if (error instanceof WebUIError) return error.diagnostics;
  const frame = error instanceof Error ? /^\s+(at .*)/m.exec(error.stack ?? '')?.[1] : undefined;
  const help = frame ? `it was thrown ${frame}` : 'look for it in your helpers';
  return [{ severity: 'error', code: 'exception', message: String(error), ...placeOf(error), help }];
}

/** The fault of an exception is in the helper, so that place comes before the template's. */
function formatProblem(problem: Problem): string {
  const { file, line, column, ...unplaced } = problem;
  if (problem.code !== 'exception' || file === undefined) return formatDiagnostic(problem as Diagnostic);
  const help = `${problem.help}, called from ${file}:${line}:${column}`;
  return formatDiagnostic({ ...unplaced, help } as Diagnostic);
}

function hasColour(): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? FORCE_COLOR !== '0' : process.stderr.isTTY === true && TERM !== 'dumb';
}

/** Text from a file must not steer the terminal. */
const printable = (text: string) => text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');

function coloured(text: string, severity: Problem['severity']): string {
  const paint = (code: number) => (part: string) => `\x1b[1;${code}m${part}\x1b[0m`;
  const own = paint(severity === 'error' ? 31 : 33);
  return text
    .replace(/(?<=^ *\| \s*)\^+$/gm, own)
    .replace(/^( -->|[ \d]+\||help:)/gm, paint(36))
    .replace(/^\w+\[[\w-]+\]/, own);
}

/** Where a command says how it went. */
export class Reporter {
  /** The app folder, from which a diagnostic's file is counted. */
  appDir: string | undefined;
  readonly #isJson: boolean;
  readonly #ownsOutput: boolean;

  constructor(isJson: boolean, ownsOutput: boolean) {
    this.#isJson = isJson;
    this.#ownsOutput = ownsOutput;
  }

  /** Prints problems, and then a line about the outcome. As JSON that is one line, which has `details` instead. */
  report(problems: Problem[], summary?: string, details: object = {}): void {
    const located = problems.map((problem) => this.#located(problem));
    if (this.#isJson) {
      if (this.#ownsOutput && located.length === 0) return;
      const stream = this.#ownsOutput ? process.stderr : process.stdout;
      print(stream, `${JSON.stringify({ diagnostics: located, ...details })}\n`);
      return;
    }
    const texts = located.map((problem) => {
      const text = printable(formatProblem(problem));
      return hasColour() ? coloured(text, problem.severity) : text;
    });
    if (texts.length > 0) print(process.stderr, `${texts.join('\n\n')}\n`);
    if (summary !== undefined) print(process.stdout, `${printable(summary)}\n`);
  }

  failure(error: unknown): void {
    this.report(problemsOf(error));
  }

  /** An editor can open only a path from the working directory. */
  #located(problem: Problem): Problem {
    if (problem.file === undefined || this.appDir === undefined || problem.code === 'invalid-state') return problem;
    const file = join(this.appDir, problem.file);
    return existsSync(file) ? { ...problem, file } : problem;
  }
}
