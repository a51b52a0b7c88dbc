// Runs a render to its end without waiting for anything.
import { problem } from '../error.js';
import { Tape } from '../pack/tape.js';
import { type Job, WHOLE_OUTPUT_BYTES } from './job.js';
import type { Later } from './references.js';
import { KIND } from './status.js';

const PIECE_BYTES = 16384;

/** Leaves the whole page in the job, or gives it to `onPiece` as it comes. A failure ends the job. */
export function runSynchronously(job: Job, flags = 0, onPiece?: (piece: Buffer) => void): void {
  const enough = onPiece ? PIECE_BYTES : WHOLE_OUTPUT_BYTES + 1;
  try {
    job.start(flags, enough);
    for (;;) {
      if (onPiece && job.ready > 0) onPiece(job.take(job.ready));
      if (job.kind === KIND.done) return;
      job.checkWhole();
      if (job.kind === KIND.asking) answer(job);
      job.step(enough);
    }
  } catch (error) {
    job.end();
    throw error;
  }
}

function answer(job: Job): void {
  const question = job.question();
  const answer = job.references.answer(question);
  if (!(answer instanceof Tape)) throw needsAsync(job, answer);
  job.answer(question.request, answer);
}

/** This is the caller's mistake and not the data's, so no catch absorbs it. */
function needsAsync(job: Job, later: Later): Error {
  const { expression, location } = job.place();
  const path = job.program.plan.pathTo(later.shape) ?? expression;
  const fault = later.kind === 'rows' ? 'is an async iterable' : 'is or holds a promise';
  const message = `\`${expression}\` cannot be rendered synchronously, because \`${path}\` ${fault}`;
  return problem('needs-async', message, 'use `await render(…)`, or await the value first', location);
}
