// The answers that a render is waiting for.
import { guardTop } from '../pack/guard.js';
import type { Job } from './job.js';
import { jsonOf } from './json-state.js';
import { type Later, packThrown } from './references.js';

/** One answer on its way. */
export interface Wait {
  /** Whether there is something to answer with. */
  isReady(): boolean;
  /** Whether waiting could bring no more. */
  isComplete(): boolean;
  answer(): void;
}

/** Begins to wait. `onProgress` is called whenever the wait may have become ready or complete. */
export function beginWait(job: Job, request: number, later: Later, onProgress: () => void): Wait {
  if (later.kind === 'rows') {
    const { cursor } = later;
    cursor.pull(onProgress);
    return {
      isReady: () => cursor.isReady,
      isComplete: () => cursor.isFull,
      answer: () => job.answer(request, job.references.slice(cursor)),
    };
  }

  const { resume } = later;
  let answer: (() => void) | undefined;
  const settle = (how: () => void) => {
    answer = resume ? () => job.answer(request, resume()) : how;
    onProgress();
  };
  job.references.thenables.start(later.promise).then(
    (value) => settle(() => answerWith(job, request, value, later)),
    (error) => settle(() => job.answer(request, packThrown(error))),
  );
  const isSettled = () => answer !== undefined;
  return { isReady: isSettled, isComplete: isSettled, answer: () => answer?.() };
}

function answerWith(job: Job, request: number, value: unknown, later: Later): void {
  const isState = later.kind === 'promise' && later.promise === job.state;
  const json = isState ? jsonOf(value) : undefined;
  if (isState) guardTop(value);
  if (json) job.answerJson(request, json);
  else job.answer(request, job.references.pack(value, later.shape));
}
