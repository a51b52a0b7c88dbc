// The one error type.
import type { Diagnostic, ErrorCode } from '../index.js';

/** A diagnostic as rustc would print it. */
export function formatDiagnostic({ severity, code, message, help, file, line, column, excerpt }: Diagnostic): string {
  const lines = [`${severity}[${code}]: ${message}`];
  if (file !== undefined) lines.push(` --> ${file}:${line}:${column}`);
  if (excerpt !== undefined) lines.push(excerpt);
  return [...lines, `help: ${help}`].join('\n');
}

/** What this package throws. */
export class WebUIError extends Error {
  declare readonly code: ErrorCode;
  declare readonly help: string;
  declare readonly file?: string;
  declare readonly line?: number;
  declare readonly column?: number;
  declare readonly diagnostics: Diagnostic[];

  constructor(diagnostics: readonly [Diagnostic, ...Diagnostic[]], options?: { cause?: unknown }) {
    const [{ code, message, help, file, line, column }] = diagnostics;
    super(message, options);
    Object.assign(this, { code, help });
    // Bun gives every error the line and column of the script, which must not pass for a template's.
    for (const [name, value] of Object.entries({ file, line, column })) {
      Object.defineProperty(this, name, { value, enumerable: value !== undefined, configurable: true });
    }
    // The stack shows the report, so a logged error would only repeat the list.
    Object.defineProperty(this, 'diagnostics', { value: [...diagnostics] });
    const frames = this.stack?.split('\n').filter((frame) => frame.startsWith('    at ')) ?? [];
    this.stack = [`${this.name}: ${this.report}`, ...frames].join('\n');
  }

  get report(): string {
    return this.diagnostics.map(formatDiagnostic).join('\n\n');
  }

  static {
    Object.defineProperty(WebUIError.prototype, 'name', { value: 'WebUIError', writable: true, configurable: true });
  }
}

/** An error with one problem. */
export function problem(code: ErrorCode, message: string, help: string, place?: Partial<Diagnostic>): WebUIError {
  return new WebUIError([{ severity: 'error', code, message, help, ...place }]);
}

/** Throws what the addon threw, as a `WebUIError` unless it was a panic. */
export function rethrow(error: unknown): never {
  const isCoded = error instanceof Error && error.message.startsWith('[{"');
  throw isCoded ? new WebUIError(JSON.parse(error.message)) : error;
}

/** Calls the addon. */
export function callAddon<Result>(call: () => Result): Result {
  try {
    return call();
  } catch (error) {
    return rethrow(error);
  }
}

/** Names a value's kind for a message, without showing its content. */
export function kindOf(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (Array.isArray(value)) return 'an array';
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}
