// Runs a property over many seeds. SEEDS=5000 runs more cases, and SEED=17 repeats one.

import { seeded } from '../../support/seeded.js';

function randomFrom(seed) {
  const random = seeded(seed);
  const list = (least, most, make) => Array.from({ length: least + random.below(most - least + 1) }, make);
  return { ...random, list };
}

/** Runs `check` once for each seed, and puts the seed in the message of a failure. */
export async function forSeeds(count, check) {
  const { SEED, SEEDS } = process.env;
  const seeds = SEED ? [Number(SEED)] : Array.from({ length: Number(SEEDS ?? count) }, (_, index) => index + 1);
  for (const seed of seeds) {
    try {
      await check(randomFrom(seed));
    } catch (cause) {
      throw new Error(`Fails with SEED=${seed}: ${cause?.message ?? cause}`, { cause });
    }
  }
}
