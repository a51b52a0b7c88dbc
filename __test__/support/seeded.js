// Random choices that repeat for a seed, so that a failing property test can be run again.
import { createHash } from 'node:crypto';

export function seeded(seed) {
  let draws = 0;
  const below = (bound) => createHash('sha256').update(`${seed}:${draws++}`).digest().readUInt32LE() % bound;
  return {
    below,
    oneIn: (odds) => below(odds) === 0,
    pick: (choices) => choices[below(choices.length)],
    shuffled(items) {
      const rest = [...items];
      return items.map(() => rest.splice(below(rest.length), 1)[0]);
    },
  };
}
