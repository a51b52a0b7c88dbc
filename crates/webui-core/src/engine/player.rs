//! Writes the cues of a trace that are only text and values. Pages spend their time here.
//!
//! Nothing here trusts the trace: what is out of range is skipped, and every value is escaped for its cue's place.

use std::ops::Range;

use crate::escape::pen::Pen;
use crate::escape::url;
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
        let Position { mut word, mut unit } = *position;
        let mut pen = Pen::new(output, limit);
        let unusual = loop {
            let Some(&[first, payload]) = words.get(word..word + 2) else { break None };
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
            word += 2;
            let is_plain_html = found.escape == Escape::Html && found.check == UrlCheck::None;
            match first & cue::KIND_MASK {
                cue::STRING if is_plain_html => {
                    room.html(units.get(unit..).unwrap_or_default(), payload as usize);
                    unit += payload as usize;
                }
                cue::INTEGER if is_plain_html => number::write_integer(room, payload as i32),
                cue::TEXT => {}
                cue::STRING if found.escape == Escape::Html => {
                    let start = room.offset();
                    room.html(units.get(unit..).unwrap_or_default(), payload as usize);
                    unit += payload as usize;
                    pen.with_vector(|output| url::check_end(output, Some(start), found.check));
                }
                cue::HOLD => holds.push(pen.len()),
                cue::CHECK_URL => pen.with_vector(|output| url::check_end(output, holds.pop(), found.check)),
                cue::CONSTANT if strict && payload == head::MISSING => break Some([first, payload]),
                kind @ ..=cue::JSON => {
                    let mut next = Position { word, unit };
                    let value = read_value(kind, payload, words, units, &mut next);
                    pen.with_vector(|output| write_value(value, kind == cue::JSON, found, output));
                    Position { word, unit } = next;
                }
                _ => break Some([first, payload]),
            }
        };
        *position = Position { word, unit };
        unusual
    }
}

#[inline]
fn read_value<'a>(kind: u32, payload: u32, words: &[u32], units: &'a [u16], next: &mut Position) -> View<'a> {
    match (kind, payload) {
        (cue::INTEGER, _) => View::Number(f64::from(payload as i32)),
        (cue::FLOAT, _) => {
            let Some(&[low, high]) = words.get(next.word..next.word + 2) else { return View::Missing };
            next.word += 2;
            View::Number(f64::from_bits(u64::from(high) << 32 | u64::from(low)))
        }
        (cue::CONSTANT, head::NULL) => View::Null,
        (cue::CONSTANT, head::FALSE | head::TRUE) => View::Boolean(payload == head::TRUE),
        (cue::CONSTANT, _) => View::Missing,
        _ => {
            let start = next.unit;
            next.unit += payload as usize;
            View::Text(Text::Utf16(units.get(start..next.unit).unwrap_or_default()))
        }
    }
}

fn write_value(value: View<'_>, is_json: bool, cue: &Cue, output: &mut Vec<u8>) {
    let start = output.len();
    match is_json {
        true => write::text(&value.to_text(), cue.escape, output),
        false => write::scalar(value, cue.escape, output),
    }
    if cue.check != UrlCheck::None {
        url::check_end(output, Some(start), cue.check);
    }
}
