// Calls helpers for the engine, in a render that has no tracer.
import { ArgumentReader } from '../pack/arguments.js';
import type { Call, Plan } from '../pack/plan.js';
import type { Tape } from '../pack/tape.js';
import { SLOT } from '../wire.js';
import type { References } from './references.js';

/** The named arguments become one object, which goes last. */
function argumentsFor({ names }: Call, values: unknown[]): unknown[] {
  if (names.length === 0) return values;
  const named = values.splice(-names.length);
  return [...values, Object.fromEntries(names.map((name, index) => [name, named[index]]))];
}

/** Makes each call in the engine's list, and packs the results, or what was thrown, into the first slots of a tape. */
export function answerCalls(list: readonly unknown[], plan: Plan, context: unknown, references: References): Tape {
  const calls: [Call, unknown[]][] = [];
  for (const reader = new ArgumentReader(list); !reader.isAtEnd; ) {
    const call = plan.call(reader.number());
    const values = [];
    for (let count = reader.number(); count > 0; count--) values.push(reader.value(references));
    calls.push([call, argumentsFor(call, values)]);
  }
  const tape = references.newTape();
  tape.reserve((calls.length - 1) * SLOT);
  for (const [index, [{ helper, result }, values]] of calls.entries()) {
    try {
      result.pack(tape, Reflect.apply(helper, context, values), index * SLOT, 0);
    } catch (error) {
      tape.putThrown(index * SLOT, error);
    }
  }
  return tape;
}
