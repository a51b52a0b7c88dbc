//! Loops, which walk their rows one slice at a time.

use std::sync::Arc;

use super::fiber::{Attempt, Fiber};
use super::read::{extra_slot, fetch, settle};
use super::value::{Value, View};
use crate::link::Program;
use crate::link::program::Fact;
use crate::pack::tape::{Answer, ROWS_HEADER, SLOT, Tape, extra, head};
use crate::{Code, Error};

/// The rows of one slice that are still to come.
#[derive(Clone, Default)]
pub(super) struct Slice {
    tape: Option<Arc<Tape>>,
    pub(super) next: u32,
    pub(super) remaining: u32,
    pub(super) stride: u32,
    /// What continues the list, and where it arrives. The answer is kept here and not on the tape,
    /// so that a slice is freed once the loop has passed it.
    continuation: Option<(u32, Arc<Answer>)>,
}

#[derive(Clone)]
pub(super) struct Loop {
    /// The index of the register that holds the row.
    pub(super) item: usize,
    /// How many rows have begun.
    pub(super) count: u64,
    pub(super) slice: Slice,
    /// Whether the register already points into this slice's tape.
    pub(super) is_on_slice: bool,
}

impl Slice {
    fn of(rows: Value) -> Self {
        let Value::Slot(tape, at) = rows else { return Self::default() };
        let (head::ROWS, header) = tape.slot(at) else { return Self::default() };
        let (count, continuation) = tape.slot(header);
        let stride = tape.slot(header.wrapping_add(1)).1.clamp(SLOT, 2 * SLOT);
        let next = header.wrapping_add(ROWS_HEADER);
        let room = (tape.words.len() as u32).saturating_sub(next) / stride;
        let continuation = continuation.checked_sub(1).map(|index| (index, Arc::default()));
        Self { tape: Some(tape), next, remaining: count.min(room), stride, continuation }
    }

    /// The slice after this one. The host sends an empty one only at the end.
    fn following(&self, program: &Program) -> Attempt<Self> {
        let (Some(tape), Some((index, answer))) = (&self.tape, &self.continuation) else {
            return Ok(Self::default());
        };
        let rows = Arc::clone(fetch(program, tape, *index, answer)?);
        settle(program, Value::Slot(rows, 0)).map(Self::of)
    }
}

impl Fiber {
    pub(super) fn begin_loop(&mut self, program: &Program, item: usize, source: &Value) -> Attempt<()> {
        let slice = match source.view() {
            View::Missing | View::Null => Slice::default(),
            View::Record { tape, record, .. } => Slice::of(extra_slot(program, tape, record, extra::ROWS)?),
            other => {
                let source = program.expression(self.address);
                let message = format!("cannot loop over `{source}`, which is {}", other.type_name());
                let help = "a loop takes an array, an iterable or an object";
                return Err(Error::new(Code::NotIterable, message, help).into());
            }
        };
        self.loops.push(Loop { item, count: 0, slice, is_on_slice: false });
        Ok(())
    }

    /// Puts the next row in the loop's register, or else ends the loop and gives its count of rows.
    pub(super) fn next_row(&mut self, program: &Program) -> Attempt<Option<u64>> {
        let Some(current) = self.loops.last_mut() else { return Ok(Some(0)) };
        if current.slice.remaining == 0 {
            current.slice = current.slice.following(program)?;
        }
        let Slice { tape: Some(tape), next, remaining: remaining @ 1.., stride, .. } = &mut current.slice else {
            self.registers[current.item] = Value::Missing;
            return Ok(self.loops.pop().map(|ended| ended.count));
        };
        self.registers[current.item] = Value::Slot(Arc::clone(tape), *next);
        *next += *stride;
        *remaining -= 1;
        current.count += 1;
        current.is_on_slice = true;
        Ok(None)
    }

    pub(super) fn fact(&self, program: &Program, item: usize, fact: Fact) -> Attempt<Value> {
        let Some(Loop { count, slice, .. }) = self.loops.iter().rfind(|each| each.item == item) else {
            return Ok(Value::Missing);
        };
        Ok(match (fact, &slice.tape) {
            (Fact::Key, Some(tape)) if slice.stride > SLOT => Value::Slot(Arc::clone(tape), slice.next - SLOT),
            (Fact::Index | Fact::Key, _) => Value::Number(*count as f64 - 1.0),
            (Fact::First, _) => Value::Boolean(*count == 1),
            (Fact::Last, _) => Value::Boolean(slice.remaining == 0 && slice.following(program)?.remaining == 0),
        })
    }
}
