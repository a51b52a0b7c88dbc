// What a tracer has read of the state, for whatever reads the same again: the browser's state, or a called template.
//
// A getter may give a new promise each time, and a cursor gives its rows once. Both readers must see the same ones.
import { type Fields, readField } from '../pack/fields.js';
import type { Claim } from '../pack/iterators.js';
import type { Members } from '../pack/tape.js';
import { KeptRows } from './kept-rows.js';

/** The reads of one render. */
export class SharedReads {
  readonly members: Members = new WeakMap();
  /** About how many bytes the kept rows stand for. */
  keptBytes = 0;
  readonly #lists = new Map<object, KeptRows>();

  #membersOf(owner: object): Map<string, unknown> {
    let members = this.members.get(owner);
    if (!members) {
      members = new Map();
      this.members.set(owner, members);
    }
    return members;
  }

  remember(owner: object, name: string, value: unknown): void {
    this.#membersOf(owner).set(name, value);
  }

  /** Reads a member, unless it has been read already. */
  read(owner: Fields, name: string): unknown {
    const members = this.#membersOf(owner);
    if (!members.has(name)) members.set(name, readField(owner, name));
    return members.get(name);
  }

  /** What to loop over in the place of a list, so that its rows are kept. */
  keepRows(list: Fields, claim: Claim): Fields {
    const kept = this.#lists.get(list) ?? new KeptRows(list, claim);
    this.#lists.set(list, kept);
    return kept.replay;
  }

  /** A list as the browser's state gets it. Unless that `waits`, it has only the rows that the output has read. */
  forBrowser(list: object, waits: boolean): object {
    const kept = this.#lists.get(list);
    if (!kept) return list;
    if (waits) return kept.replay;
    return kept.isComplete || kept.rows.length > 0 ? kept.rows : list;
  }

  close(): void {
    for (const kept of this.#lists.values()) kept.close();
  }
}
