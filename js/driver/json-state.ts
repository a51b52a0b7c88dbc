// Tells a state that is JSON text from one that is an object.
import { Buffer } from 'node:buffer';
import { isUint8Array } from 'node:util/types';
import type { Program } from '../app.js';
import { callAddon, kindOf, problem } from '../error.js';
import { mayHaveBigIntegers } from '../pack/exact-json.js';
import { isObject } from '../pack/fields.js';

/** The JSON text of a state, or `undefined` for an object. Anything else is an error. */
export function jsonOf(state: unknown): Uint8Array | undefined {
  if (typeof state === 'string') return Buffer.from(state.isWellFormed() ? state : escapeSurrogates(state));
  if (ArrayBuffer.isView(state) && isUint8Array(state)) return state;
  if (isObject(state) || state === undefined || state === null) return undefined;
  throw problem('invalid-state', `the state is ${kindOf(state)}`, 'give an object, or JSON text of one');
}

/** UTF-8 cannot hold a lone surrogate, but JSON can spell one. */
function escapeSurrogates(json: string): string {
  return json.replace(/\p{Surrogate}/gu, (unit) => `\\u${unit.charCodeAt(0).toString(16)}`);
}

/** Longer JSON is parsed by the engine, which can do that on the thread pool. */
const MOST_BYTES_TO_PARSE = 256 << 10;

/**
 * The value of JSON state, if a tracer is the quicker way to render it. That is so for a program that calls helpers.
 * JSON that may have big integers is left to the engine, which gives a helper those inside an object as numbers.
 */
export function parseForTracer(json: Uint8Array, { plan, native, tracer }: Program): object | undefined {
  if (!plan.callsHelpers || json.length > MOST_BYTES_TO_PARSE || !tracer()) return undefined;
  const text = callAddon(() => native.stateText(json));
  return mayHaveBigIntegers(text) ? undefined : JSON.parse(text);
}
