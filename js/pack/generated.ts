// Generates a packer for each shape, so that the JIT sees every field at a place of its own.
//
// The code writes the same tape as `interpreted.ts`. Names enter it only as quoted literals.
import { readShadowed } from './fields.js';
import { packMember } from './interpreted.js';
import type { Member, Packer, Shape } from './plan.js';
import { openRecord, packExtras } from './records.js';
import { HEAD, LONG_TEXT, MOST_DEPTH, MOST_WORDS, SLOT } from './tape.js';

/** A JIT does not optimise a longer function. */
const MOST_MEMBERS = 128;

const runtime = { openRecord, packExtras, packMember, readShadowed, objectPrototype: Object.prototype };

let mayGenerate = true;

function memberCode(member: Member, index: number): string {
  const at = `record + ${index * SLOT}`;
  if (!('field' in member)) {
    return `
      tape.text = text;
      packMember(tape, object, shape.members[${index}], ${at}, depth);
      ({ text, words } = tape);`;
  }
  const name = JSON.stringify(member.field);
  return `
    try {
      const value = ${name} in objectPrototype ? readShadowed(object, ${name}) : object[${name}];
      if (typeof value === 'string' && value.length <= ${LONG_TEXT}) {
        words[${at}] = value.length * 2 + 1;
        words[${at} + 1] = text.length;
        text += value;
      } else if (typeof value === 'number') {
        tape.putNumber(${at}, value);
        words = tape.words;
      } else if (typeof value === 'boolean') {
        words[${at}] = value ? ${HEAD.true} : ${HEAD.false};
        words[${at} + 1] = 0;
      } else {
        tape.text = text;
        shape${member.shape.id}.pack(tape, value, ${at}, depth + 1);
        ({ text, words } = tape);
      }
    } catch (error) {
      tape.putThrown(${at}, error);
      words = tape.words;
    }`;
}

function packerCode(shape: Shape): string {
  const children = new Set(shape.members.map((member) => member.shape.id));
  return `
    const { ${Object.keys(runtime).join(', ')} } = runtime;
    ${[...children].map((id) => `const shape${id} = shapes[${id}];`).join('\n')}
    return function pack(tape, object, at, depth) {
      let record = -1;
      try {
        if (typeof object === 'object' && object !== null && typeof object.then !== 'function'
          && !Array.isArray(object) && depth <= ${MOST_DEPTH} && tape.top <= ${MOST_WORDS}) {
          record = tape.reserve(${shape.size}) + ${shape.before};
          tape.put(at, ${HEAD.object}, record);
        }
      } catch (error) {
        return tape.putThrown(at, error);
      }
      if (record < 0) record = openRecord(tape, object, shape, at, depth);
      if (record < 0) return;
      let { text, words } = tape;
      ${shape.members.map(memberCode).join('')}
      tape.text = text;
      ${shape.before > 0 ? 'packExtras(tape, object, shape, record, depth);' : ''}
    };`;
}

function generate(shape: Shape, shapes: Shape[]): Packer | undefined {
  try {
    return new Function('runtime', 'shape', 'shapes', `'use strict';${packerCode(shape)}`)(runtime, shape, shapes);
  } catch (error) {
    if (!(error instanceof EvalError)) throw error;
    mayGenerate = false;
    return undefined;
  }
}

/** Makes each shape with members generate its packer when it is first used. */
export function generatePackers(shapes: Shape[]): void {
  for (const shape of shapes) {
    if (shape.members.length === 0 || shape.members.length > MOST_MEMBERS) continue;
    const interpreted = shape.pack;
    const first: Packer = (tape, value, at, depth) => {
      if (shape.pack === first) shape.pack = (mayGenerate && generate(shape, shapes)) || interpreted;
      shape.pack(tape, value, at, depth);
    };
    shape.pack = first;
  }
}
