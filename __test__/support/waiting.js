// Orders the events of a test. Clocks here only turn a hang into a failure; none measures speed.
import { setTimeout as sleep } from 'node:timers/promises';

const patienceMs = 10_000;

/** A promise with its `resolve` and `reject`. */
export function deferred() {
  const result = {};
  result.promise = new Promise((resolve, reject) => Object.assign(result, { resolve, reject }));
  return result;
}

/** A promise that never settles. */
export const never = () => new Promise(() => {});

/** Lets the event loop go round. */
export async function turns(count = 1) {
  for (let turn = 0; turn < count; turn++) await new Promise((resolve) => setImmediate(resolve));
}

/** A promise that is still pending after the few turns of the event loop that a render waits in silence. */
export const later = (value) => turns(5).then(() => value);

/** Like `later`, but it rejects. */
export const failLater = (error) => turns(5).then(() => Promise.reject(error));

/** Resolves once `condition()` holds. */
export async function until(condition) {
  const deadline = Date.now() + patienceMs;
  while (!condition()) {
    if (Date.now() > deadline) throw new Error(`this never came true: ${condition}`);
    await sleep(1);
  }
}

/** Resolves with `read()` once it has stopped changing, to show how far something goes when left alone. */
export async function untilStill(read) {
  let previous;
  let current = read();
  do {
    previous = current;
    await sleep(40);
    current = read();
  } while (current !== previous);
  return current;
}

/** Settles as `promise` does, or rejects if it hangs. */
export function withoutHanging(promise) {
  let timer;
  const hang = new Promise((_, reject) => {
    timer = setTimeout(() => reject(new Error('the promise never settled')), patienceMs);
  });
  return Promise.race([promise, hang]).finally(() => clearTimeout(timer));
}

/** Resolves with what `promise` rejects with, so that a test can compare it by identity. */
export function rejectionOf(promise) {
  const rejection = promise.then(
    () => Promise.reject(new Error('the promise resolved, but should have rejected')),
    (reason) => reason,
  );
  return withoutHanging(rejection);
}

/** Runs `scenario`, and resolves with the reasons of the rejections that went unhandled meanwhile. */
export async function unhandledRejectionsOf(scenario) {
  const reasons = [];
  const record = (reason) => reasons.push(reason);
  process.on('unhandledRejection', record);
  try {
    await scenario();
    await turns(3);
  } finally {
    process.off('unhandledRejection', record);
  }
  return reasons;
}
