// Reads the values that the engine hands to JavaScript. `src/question.rs` writes them, as one flat list.
import type { Kept } from '../addon.js';
import { ARGUMENT } from '../wire.js';

/** Reads a list from its start. */
export class ArgumentReader {
  readonly #list: readonly unknown[];
  #next = 0;

  constructor(list: readonly unknown[]) {
    this.#list = list;
  }

  get isAtEnd(): boolean {
    return this.#next === this.#list.length;
  }

  number(): number {
    return this.#list[this.#next++] as number;
  }

  /** `references` has the objects that JavaScript has kept. */
  value(references?: { get(kept: Kept): { value: unknown } }): unknown {
    const kind = this.number();
    const value = this.#list[this.#next++];
    if (kind === ARGUMENT.digits) return BigInt(value as string);
    if (kind === ARGUMENT.json) return JSON.parse(value as string);
    return kind === ARGUMENT.kept ? references?.get([value as number, this.number()]).value : value;
  }
}
