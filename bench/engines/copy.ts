// The floor: copying the finished page once, into fresh memory.

import { Buffer } from 'node:buffer';
import type { Input, Prepare } from '../engine.ts';

function copy({ output }: Input): Uint8Array {
  const bytes = Buffer.allocUnsafe(output.length);
  bytes.set(output);
  return bytes;
}

/** Every page is copied alike. */
export const prepare: Prepare = () => copy;
