// The one error type.

import { isPromise } from 'node:util/types';
import type { Diagnostic, ErrorCode, ErrorPlace } from '../index.js';
import { parseUnpolluted, unpolluted } from './pollution.js';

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
      Object.defineProperty(this, name, unpolluted({ value, enumerable: value !== undefined, configurable: true }));
    }
    // The stack shows the report, so a logged error would only repeat the list.
    Object.defineProperty(this, 'diagnostics', unpolluted({ value: [...diagnostics] }));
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
  return new WebUIError([unpolluted({ severity: 'error', code, message, help, ...place })]);
}

/** Throws what the addon threw, as a `WebUIError` unless it was a panic. */
export function rethrow(error: unknown): never {
  const isCoded = error instanceof Error && error.message.startsWith('[{"');
  throw isCoded ? new WebUIError(parseUnpolluted(error.message)) : error;
}

/** Calls the addon. */
export function callAddon<Result>(call: () => Result): Result {
  try {
    return call();
  } catch (error) {
    return rethrow(error);
  }
}

const places = new WeakMap<object, ErrorPlace>();

/** Notes where in the templates the user's code threw an error, which itself stays as it is. */
export function notePlace(error: unknown, place: ErrorPlace): void {
  if (typeof error === 'object' && error !== null) places.set(error, place);
}

/** Where in the templates a render met an error of the user's code, if one did. */
export function placeOf(error: unknown): ErrorPlace | undefined {
  return typeof error === 'object' && error !== null ? places.get(error) : undefined;
}

/** A thrown value that can be asked what it is. A revoked proxy cannot, and Deno's streams end the process on one. */
export function inspectable(thrown: unknown): unknown {
  try {
    void (thrown instanceof Error);
    return thrown;
  } catch {
    return failureFrom(thrown);
  }
}

/** A thrown value as an `Error`. Node's streams and servers take anything else for success, or for a body. */
export function asError(thrown: unknown): Error {
  const reason = inspectable(thrown);
  return reason instanceof Error ? reason : failureFrom(reason);
}

function failureFrom(cause: unknown): Error {
  return new Error('the render failed', { cause });
}

/** Names a value's kind for a message, without showing its content. */
export function kindOf(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (Array.isArray(value)) return 'an array';
  if (isPromise(value)) return 'a promise';
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}
