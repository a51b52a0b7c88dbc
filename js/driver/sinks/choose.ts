// Tells the kinds of sink apart.
import type { Sink } from '../../../index.js';
import { isObject } from '../../pack/fields.js';
import { CallbackOutlet } from './callback.js';
import { NodeStreamOutlet } from './node-stream.js';
import type { Outlet } from './outlet.js';
import { WebStreamOutlet } from './web-stream.js';

/** Whether a value is a sink, and so not the options of a render. */
export function isSink(value: unknown): value is Sink {
  if (!isObject(value)) return typeof value === 'function';
  return typeof value.getWriter === 'function' || (typeof value.write === 'function' && typeof value.on === 'function');
}

/** The outlet for a sink. */
export function outletFor(sink: Sink): Outlet {
  if (typeof sink === 'function') return new CallbackOutlet(sink);
  return 'getWriter' in sink ? new WebStreamOutlet(sink) : new NodeStreamOutlet(sink);
}
