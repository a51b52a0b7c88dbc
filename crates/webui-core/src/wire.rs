//! The numbers that the engine and its JavaScript driver agree on.
//!
//! `npm run wire` writes `js/wire.ts` from this file, so it holds nothing but plain constants and their comments.

/// Words in a slot: a head and a payload.
pub const SLOT: u32 = 2;
/// Words before the rows of a list: their count, what continues them, and the words in each.
pub const ROWS_HEADER: u32 = 3;
/// Words before a tape's slots: their count, the text's length, the tape's id, and its count of references.
pub const TAPE_HEADER: u32 = 4;
/// A longer string gets a tape of its own, when the output reaches it.
pub const LONG_TEXT: u32 = 32_768;
/// The most helper calls that a render makes ahead of its output, and so the most of their promises in flight.
pub const MOST_CALLS_AHEAD: u32 = 256;
/// Levels of directives, expressions, component recursion or JSON.
pub const MOST_LEVELS: u32 = 256;
/// Bytes in one template file, and in one string that a render makes for itself.
pub const MOST_TEXT_BYTES: u32 = 16_777_216;
/// Bytes that a render may hold back from its sink.
pub const MOST_HELD_BYTES: u32 = 67_108_864;

/// The even heads of a slot. An odd head is a string's length, doubled, plus one.
pub mod head {
    /// `undefined`, a function or a symbol.
    pub const MISSING: u32 = 0;
    /// `null`.
    pub const NULL: u32 = 2;
    /// `false`.
    pub const FALSE: u32 = 4;
    /// `true`.
    pub const TRUE: u32 = 6;
    /// The payload is an `i32`.
    pub const INTEGER: u32 = 8;
    /// The payload is where the low and the high word of an `f64` are.
    pub const FLOAT: u32 = 10;
    /// The payload is where a string slot with its digits is.
    pub const BIG_INTEGER: u32 = 12;
    /// The payload is where the record is.
    pub const OBJECT: u32 = 14;
    /// The payload is where the record is.
    pub const ARRAY: u32 = 16;
    /// The payload is where the record is.
    pub const EMPTY_ARRAY: u32 = 18;
    /// Not packed yet. The payload is the index to ask for it by.
    pub const DEFERRED: u32 = 20;
    /// Reading it threw. The payload is the index of what was thrown.
    pub const THROWN: u32 = 22;
    /// The payload is where a list of rows is.
    pub const ROWS: u32 = 24;
    /// A `bigint` that a float holds exactly, stored as `FLOAT` is. Only a helper can tell it from a number.
    pub const SAFE_BIG_INTEGER: u32 = 26;
    /// The tape is a trace. The payload is where its first cue is.
    pub const TRACE: u32 = 28;
}

/// How many words before a record each of its extra slots is.
pub mod extra {
    /// What its `toJSON` gives, unless that is an object.
    pub const PLAIN: u32 = 2;
    /// Its JSON text, always deferred.
    pub const WHOLE: u32 = 4;
    /// Its rows.
    pub const ROWS: u32 = 6;
}

/// A cue is two words of a trace. The first is an instruction's address, a flag and a kind. The second is a payload.
pub mod cue {
    /// Writes a string. The payload is its length, and its text is the next on the tape.
    pub const STRING: u32 = 0;
    /// Writes the payload as an `i32`.
    pub const INTEGER: u32 = 1;
    /// Writes the `f64` in the two words that follow the cue.
    pub const FLOAT: u32 = 2;
    /// Writes a missing value, `null` or a boolean. The payload is its head.
    pub const CONSTANT: u32 = 3;
    /// As `STRING`, for text that is JSON already.
    pub const JSON: u32 = 4;
    /// Writes only the static text.
    pub const TEXT: u32 = 5;
    /// Begins a URL.
    pub const HOLD: u32 = 6;
    /// Ends a URL, and checks it.
    pub const CHECK_URL: u32 = 7;
    /// Runs the instructions up to the address in the payload. They read no register.
    pub const RUN: u32 = 8;
    /// Stands for a trace that is not made yet. The payload is the index to ask for it by.
    pub const GAP: u32 = 9;
    /// Fails. The payload is the index of what was thrown.
    pub const THROWN: u32 = 10;
    /// Keeps a component's attributes for the browser. It is a long cue, with a slot for each attribute.
    pub const GIVE: u32 = 11;
    /// A long cue with the indexes of the gaps for the fallback and the catch, and then the content's cues.
    pub const BOUNDARY: u32 = 12;
    /// As `STRING`, but the text follows the cue, as UTF-16 that is padded to a whole word.
    pub const SHORT_STRING: u32 = 13;
    /// The longest text of a `SHORT_STRING`. Up to here, copying its units is quicker than joining it to the tape's text.
    pub const SHORT_LENGTH: u32 = 10;
    /// The bits of the kind.
    pub const KIND_MASK: u32 = 15;
    /// The flag that says to write the static text before the instruction first.
    pub const WITH_TEXT: u32 = 16;
    /// The address is shifted left by this many bits.
    pub const ADDRESS_SHIFT: u32 = 5;
    /// Words at the start of a long cue: the cue, the word at which it ends, and where its text ends.
    pub const LONG_HEADER: u32 = 3;
}

/// How a step ended, as one number: the bytes that are ready times `SCALE`, plus a kind and flags.
pub mod status {
    /// All output has been made.
    pub const DONE: u32 = 0;
    /// There is enough output, or the step has run long enough.
    pub const PAUSED: u32 = 1;
    /// The engine has a question.
    pub const ASKING: u32 = 2;
    /// Nothing can go on until a postponed question is answered.
    pub const WAITING: u32 = 3;
    /// The render has failed.
    pub const FAILED: u32 = 4;
    /// The flag that says a `<catch>` has absorbed a failure. The kinds are all below it.
    pub const HAS_ABSORBED: u32 = 8;
    /// The flag that says a tape has been dropped.
    pub const HAS_RELEASED: u32 = 16;
    /// What the count of bytes is multiplied by.
    pub const SCALE: u32 = 32;
}

/// The options of a render that are bits.
pub mod flag {
    /// Writing a missing value is an error.
    pub const STRICT: u32 = 1;
    /// A boundary that has to wait may send its fallback.
    pub const OUT_OF_ORDER: u32 = 2;
    /// The engine runs each instruction in full, for tests.
    pub const NO_SHORTCUTS: u32 = 4;
}

/// What the engine asks for. A question is four words: its kind, its id, and the tape and index of a reference.
pub mod question {
    /// A value, rows or a trace for the page.
    pub const VALUE: u32 = 0;
    /// A value for the browser's state in a page.
    pub const SENT_IN_PAGE: u32 = 1;
    /// A value for the browser's state in a partial response.
    pub const SENT_IN_PARTIAL: u32 = 2;
    /// The results of helper calls, which the host fetches next. It has no reference.
    pub const HELPERS: u32 = 3;
}

/// How an argument of a helper call is given. Each is its kind, and then one or two values.
pub mod argument {
    /// The value itself.
    pub const SCALAR: u32 = 0;
    /// The digits of a `bigint`.
    pub const DIGITS: u32 = 1;
    /// JSON text.
    pub const JSON: u32 = 2;
    /// The tape and the index of an object that the host keeps.
    pub const KEPT: u32 = 3;
}
