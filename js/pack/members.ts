// Packs a value by walking its shape.
import { LONG_TEXT, SLOT } from '../wire.js';
import { type Fields, readField } from './fields.js';
import type { Shape } from './plan.js';
import { openRecord, packExtras } from './records.js';
import { asString, type Tape } from './tape.js';

/** Writes a value into the slot `at`. `depth` counts the records above it on this tape. */
export function packShape(tape: Tape, value: unknown, shape: Shape, at: number, depth: number): void {
  const record = openRecord(tape, value, shape, at, depth);
  if (record < 0) return;
  const object = value as Fields;
  const known = tape.members?.get(object);
  const isDirect = known === undefined && !shape.isShadowedOn(tape);
  let slot = record;
  for (const { name, shape: inner } of shape.members) {
    try {
      const member = isDirect ? object[name] : known?.has(name) ? known.get(name) : readField(object, name);
      if (typeof member === 'string' && asString(member).length <= LONG_TEXT) tape.putText(slot, member);
      else if (typeof member === 'number' || typeof member === 'boolean') tape.putScalar(slot, member);
      else packShape(tape, member, inner, slot, depth + 1);
    } catch (error) {
      tape.putThrown(slot, error);
    }
    slot += SLOT;
  }
  if (shape.before > 0) packExtras(tape, object, shape, record, depth);
}
