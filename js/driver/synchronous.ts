// Runs a render to its end without waiting for anything.
import { problem } from '../error.js';
import { STATUS } from '../wire.js';
import { type Job, type Mode, WHOLE_OUTPUT_BYTES } from './job.js';
import type { Later } from './references.js';

const PIECE_BYTES = 16384;

const modeFor = (whole: Mode['whole']): Mode => ({ whole, wholeBytes: 0, mayWait: false, mayReorder: false });

/** The modes for a page that is taken with `endAsBuffer`, with `endAsString`, and in pieces. */
export const TO_BUFFER = modeFor('buffer');
export const TO_STRING = modeFor('string');
export const TO_PIECES = modeFor(undefined);

/** Leaves the whole page in the job, or gives it to `onPiece` as it comes. A failure ends the job. */
export function runSynchronously(job: Job, mode: Mode, onPiece?: (piece: Buffer) => void): void {
  const enough = onPiece ? PIECE_BYTES : WHOLE_OUTPUT_BYTES + 1;
  try {
    job.start(mode, enough);
    for (;;) {
      if (onPiece && job.ready > 0) onPiece(job.take(job.ready));
      if (job.kind === STATUS.done) return;
      job.checkWhole();
      const later = job.kind === STATUS.asking ? job.reply() : undefined;
      if (later) throw needsAsync(job, later);
      job.step(enough);
    }
  } catch (error) {
    job.end();
    throw error;
  }
}

/** This is the caller's mistake and not the data's, so no catch absorbs it. */
function needsAsync(job: Job, later: Later): Error {
  const { expression, location } = job.place();
  const path = job.program.plan.pathTo(later.shape) ?? expression;
  const fault = later.kind === 'rows' ? 'is an async iterable' : 'is or holds a promise';
  const message = `\`${expression}\` cannot be rendered synchronously, because \`${path}\` ${fault}`;
  return problem('needs-async', message, 'use `await render(…)`, or await the value first', location);
}
