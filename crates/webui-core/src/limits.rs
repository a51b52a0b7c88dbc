//! The limits past which the answer is `limit-exceeded`.

use crate::wire;

const MIB: usize = 1024 * 1024;

/// Bytes in one template or style file.
pub const SOURCE_BYTES: usize = wire::MOST_TEXT_BYTES as usize;
/// Levels of directives, expressions, component recursion or JSON.
pub const DEPTH: usize = wire::MOST_LEVELS as usize;
/// Bytes in a protocol, or in state given as JSON text.
pub const INPUT_BYTES: usize = 256 * MIB;
/// Bytes of output that a render may hold back from its sink.
pub const HELD_BYTES: usize = wire::MOST_HELD_BYTES as usize;
/// Bytes of output returned whole.
pub const WHOLE_OUTPUT_BYTES: usize = 512 * MIB;

/// Levels of blocks in one template. A directive may add a slotted child to its own level, and the
/// innermost may hold a tag, an attribute and a value.
pub(crate) const BLOCK_DEPTH: usize = 2 * DEPTH + 8;
/// Problems reported for one file, after which the rest of it is skipped.
pub(crate) const PROBLEMS_PER_FILE: usize = 100;
