//! Writes the cues of a trace that are only text and values. Pages spend their time here.
//!
//! Nothing here trusts the trace: what is out of range is skipped, and every value is escaped for its cue's place.

use std::ops::Range;

use crate::escape::pen::Pen;
use crate::escape::{html, url};
use crate::link::Program;
use crate::link::program::cues::Cue;
use crate::number;
use crate::pack::text::Text;
use crate::tree::{Escape, UrlCheck};
use crate::value::{View, write};
use crate::wire::{cue, head};

/// From this length on, static text is worth keeping track of in order to copy it only once.
const LONG_STATIC_TEXT: u32 = 384;

/// Where a trace is being read.
#[derive(Clone, Copy, Default)]
pub(super) struct Position {
    pub(super) word: usize,
    pub(super) unit: usize,
}

/// Static text that has been left out of the output, and the offset at which it belongs.
pub(super) struct Splice {
    pub(super) offset: usize,
    pub(super) text: Range<usize>,
}

pub(super) struct Player<'a> {
    pub(super) program: &'a Program,
    pub(super) strict: bool,
    pub(super) output: &'a mut Vec<u8>,
    /// Where each URL that is not finished starts.
    pub(super) holds: &'a mut Vec<usize>,
    /// If this is given, long static text is listed here and not written.
    pub(super) splices: Option<&'a mut Vec<Splice>>,
}

impl Player<'_> {
    /// Writes cues until the words end, the output reaches `limit`, or a cue needs more. Gives that cue.
    #[inline(never)]
    pub(super) fn play(self, words: &[u32], units: &[u16], position: &mut Position, limit: usize) -> Option<[u32; 2]> {
        let Self { program, strict, output, holds, mut splices } = self;
        let (cues, text) = (program.cues(), &program.text[..]);
        let mut reader = Reader::new(words, units, *position);
        let mut pen = Pen::new(output, limit);
        let unusual = loop {
            let Some((&[first, payload], rest)) = reader.words.split_first_chunk() else { break None };
            let Some(found) = cues.get((first / cue::WITH_TEXT) as usize) else { break Some([first, payload]) };
            let (start, mut length) = (found.text_start as usize, found.text_length as usize);
            if found.text_length >= LONG_STATIC_TEXT
                && holds.is_empty()
                && let Some(splices) = &mut splices
            {
                splices.push(Splice { offset: pen.len(), text: start..start + length });
                length = 0;
            }
            let Some(room) = pen.text(&text[start..], length) else { break None };
            reader.words = rest;
            // A chain of tests is predicted better than one jump that has many targets.
            let kind = first & cue::KIND_MASK;
            if kind == cue::TEXT {
                continue;
            }
            if found.is_plain && kind == cue::SHORT_STRING {
                room.html(reader.short_string(payload), payload as usize);
            } else if found.is_plain && kind == cue::STRING {
                room.html(reader.string(payload), payload as usize);
            } else if found.is_plain && kind == cue::INTEGER {
                number::write_integer(room, payload as i32);
            } else if found.escape == Escape::Html && kind == cue::STRING {
                let start = room.offset();
                room.html(reader.string(payload), payload as usize);
                pen.with_vector(|output| url::check_end(output, Some(start), found.check));
            } else if found.escape == Escape::None && found.check == UrlCheck::None && kind == cue::STRING {
                let units = reader.string(payload);
                pen.with_vector(|output| html::append::<false>(output, units, payload as usize));
            } else if kind == cue::HOLD {
                holds.push(pen.len());
            } else if kind == cue::CHECK_URL {
                pen.with_vector(|output| url::check_end(output, holds.pop(), found.check));
            } else {
                let value = reader.value(kind, payload).filter(|value| !strict || value.is_present());
                let Some(value) = value else { break Some([first, payload]) };
                pen.with_vector(|output| write_value(value, kind == cue::JSON, found, output));
            }
        };
        *position = Position { word: words.len() - reader.words.len(), unit: units.len() - reader.units.len() };
        unusual
    }
}

/// What is left of a trace's words and of its text.
struct Reader<'a> {
    words: &'a [u32],
    units: &'a [u16],
}

impl<'a> Reader<'a> {
    #[inline(always)]
    fn new(words: &'a [u32], units: &'a [u16], Position { word, unit }: Position) -> Self {
        Self { words: words.get(word..).unwrap_or_default(), units: units.get(unit..).unwrap_or_default() }
    }

    /// Passes over a string. Gives all the text from its start, so that escaping may read whole blocks.
    #[inline(always)]
    fn string(&mut self, length: u32) -> &'a [u16] {
        let rest = self.units.get(length as usize..).unwrap_or_default();
        std::mem::replace(&mut self.units, rest)
    }

    /// The same for a string that stands among the words.
    #[inline(always)]
    fn short_string(&mut self, length: u32) -> &'a [u16] {
        let rest = self.words.get((length as usize).div_ceil(2)..).unwrap_or_default();
        let words = std::mem::replace(&mut self.words, rest);
        // SAFETY: each word is two valid units, and is aligned for them.
        unsafe { std::slice::from_raw_parts(words.as_ptr().cast(), words.len() * 2) }
    }

    /// The value of a cue, if it has one.
    #[inline(always)]
    fn value(&mut self, kind: u32, payload: u32) -> Option<View<'a>> {
        let text = |units: &'a [u16]| View::Text(Text::Utf16(units.get(..payload as usize).unwrap_or_default()));
        Some(match (kind, payload) {
            (cue::STRING | cue::JSON, _) => text(self.string(payload)),
            (cue::SHORT_STRING, _) => text(self.short_string(payload)),
            (cue::INTEGER, _) => View::Number(f64::from(payload as i32)),
            (cue::FLOAT, _) => {
                let (&[low, high], rest) = self.words.split_first_chunk()?;
                self.words = rest;
                View::Number(f64::from_bits(u64::from(high) << 32 | u64::from(low)))
            }
            (cue::CONSTANT, head::NULL) => View::Null,
            (cue::CONSTANT, head::FALSE | head::TRUE) => View::Boolean(payload == head::TRUE),
            (cue::CONSTANT, _) => View::Missing,
            _ => return None,
        })
    }
}

#[inline(never)]
fn write_value(value: View<'_>, is_json: bool, cue: &Cue, output: &mut Vec<u8>) {
    let start = output.len();
    match value {
        View::Text(Text::Utf16(units)) if is_json || !cue.escape.is_json() => write::text(units, cue.escape, output),
        _ => write::scalar(value, cue.escape, output),
    }
    if cue.check != UrlCheck::None {
        url::check_end(output, Some(start), cue.check);
    }
}
