// Values that are not at hand: promises, failures, attributes that nothing has read yet, and what depends on those.
//
// A pending value is a function, which no other value in a tracer is. Calling it gives the value if it can be had now,
// and otherwise the function itself.
import type { Shape } from '../pack/plan.js';

/** Why a pending value cannot be had. */
export type Obstacle =
  | { kind: 'promise'; thenable: PromiseLike<unknown>; shape: Shape }
  /** `address` is the instruction that failed, if that is not the one that reads the value. */
  | { kind: 'failure'; error: unknown; address: number | undefined }
  /** The output will have removed it by the time that it reaches the value. */
  | { kind: 'order' };

/** A value that is not at hand. */
export interface Pending {
  (): unknown;
  /** What the last call met. */
  obstacle: Obstacle;
}

const BY_ORDER: Obstacle = { kind: 'order' };

/** Whether a value that a tracer holds is pending. */
export function isPending(value: unknown): value is Pending {
  return typeof value === 'function';
}

/** A value as far as it can be had now. */
export function force(value: unknown): unknown {
  return isPending(value) ? value() : value;
}

/** What `attempt` gives while it cannot go on. */
export const NOT_YET: unique symbol = Symbol('not yet');

/** A pending value that calls `attempt` until that gives a result, which may be pending in turn. */
export function pending(attempt: (self: Pending) => unknown, obstacle = BY_ORDER): Pending {
  let result: unknown = NOT_YET;
  const self = () => {
    if (result === NOT_YET) result = attempt(self);
    if (result === NOT_YET) return self;
    result = force(result);
    if (!isPending(result)) return result;
    self.obstacle = result.obstacle;
    return self;
  };
  self.obstacle = obstacle;
  return self;
}

/** A value that fails whatever reads it. */
export function failed(error: unknown, address?: number): Pending {
  return pending(() => NOT_YET, { kind: 'failure', error, address });
}

/** What `next` gives for the value of `source`, once that is at hand and something asks. `next` must not throw. */
export function after(source: unknown, next: (value: unknown) => unknown): Pending {
  return pending((self) => {
    const value = force(source);
    if (!isPending(value)) return next(value);
    self.obstacle = value.obstacle;
    return NOT_YET;
  });
}
