// Packs a value by walking its shape.
import { generate } from '../generate.js';
import { shortcuts } from '../shortcuts.js';
import { LONG_TEXT, SLOT } from '../wire.js';
import { type Fields, readField } from './fields.js';
import type { Shape } from './plan.js';
import { openRecord, packExtras } from './records.js';
import { asString, type Tape } from './tape.js';

/** Writes the members of an object into its record. `depth` is that of the members. */
export type MemberPacker = (tape: Tape, object: Fields, record: number, depth: number) => void;

/** A JIT does not optimise a function for more members. */
const MOST_GENERATED_MEMBERS = 128;

/** Writes a value into the slot `at`. `depth` counts the records above it on this tape. */
export function packShape(tape: Tape, value: unknown, shape: Shape, at: number, depth: number): void {
  const record = openRecord(tape, value, shape, at, depth);
  if (record < 0) return;
  const object = value as Fields;
  const known = tape.members?.get(object);
  const direct = known === undefined && shortcuts.packers && !shape.isShadowedOn(tape) ? shape.packer : undefined;
  if (direct) direct(tape, object, record, depth + 1);
  else packMembers(tape, object, known, shape, record, depth + 1);
  if (shape.before > 0) packExtras(tape, object, shape, record, depth);
}

/** `known` has the members that a tracer has read already. */
function packMembers(
  tape: Tape,
  object: Fields,
  known: Map<string, unknown> | undefined,
  shape: Shape,
  record: number,
  depth: number,
): void {
  let slot = record;
  for (const { name, shape: inner } of shape.members) {
    try {
      packMember(tape, known?.has(name) ? known.get(name) : readField(object, name), inner, slot, depth);
    } catch (error) {
      tape.putThrown(slot, error);
    }
    slot += SLOT;
  }
}

function packMember(tape: Tape, member: unknown, shape: Shape, at: number, depth: number): void {
  if (typeof member === 'string' && asString(member).length <= LONG_TEXT) tape.putText(at, member);
  else if (typeof member === 'number' || typeof member === 'boolean') tape.putScalar(at, member);
  else packShape(tape, member, shape, at, depth);
}

/** As `packMembers`, with each name written out, so that the JIT sees every read at a place of its own. */
export function generatePacker({ members }: Shape): MemberPacker | undefined {
  if (members.length === 0 || members.length > MOST_GENERATED_MEMBERS) return undefined;
  const statements = members.map(({ name }, index) => {
    const at = `record + ${index * SLOT}`;
    return `try {
      packMember(tape, object[${JSON.stringify(name)}], shapes[${index}], ${at}, depth);
    } catch (error) {
      tape.putThrown(${at}, error);
    }`;
  });
  const shapes = members.map(({ shape }) => shape);
  return generate(`return (tape, object, record, depth) => { ${statements.join('\n')} };`, { packMember, shapes });
}
