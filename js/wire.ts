// Generated from crates/webui-core/src/wire.rs by `npm run wire`. Change that file instead.

/** Words in a slot: a head and a payload. */
export const SLOT = 2;
/** Words before the rows of a list: their count, what continues them, and the words in each. */
export const ROWS_HEADER = 3;
/** Words before a tape's slots: their count, the text's length, the tape's id, and its count of references. */
export const TAPE_HEADER = 4;
/** A longer string gets a tape of its own, when the output reaches it. */
export const LONG_TEXT = 32_768;
/** The most helper calls that a render makes ahead of its output, and so the most of their promises in flight. */
export const MOST_CALLS_AHEAD = 256;
/** Levels of directives, expressions, component recursion or JSON. */
export const MOST_LEVELS = 256;
/** Bytes in one template file, and in one string that a render makes for itself. */
export const MOST_TEXT_BYTES = 16_777_216;
/** Bytes that a render may hold back from its sink. */
export const MOST_HELD_BYTES = 67_108_864;

/** The even heads of a slot. An odd head is a string's length, doubled, plus one. */
export const HEAD = {
  /** `undefined`, a function or a symbol. */
  missing: 0,
  /** `null`. */
  null: 2,
  /** `false`. */
  false: 4,
  /** `true`. */
  true: 6,
  /** The payload is an `i32`. */
  integer: 8,
  /** The payload is where the low and the high word of an `f64` are. */
  float: 10,
  /** The payload is where a string slot with its digits is. */
  bigInteger: 12,
  /** The payload is where the record is. */
  object: 14,
  /** The payload is where the record is. */
  array: 16,
  /** The payload is where the record is. */
  emptyArray: 18,
  /** Not packed yet. The payload is the index to ask for it by. */
  deferred: 20,
  /** Reading it threw. The payload is the index of what was thrown. */
  thrown: 22,
  /** The payload is where a list of rows is. */
  rows: 24,
  /** A `bigint` that a float holds exactly, stored as `FLOAT` is. Only a helper can tell it from a number. */
  safeBigInteger: 26,
  /** The tape is a trace. The payload is where its first cue is. */
  trace: 28,
} as const;

/** How many words before a record each of its extra slots is. */
export const EXTRA = {
  /** What its `toJSON` gives, unless that is an object. */
  plain: 2,
  /** Its JSON text, always deferred. */
  whole: 4,
  /** Its rows. */
  rows: 6,
} as const;

/** A cue is two words of a trace. The first is an instruction's address, a flag and a kind. The second is a payload. */
export const CUE = {
  /** Writes a string. The payload is its length, and its text is the next on the tape. */
  string: 0,
  /** Writes the payload as an `i32`. */
  integer: 1,
  /** Writes the `f64` in the two words that follow the cue. */
  float: 2,
  /** Writes a missing value, `null` or a boolean. The payload is its head. */
  constant: 3,
  /** As `STRING`, for text that is JSON already. */
  json: 4,
  /** Writes only the static text. */
  text: 5,
  /** Begins a URL. */
  hold: 6,
  /** Ends a URL, and checks it. */
  checkUrl: 7,
  /** Runs the instructions up to the address in the payload. They read no register. */
  run: 8,
  /** Stands for a trace that is not made yet. The payload is the index to ask for it by. */
  gap: 9,
  /** Fails. The payload is the index of what was thrown. */
  thrown: 10,
  /** Keeps a component's attributes for the browser. It is a long cue, with a slot for each attribute. */
  give: 11,
  /** A long cue with the indexes of the gaps for the fallback and the catch, and then the content's cues. */
  boundary: 12,
  /** As `STRING`, but the text follows the cue, as UTF-16 that is padded to a whole word. */
  shortString: 13,
  /** The longest text of a `SHORT_STRING`. Up to here, copying its units is quicker than joining it to the tape's text. */
  shortLength: 10,
  /** The bits of the kind. */
  kindMask: 15,
  /** The flag that says to write the static text before the instruction first. */
  withText: 16,
  /** The address is shifted left by this many bits. */
  addressShift: 5,
  /** Words at the start of a long cue: the cue, the word at which it ends, and where its text ends. */
  longHeader: 3,
} as const;

/** How a step ended, as one number: the bytes that are ready times `SCALE`, plus a kind and flags. */
export const STATUS = {
  /** All output has been made. */
  done: 0,
  /** There is enough output, or the step has run long enough. */
  paused: 1,
  /** The engine has a question. */
  asking: 2,
  /** Nothing can go on until a postponed question is answered. */
  waiting: 3,
  /** The render has failed. */
  failed: 4,
  /** The flag that says a `<catch>` has absorbed a failure. The kinds are all below it. */
  hasAbsorbed: 8,
  /** The flag that says a tape has been dropped. */
  hasReleased: 16,
  /** What the count of bytes is multiplied by. */
  scale: 32,
} as const;

/** The options of a render that are bits. */
export const FLAG = {
  /** Writing a missing value is an error. */
  strict: 1,
  /** A boundary that has to wait may send its fallback. */
  outOfOrder: 2,
  /** The engine runs each instruction in full, for tests. */
  noShortcuts: 4,
} as const;

/** What the engine asks for. A question is four words: its kind, its id, and the tape and index of a reference. */
export const QUESTION = {
  /** A value, rows or a trace for the page. */
  value: 0,
  /** A value for the browser's state in a page. */
  sentInPage: 1,
  /** A value for the browser's state in a partial response. */
  sentInPartial: 2,
  /** The results of helper calls, which the host fetches next. It has no reference. */
  helpers: 3,
} as const;

/** How an argument of a helper call is given. Each is its kind, and then one or two values. */
export const ARGUMENT = {
  /** The value itself. */
  scalar: 0,
  /** The digits of a `bigint`. */
  digits: 1,
  /** JSON text. */
  json: 2,
  /** The tape and the index of an object that the host keeps. */
  kept: 3,
} as const;
