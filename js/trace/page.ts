// Makes the first trace of a render.
import { jsonOf } from '../driver/json-state.js';
import { lazily } from '../driver/thenables.js';
import { callAddon } from '../error.js';
import { parseExactly } from '../pack/exact-json.js';
import { isThenable } from '../pack/fields.js';
import { guardShape, guardTop } from '../pack/guard.js';
import { SLOT } from '../wire.js';
import { failed } from './pending.js';
import { type Owner, Run } from './run.js';
import { Trace } from './trace.js';
import type { Tracer } from './tracer.js';

const newTrace = (run: Run) => new Trace(run);

/** A promised state may turn out to be JSON text, which a tracer can read only as an object. */
function promisedObject({ program }: Owner, state: PromiseLike<unknown>): PromiseLike<unknown> {
  guardShape(state, program.plan.root);
  return lazily(async () => {
    const value = await state;
    const json = jsonOf(value);
    guardTop(value);
    return json ? parseExactly(callAddon(() => program.native.stateText(json))) : value;
  });
}

/** Traces a page as far as it can go now. */
export function tracePage(owner: Owner, tracer: Tracer, state: object, mayWait: boolean): Trace {
  const { plan, native, readsRequest } = owner.program;
  const run = new Run(owner, tracer, state, mayWait, newTrace);
  const trace = new Trace(run);
  let [source, admitted]: unknown[] = [state, state];
  try {
    if (isThenable(state)) {
      source = promisedObject(owner, state);
      admitted = run.admit(source, 0);
    }
  } catch (error) {
    admitted = failed(error);
  }
  if (plan.sendsState) trace.putDeferred(SLOT, { kind: 'value', value: source, shape: plan.root });
  // A template that is called reads the state only then, and may never be.
  if (plan.hasCalls) guardShape(state, plan.root);
  const locals = plan.hasCalls ? [0, admitted] : [admitted];
  if (readsRequest) {
    for (const value of native.requestValues(owner.options.requestPath ?? '/')) locals.push(value ?? undefined);
  }
  trace.follow(tracer.entry, locals);
  return trace;
}
