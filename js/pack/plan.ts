// The state plan: what a program can read, as a graph of shapes. `pack/plan.rs` writes it.

import type { Helper } from '../../index.js';
import { parseUnpolluted } from '../pollution.js';
import { EXTRA, SLOT } from '../wire.js';
import { generatePacker, type MemberPacker, packShape } from './members.js';
import type { Tape } from './tape.js';

/** One slot of a record. */
export interface Member {
  name: string;
  shape: Shape;
}

/** A place where a template calls a helper. */
export interface Call {
  helper: Helper;
  /** The names of the last arguments. */
  names: string[];
  result: Shape;
}

/** What is read from an object or an array. */
export class Shape {
  members: Member[] = [];
  /** The shape of its rows, if it is looped over. */
  rows: Shape | undefined;
  /** About how many bytes of static text a row writes. */
  readonly rowWeight: number;
  /** Whether the result of its `toJSON` is needed. */
  readonly plain: boolean;
  /** Whether it is needed whole: as JSON, or for a helper. */
  readonly whole: boolean;
  /** The words before its record, and those in all. */
  readonly before: number;
  readonly size: number;
  #fields: Map<string, Shape> | undefined;
  /** It is `null` if the shape can have none. */
  #packer: MemberPacker | null | undefined;
  #checkedTape = -1;
  #isShadowed = false;

  constructor(stored: StoredShape) {
    this.rowWeight = stored.rowWeight;
    this.plain = stored.plain;
    this.whole = stored.whole;
    if (stored.rows !== null) this.before = EXTRA.rows;
    else if (stored.whole) this.before = EXTRA.whole;
    else this.before = stored.plain ? EXTRA.plain : 0;
    this.size = this.before + stored.members.length * SLOT;
  }

  /** The shape of each field. */
  get fields(): ReadonlyMap<string, Shape> {
    this.#fields ??= new Map(this.members.map(({ name, shape }) => [name, shape]));
    return this.#fields;
  }

  /** Generated code that packs the members, which is made on first use. */
  get packer(): MemberPacker | null {
    if (this.#packer === undefined) this.#packer = generatePacker(this) ?? null;
    return this.#packer;
  }

  /** Writes a value into the slot `at`. `depth` counts the records above it on this tape. */
  pack(tape: Tape, value: unknown, at: number, depth: number): void {
    packShape(tape, value, this, at, depth);
  }

  /** Whether `Object.prototype` has the name of any member. It is checked once for each tape. */
  isShadowedOn({ serial }: Tape): boolean {
    if (this.#checkedTape !== serial) {
      this.#checkedTape = serial;
      this.#isShadowed = this.members.some(({ name }) => name in Object.prototype);
    }
    return this.#isShadowed;
  }
}

interface StoredShape {
  members: { name: string; shape: number }[];
  rows: number | null;
  rowWeight: number;
  plain: boolean;
  whole: boolean;
}

interface StoredPlan {
  shapes: StoredShape[];
  calls: { helper: number; names: string[]; result: number }[];
  sendsState: boolean;
  hasCalls: boolean;
}

/** The shape of a value of which nothing is read. */
const NO_SHAPE = new Shape({ members: [], rows: null, rowWeight: 0, plain: false, whole: false });

/** The shapes of one program. */
export class Plan {
  /** The shape of the state itself. */
  readonly root: Shape;
  /** Whether the program writes state for the browser. */
  readonly sendsState: boolean;
  /** Whether any template is called rather than written in place. */
  readonly hasCalls: boolean;
  /** Whether the program calls any of the user's helpers. */
  readonly callsHelpers: boolean;
  readonly #shapes: Shape[];
  readonly #calls: Call[];

  constructor(json: string, helpers: readonly Helper[]) {
    const { shapes, calls, sendsState, hasCalls } = parseUnpolluted<StoredPlan>(json);
    this.#shapes = shapes.map((shape) => new Shape(shape));
    this.root = this.shape(0);
    this.sendsState = sendsState;
    this.hasCalls = hasCalls;
    this.callsHelpers = calls.length > 0;
    for (const [id, { members, rows }] of shapes.entries()) {
      this.shape(id).rows = rows === null ? undefined : this.shape(rows);
      this.shape(id).members = members.map(({ name, shape }) => ({ name, shape: this.shape(shape) }));
    }
    this.#calls = calls.map(({ helper, names, result }) => ({
      helper: helpers[helper] as Helper,
      names,
      result: this.shape(result),
    }));
  }

  shape(id: number | undefined): Shape {
    return id === undefined ? NO_SHAPE : (this.#shapes[id] as Shape);
  }

  call(index: number): Call {
    return this.#calls[index] as Call;
  }

  /** The shortest path from the state to a value of this shape, for a message. */
  pathTo(wanted: Shape): string | undefined {
    const paths = new Map([[this.root, 'state']]);
    for (const [shape, path] of paths) {
      if (shape === wanted) return path;
      for (const [name, inner] of shape.fields) {
        if (!paths.has(inner)) paths.set(inner, `${path}.${name}`);
      }
      if (shape.rows && !paths.has(shape.rows)) paths.set(shape.rows, `${path}[]`);
    }
    return undefined;
  }
}
