//! Writes the rows of flat loops, with no instruction to decode for each value.

use crate::escape::pen::{Pen, Room};
use crate::link::Program;
use crate::link::program::Address;
use crate::link::program::flat::{FlatLoop, Span};
use crate::number;
use crate::pack::tape::{Rows, Tape, has_record, head, is_string, slot};

/// A loop that is tried whole may have to be written again, so it must be short.
const MOST_TRIED_ROWS: u32 = 64;

/// Writes the loop with this index among the program's flat ones, from one tape.
pub(super) struct FlatWriter<'a> {
    pub(super) program: &'a Program,
    pub(super) index: u32,
    pub(super) tape: &'a Tape,
    pub(super) limit: usize,
}

impl FlatWriter<'_> {
    fn flat(&self) -> &FlatLoop {
        &self.program.flat_loops[self.index as usize]
    }

    /// Writes all of the list whose slot is at `at` and gives the address after the loop, or else writes nothing.
    /// This spares an inner loop the cost of beginning and ending.
    pub(super) fn try_whole(&self, output: &mut Vec<u8>, at: u32, fuel: &mut u32) -> Option<Address> {
        let (rows @ Rows { count: 1..=MOST_TRIED_ROWS, .. }, None) = self.tape.rows(at)? else { return None };
        let (start, fuel_left) = (output.len(), fuel.checked_sub(rows.count)?);
        if self.write(output, rows) < rows.count {
            output.truncate(start);
            return None;
        }
        *fuel = fuel_left;
        Some(self.flat().end)
    }

    /// Writes whole rows, up to one that reaches the limit or holds a value that needs more. Gives how many.
    #[inline(never)]
    pub(super) fn write(&self, output: &mut Vec<u8>, rows: Rows) -> u32 {
        let (flat, tape, text) = (self.flat(), self.tape, &self.program.text[..]);
        let (words, units) = (&tape.words[..], &tape.text[..]);
        let write_row = |pen: &mut Pen<'_>, at: u32| {
            let base = match slot(words, at) {
                _ if !flat.reads_members => at,
                (kind, record) if has_record(kind) => record,
                _ => return None,
            };
            for cell in &flat.cells {
                let room = write_text(pen, text, cell.text)?;
                write_value(room, tape, units, slot(words, base.wrapping_add(cell.offset)))?;
            }
            write_text(pen, text, flat.last_text).map(drop)
        };
        let mut pen = Pen::new(output, self.limit);
        for index in 0..rows.count {
            let start = pen.len();
            if write_row(&mut pen, rows.first + index * rows.stride).is_none() {
                pen.with_vector(|output| output.truncate(start));
                return index;
            }
        }
        rows.count
    }
}

#[inline(always)]
fn write_text<'pen, 'a>(pen: &'pen mut Pen<'a>, text: &[u8], span: Span) -> Option<Room<'pen, 'a>> {
    pen.text(&text[span.start as usize..], span.length as usize)
}

/// Writes a string, a number or null as HTML, and gives `None` for all else. `units` is the tape's text.
#[inline(always)]
pub(super) fn write_value(room: Room<'_, '_>, tape: &Tape, units: &[u16], slot: (u32, u32)) -> Option<()> {
    match slot {
        (kind, start) if is_string(kind) => match units.get(start as usize..) {
            Some(units) => room.html(units, kind as usize / 2),
            None => room.html(tape.utf8_from(start), kind as usize / 2),
        },
        (head::INTEGER, bits) => number::write_integer(room, bits as i32),
        (head::FLOAT, at) => room.into_pen().with_vector(|output| number::append(output, tape.float(at))),
        (head::NULL, _) => {}
        _ => return None,
    }
    Some(())
}
