//! Writes a value of the browser's state in one go, when all of it is on one tape.
//!
//! This is only a shortcut. Whatever it does not recognise, `mod.rs` does in full.

use crate::escape::html;
use crate::number;
use crate::pack::plan::{Plan, SentId};
use crate::pack::tape::{ROWS_HEADER, SLOT, Tape, extra, head, is_string};
use crate::pack::text::Text;
use crate::value::write::script_string;

/// A tape is never deeper, unless it is one of JSON text.
const MOST_DEPTH: usize = 64;
/// Past this many bytes, a value is left to be written in steps.
const MOST_BYTES: usize = 256 << 10;

pub(super) struct QuickWriter<'a> {
    pub(super) plan: &'a Plan,
    pub(super) tape: &'a Tape,
    pub(super) output: &'a mut Vec<u8>,
}

impl QuickWriter<'_> {
    /// Gives false, and has written nothing, if the value needs more.
    pub(super) fn write(&mut self, at: u32, sent: SentId) -> bool {
        let start = self.output.len();
        let is_written = self.value(at, sent, 0, start + MOST_BYTES).is_some();
        self.output.truncate(if is_written { self.output.len() } else { start });
        is_written
    }

    fn value(&mut self, at: u32, id: SentId, depth: usize, limit: usize) -> Option<()> {
        let (sent, slot) = (&self.plan.sent[id as usize], self.tape.slot(at));
        match slot.0 {
            _ if depth == MOST_DEPTH || self.output.len() > limit => return None,
            head::OBJECT if !sent.is_whole && sent.rows.is_none() && !sent.fields.is_empty() => {
                self.output.push(b'{');
                for field in &sent.fields {
                    let at = slot.1.wrapping_add(field.slot * SLOT);
                    if self.tape.slot(at).0 != head::MISSING {
                        self.output.extend_from_slice(&field.label);
                        self.value(at, field.sent, depth + 1, limit)?;
                        self.output.push(b',');
                    }
                }
                self.close(b'}');
            }
            head::ARRAY | head::EMPTY_ARRAY if !sent.is_whole && sent.fields.iter().all(|it| it.name == "length") => {
                let (row, (kind, header)) = (sent.rows?, self.tape.slot(slot.1.wrapping_sub(extra::ROWS)));
                let (head::ROWS, (count, 0)) = (kind, self.tape.slot(header)) else { return None };
                self.output.push(b'[');
                for index in 0..count {
                    self.value(header.wrapping_add(ROWS_HEADER + index * SLOT), row, depth + 1, limit)?;
                    self.output.push(b',');
                }
                self.close(b']');
            }
            _ if !sent.is_read => return None,
            kind if is_string(kind) => self.string(slot),
            head::INTEGER => number::append(self.output, f64::from(slot.1 as i32)),
            head::FLOAT if self.tape.float(slot.1).is_finite() => number::append(self.output, self.tape.float(slot.1)),
            head::NULL => self.output.extend_from_slice(b"null"),
            head::FALSE => self.output.extend_from_slice(b"false"),
            head::TRUE => self.output.extend_from_slice(b"true"),
            _ => return None,
        }
        Some(())
    }

    fn close(&mut self, bracket: u8) {
        self.output.pop_if(|last| *last == b',');
        self.output.push(bracket);
    }

    fn string(&mut self, slot: (u32, u32)) {
        let text = self.tape.string(slot);
        let is_special = |unit: u16| matches!(unit, ..0x20 | 0x22 | 0x3C | 0x5C | 0x2028 | 0x2029 | 0xD800..0xE000);
        let needs_escapes = match text {
            Text::Utf16(units) => units.iter().fold(false, |found, &unit| found | is_special(unit)),
            // In UTF-8, U+2028 and U+2029 begin with this byte.
            Text::Utf8(text) => {
                text.bytes().fold(false, |found, byte| found | is_special(byte.into()) | (byte == 0xE2))
            }
        };
        if needs_escapes {
            return self.output.extend_from_slice(&script_string(&text.units()));
        }
        self.output.push(b'"');
        match text {
            Text::Utf16(units) => html::append::<false>(self.output, self.tape.text_from(slot.1), units.len()),
            Text::Utf8(text) => self.output.extend_from_slice(text.as_bytes()),
        }
        self.output.push(b'"');
    }
}
