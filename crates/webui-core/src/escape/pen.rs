//! Appends short pieces to a vector with no check for each, by keeping room ahead.
//!
//! Copying a fixed number of bytes and then keeping some is much faster than a call to `memcpy`.

use super::html::{self, Unit};
use super::lanes::{Baseline, Lanes};

/// The longest static text that is copied as one block.
pub(crate) const BLOCK: usize = 64;
/// What stands between two values is often no longer than this, and then the rest of the block is skipped.
const TAG: usize = 16;
/// The longest text that is tried without a call.
const SHORT: usize = 32;
/// The longest static text that is copied block by block.
const BLOCKS: usize = 4 * BLOCK;
/// The longest text that is escaped unit by unit, in place.
const TINY: usize = 12;
/// Room for static text and then a value: six bytes for each unit of tiny text, and the last store's eight.
const ROOM: usize = BLOCKS + 6 * TINY + 8;

/// The end of a vector, held in registers. Dropping it sets the vector's length.
pub(crate) struct Pen<'a> {
    output: &'a mut Vec<u8>,
    at: *mut u8,
    /// Before this there is `ROOM` to spare, and the output is shorter than its limit.
    end: *mut u8,
    limit: usize,
}

impl<'a> Pen<'a> {
    #[inline(always)]
    pub(crate) fn new(output: &'a mut Vec<u8>, limit: usize) -> Self {
        let (at, end) = prepare(output, limit);
        Self { output, at, end, limit }
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.at.addr() - self.output.as_ptr().addr()
    }

    /// Does anything else with the vector.
    #[inline(always)]
    pub(crate) fn with_vector<T>(&mut self, work: impl FnOnce(&mut Vec<u8>) -> T) -> T {
        // SAFETY: `at` is inside the allocation, and has only ever moved over bytes that were written.
        unsafe { self.output.set_len(self.len()) };
        let result = work(self.output);
        (self.at, self.end) = prepare(self.output, self.limit);
        result
    }

    /// Writes static text, which has a block of padding after it. Then there is room for one value.
    /// Gives `None`, and writes nothing, if the output has reached its limit.
    #[inline(always)]
    pub(crate) fn text<'pen>(&'pen mut self, text: &[u8], length: usize) -> Option<Room<'pen, 'a>> {
        if self.at >= self.end {
            self.with_vector(|_| ());
            if self.at >= self.end {
                return None;
            }
        }
        match text.first_chunk::<BLOCK>() {
            // SAFETY: before `end` there is room for a block, and `at` moves only over bytes of it.
            Some(block) if length <= BLOCK => unsafe {
                self.at.copy_from_nonoverlapping(block.as_ptr(), TAG);
                if length > TAG {
                    self.at.add(TAG).copy_from_nonoverlapping(block[TAG..].as_ptr(), BLOCK - TAG);
                }
                self.at = self.at.add(length);
            },
            _ => self.longer_text(text, length),
        }
        Some(Room(self))
    }

    #[inline(always)]
    fn longer_text(&mut self, text: &[u8], length: usize) {
        let Some(padded) = text.get(..length.next_multiple_of(BLOCK)).filter(|_| length <= BLOCKS) else {
            return self.with_vector(|output| output.extend_from_slice(&text[..length]));
        };
        for (index, block) in padded.as_chunks::<BLOCK>().0.iter().enumerate() {
            // SAFETY: the caller found room for `BLOCKS` bytes, and `padded` is no longer.
            unsafe { self.at.add(index * BLOCK).copy_from_nonoverlapping(block.as_ptr(), BLOCK) };
        }
        self.at = self.at.wrapping_add(length);
    }
}

impl Drop for Pen<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: as in `with_vector`.
        unsafe { self.output.set_len(self.len()) };
    }
}

/// Reserves room, and gives where writing starts and where it must be checked again.
#[inline(always)]
fn prepare(output: &mut Vec<u8>, limit: usize) -> (*mut u8, *mut u8) {
    output.reserve(ROOM + 1);
    let start = output.as_mut_ptr();
    (start.wrapping_add(output.len()), start.wrapping_add(limit.min(output.capacity() - ROOM)))
}

/// A pen with room to spare for one short or tiny value.
pub(crate) struct Room<'pen, 'a>(&'pen mut Pen<'a>);

impl<'pen, 'a> Room<'pen, 'a> {
    #[inline(always)]
    pub(crate) fn into_pen(self) -> &'pen mut Pen<'a> {
        self.0
    }

    /// Where in the output the value will start.
    #[inline(always)]
    pub(crate) fn offset(&self) -> usize {
        self.0.len()
    }

    /// Writes the first `length` of `units`, escaped as HTML.
    #[inline(always)]
    pub(crate) fn html<U: Unit>(self, units: &[U], length: usize) {
        let pen = self.0;
        let mut done = 0;
        while length <= SHORT && SHORT <= units.len() {
            // SAFETY: `done` is a multiple of the width and under `SHORT`, so the units and the room are there.
            let plain = unsafe { U::narrow::<Baseline, true>(units.as_ptr().add(done), pen.at.add(done)) };
            if done + plain >= length {
                pen.at = pen.at.wrapping_add(length);
                return;
            }
            if plain < Baseline::WIDTH {
                break;
            }
            done += Baseline::WIDTH;
        }
        match units.get(..length).filter(|_| length <= TINY) {
            Some(tiny) => Self(pen).tiny_html(tiny),
            None => pen.with_vector(|output| html::append_any::<U, true>(output, units, length)),
        }
    }

    /// For text such as `€4.50`, a call would cost more than the escaping.
    #[inline(always)]
    fn tiny_html<U: Unit>(self, text: &[U]) {
        let (pen, mut done) = (self.0, 0);
        while done < text.len().min(TINY) {
            let (bytes, written, read) = U::encode::<true>(text, done);
            // SAFETY: no unit becomes more than six bytes, and there is room for that and a last store of eight.
            unsafe {
                pen.at.cast::<[u8; 8]>().write_unaligned(bytes.to_le_bytes());
                pen.at = pen.at.add(written);
            }
            done += read;
        }
    }

    /// Writes up to eight bytes, the lowest first.
    #[inline(always)]
    pub(crate) fn word(self, bytes: u64, length: usize) {
        // SAFETY: eight bytes are to spare, and `at` moves only over them.
        unsafe {
            self.0.at.cast::<[u8; 8]>().write_unaligned(bytes.to_le_bytes());
            self.0.at = self.0.at.add(length.min(8));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_of_any_length_are_written_as_a_vector_would_get_them() {
        let text: Vec<u8> = (0..3 * BLOCK).map(|at| b'a' + (at % 26) as u8).collect();
        for special in [u16::from(b'x'), u16::from(b'<'), 0xE9] {
            let (mut written, mut expected) = (Vec::new(), Vec::new());
            let mut pen = Pen::new(&mut written, usize::MAX);
            for length in 0..2 * BLOCK {
                let mut units = vec![u16::from(b'y'); 2 * BLOCK];
                units[length * 7 % (SHORT + 3)] = special;
                pen.text(&text, length).unwrap().html(&units, length % (SHORT + 5));
                expected.extend_from_slice(&text[..length]);
                html::append::<true>(&mut expected, &units, length % (SHORT + 5));
            }
            drop(pen);
            assert_eq!(written, expected);
        }
    }

    #[test]
    fn nothing_more_is_written_once_the_limit_is_reached() {
        let mut written = Vec::new();
        let mut pen = Pen::new(&mut written, 1000);
        while pen.text(&[b'a'; BLOCK], 30).is_some() {}
        drop(pen);
        assert_eq!(written.len(), 1020);
    }
}
