//! The tape: values as 32-bit words and two runs of text. `js/pack/tape.ts` is its other half.
//!
//! A value is a slot of two words, a head and a payload, and the first slot is the tape's own value.
//! An odd head is a string's length, doubled, plus one, with its start as payload. The even heads
//! are in [`head`].
//!
//! JavaScript's strings are in the UTF-16 run. Those of Rust and JSON are in the UTF-8 run, so that they
//! are never converted; their starts have [`IN_UTF8`] added, and their lengths are in bytes.
//!
//! A record is the slots of a shape's members. Before it stand, as far as the shape needs them, the
//! slots in [`extra`]. A list of rows is a count, the index of what continues it plus one (or zero),
//! and the words in each row; then the rows: a slot for the value, and perhaps one for its key.
//!
//! Nothing here trusts the words: what is out of range reads as missing.

use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::json::Remainder;
use super::text::Text;
pub(crate) use crate::wire::{ROWS_HEADER, SLOT, extra, head};

/// Units after the text, so that escaping may read a whole block at any string.
pub const TEXT_PADDING: usize = 32;
const PADDING: &str = match str::from_utf8(&[0; TEXT_PADDING]) {
    Ok(zeros) => zeros,
    Err(_) => "",
};
/// Beyond any start in the UTF-16 run.
const IN_UTF8: u32 = 1 << 31;

/// A tape as the host packed it.
#[derive(Debug, Default)]
pub struct TapeData {
    /// The slots.
    pub words: Vec<u32>,
    /// The strings. Room for [`TEXT_PADDING`] more units saves a copy.
    pub text: Vec<u16>,
    /// The strings of a Rust value. A slot that cuts one of their characters may put that part in the output.
    pub utf8: String,
    /// What the host calls this tape.
    pub id: u32,
    /// How many deferred and thrown values the host keeps for it.
    pub references: u32,
}

/// A value that the host keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reference {
    /// The id of the tape that refers to it.
    pub tape: u32,
    /// Its index among that tape's references.
    pub index: u32,
}

/// The ids of tapes that nothing reads any more, so that the host can let go of their references.
pub(crate) type Released = Arc<Mutex<Vec<u32>>>;

/// Where something that was asked for arrives.
#[derive(Default)]
pub(crate) struct Answer {
    pub(crate) tape: OnceLock<Arc<Tape>>,
    /// The id of the request, once the host has been asked.
    pub(crate) request: AtomicU32,
}

impl Answer {
    pub(crate) fn is_requested(&self) -> bool {
        self.request.load(Ordering::Relaxed) != 0
    }
}

/// Who can supply what a tape leaves out.
pub(crate) enum Origin {
    Nobody,
    /// Nobody, as it is a string that the render has made.
    Made,
    Host {
        id: u32,
        released: Released,
    },
    Json(Remainder),
}

/// Rows that lie together on a tape.
#[derive(Clone, Copy, Default)]
pub(crate) struct Rows {
    /// Where the first one's slot is.
    pub(crate) first: u32,
    pub(crate) count: u32,
    /// The words in each.
    pub(crate) stride: u32,
}

pub(crate) struct Tape {
    pub(crate) words: Vec<u32>,
    pub(crate) text: Vec<u16>,
    utf8: String,
    pub(crate) origin: Origin,
    answers: Box<[OnceLock<Arc<Answer>>]>,
}

impl Tape {
    pub(crate) fn new(
        words: Vec<u32>,
        mut text: Vec<u16>,
        mut utf8: String,
        references: usize,
        origin: Origin,
    ) -> Arc<Self> {
        if !text.is_empty() || utf8.is_empty() {
            text.extend_from_slice(&[0; TEXT_PADDING]);
        }
        if !utf8.is_empty() {
            utf8.push_str(PADDING);
        }
        // Each reference has a slot, which bounds what a false count could allocate.
        let answers = (0..references.min(words.len())).map(|_| OnceLock::new()).collect();
        Arc::new(Self { words, text, utf8, origin, answers })
    }

    /// A tape whose value is a string.
    pub(crate) fn of_text(text: Vec<u16>) -> Arc<Self> {
        Self::new(vec![string_head(text.len()), 0], text, String::new(), 0, Origin::Made)
    }

    /// A tape whose value is the big integer with these digits.
    pub(crate) fn of_digits(digits: &str) -> Arc<Self> {
        let words = vec![head::BIG_INTEGER, SLOT, string_head(digits.len()), 0];
        Self::new(words, digits.encode_utf16().collect(), String::new(), 0, Origin::Nobody)
    }

    #[inline(always)]
    pub(crate) fn slot(&self, at: u32) -> (u32, u32) {
        slot(&self.words, at)
    }

    /// The rows of the list whose slot is at `at`, and the index of what continues them.
    #[inline]
    pub(crate) fn rows(&self, at: u32) -> Option<(Rows, Option<u32>)> {
        let (head::ROWS, header) = self.slot(at) else { return None };
        let (count, continuation) = self.slot(header);
        let stride = if self.slot(header.wrapping_add(1)).1 > SLOT { 2 * SLOT } else { SLOT };
        let first = header.wrapping_add(ROWS_HEADER);
        let room = (self.words.len() as u32).saturating_sub(first) / stride;
        Some((Rows { first, count: count.min(room), stride }, continuation.checked_sub(1)))
    }

    /// The text from a string's start to the end of the tape.
    #[inline(always)]
    pub(crate) fn text_from(&self, start: u32) -> &[u16] {
        self.text.get(start as usize..).unwrap_or_default()
    }

    /// The same for a string in the UTF-8 run.
    #[inline(always)]
    pub(crate) fn utf8_from(&self, start: u32) -> &[u8] {
        self.utf8.as_bytes().get(start.wrapping_sub(IN_UTF8) as usize..).unwrap_or_default()
    }

    pub(crate) fn string(&self, (head, start): (u32, u32)) -> Text<'_> {
        let length = head as usize / 2;
        match start.checked_sub(IN_UTF8) {
            Some(start) => Text::Utf8(self.utf8.get(start as usize..start as usize + length).unwrap_or_default()),
            None => Text::Utf16(self.text_from(start).get(..length).unwrap_or_default()),
        }
    }

    #[inline]
    pub(crate) fn float(&self, at: u32) -> f64 {
        let (low, high) = self.slot(at);
        f64::from_bits(u64::from(high) << 32 | u64::from(low))
    }

    /// Where the deferred value with this index arrives. It stays for as long as this tape does.
    pub(crate) fn answer(&self, index: u32) -> Option<&Arc<Answer>> {
        Some(self.answers.get(index as usize)?.get_or_init(Arc::default))
    }

    pub(crate) fn reference(&self, index: u32) -> Reference {
        let tape = if let Origin::Host { id, .. } = self.origin { id } else { 0 };
        Reference { tape, index }
    }
}

impl Drop for Tape {
    fn drop(&mut self) {
        if let Origin::Host { id, released } = &self.origin {
            released.lock().unwrap_or_else(PoisonError::into_inner).push(*id);
        }
        // Kept rows make a long chain of tapes, which must not be dropped by recursion.
        let mut answers = std::mem::take(&mut self.answers).into_vec();
        while let Some(answer) = answers.pop() {
            let tape = answer.into_inner().and_then(Arc::into_inner).and_then(|answer| answer.tape.into_inner());
            if let Some(mut tape) = tape.and_then(Arc::into_inner) {
                answers.extend(std::mem::take(&mut tape.answers));
            }
        }
    }
}

#[inline(always)]
pub(crate) fn slot(words: &[u32], at: u32) -> (u32, u32) {
    match words.get(at as usize..(at as usize).wrapping_add(2)) {
        Some(&[head, payload]) => (head, payload),
        _ => (head::MISSING, 0),
    }
}

/// The slot of the string from `start` to the end of a UTF-8 run.
#[inline(always)]
pub(crate) fn utf8_slot(run: &str, start: usize) -> [u32; 2] {
    [string_head(run.len() - start), start as u32 | IN_UTF8]
}

pub(crate) fn string_head(length: usize) -> u32 {
    (length as u32) << 1 | 1
}

#[inline(always)]
pub(crate) fn is_string(head: u32) -> bool {
    head & 1 == 1
}

#[inline(always)]
pub(crate) fn has_record(head: u32) -> bool {
    matches!(head, head::OBJECT | head::ARRAY | head::EMPTY_ARRAY)
}
