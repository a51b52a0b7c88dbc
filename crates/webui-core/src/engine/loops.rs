//! Loops, which walk their rows one slice at a time.

use std::sync::Arc;

use super::fiber::{Attempt, Fiber};
use super::read::{extra_slot, fetch, settle};
use crate::limits;
use crate::link::Program;
use crate::link::program::Fact;
use crate::pack::tape::{Answer, Rows, SLOT, Tape, extra, head};
use crate::value::{Value, View};

/// The rows of one slice that are still to come.
#[derive(Clone, Default)]
pub(super) struct Slice {
    tape: Option<Arc<Tape>>,
    pub(super) rows: Rows,
    /// What continues the list, and where it arrives. The answer is kept here and not on the tape,
    /// so that a slice is freed once the loop has passed it.
    continuation: Option<(u32, Arc<Answer>)>,
    /// Whether it is kept on the tape after all, for a second pass.
    keeps: bool,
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
    pub(super) fn of(rows: Value, keeps: bool) -> Self {
        let Value::Slot(tape, at) = rows else { return Self::default() };
        let Some((rows, continuation)) = tape.rows(at) else { return Self::default() };
        let answer = |index| if keeps { tape.answer(index).cloned().unwrap_or_default() } else { Arc::default() };
        let continuation = continuation.map(|index| (index, answer(index)));
        Self { tape: Some(tape), rows, continuation, keeps }
    }

    pub(super) fn is_last(&self) -> bool {
        self.continuation.is_none()
    }

    pub(super) fn exists(&self) -> bool {
        self.tape.is_some()
    }

    /// Takes a row, and its key if it has one.
    pub(super) fn next_row(&mut self) -> Option<(Value, Option<Value>)> {
        let tape = self.tape.as_ref().filter(|_| self.rows.count > 0)?;
        let slot = |at| Value::Slot(Arc::clone(tape), at);
        let row = (slot(self.rows.first), (self.rows.stride > SLOT).then(|| slot(self.rows.first + SLOT)));
        self.skip_rows(1);
        Some(row)
    }

    /// Where the next row is, if there is one and it has no key.
    pub(super) fn peek_item(&self) -> Option<(&Tape, u32)> {
        Some((self.tape.as_deref().filter(|_| self.rows.count > 0 && self.rows.stride == SLOT)?, self.rows.first))
    }

    #[inline(always)]
    pub(super) fn skip_rows(&mut self, count: u32) {
        self.rows.first += count * self.rows.stride;
        self.rows.count -= count;
    }

    /// What keeping it holds, with the long strings and the promises' values that were fetched for its rows.
    fn kept_bytes(&self) -> usize {
        // Rows that share a tape with their list are held anyway, and other slices count themselves.
        let is_slice = |tape: &Tape| tape.slot(0).0 == head::ROWS;
        let Some(tape) = self.tape.as_deref().filter(|tape| self.keeps && is_slice(tape)) else { return 0 };
        let fetched = (0..).map_while(|index| tape.answer(index)).filter_map(|answer| answer.tape.get());
        let held = fetched.map(Arc::as_ref).filter(|tape| !is_slice(tape)).chain([tape]);
        held.map(|tape| tape.words.len() * 4 + tape.text.len() * 2).sum()
    }

    /// The slice after this one. The host sends an empty one only at the end.
    pub(super) fn following(&self, program: &Program) -> Attempt<Self> {
        let (Some(tape), Some((index, answer))) = (&self.tape, &self.continuation) else {
            return Ok(Self::default());
        };
        let rows = Arc::clone(fetch(program, tape, *index, answer)?);
        settle(program, Value::Slot(rows, 0)).map(|rows| Self::of(rows, self.keeps))
    }
}

impl Fiber {
    pub(super) fn begin_loop(&mut self, program: &Program, item: usize, source: &Value, keeps: bool) -> Attempt<()> {
        let slice = match source.view() {
            View::Missing | View::Null => Slice::default(),
            View::Record { tape, record, .. } => Slice::of(extra_slot(program, tape, record, extra::ROWS)?, keeps),
            other => return Err(program.not_iterable(self.address, other).into()),
        };
        self.loops.push(Loop { item, count: 0, slice, is_on_slice: false });
        Ok(())
    }

    /// Puts the next row in the loop's register, or else ends the loop and gives its count of rows.
    pub(super) fn next_row(&mut self, program: &Program) -> Attempt<Option<u64>> {
        let Some(current) = self.loops.last_mut() else { return Ok(Some(0)) };
        if current.slice.rows.count == 0 {
            let following = current.slice.following(program)?;
            self.kept_bytes += std::mem::replace(&mut current.slice, following).kept_bytes();
            if self.kept_bytes > limits::HELD_BYTES {
                return Err(program.limit_error(self.address).into());
            }
        }
        let Some((row, _)) = current.slice.next_row() else {
            self.registers[current.item] = Value::Missing;
            return Ok(self.loops.pop().map(|ended| ended.count));
        };
        self.registers[current.item] = row;
        current.count += 1;
        current.is_on_slice = true;
        Ok(None)
    }

    pub(super) fn fact(&self, program: &Program, item: usize, fact: Fact) -> Attempt<Value> {
        let Some(Loop { count, slice, .. }) = self.loops.iter().rfind(|each| each.item == item) else {
            return Ok(Value::Missing);
        };
        Ok(match (fact, &slice.tape) {
            (Fact::Key, Some(tape)) if slice.rows.stride > SLOT => {
                Value::Slot(Arc::clone(tape), slice.rows.first - SLOT)
            }
            (Fact::Index | Fact::Key, _) => Value::Number(*count as f64 - 1.0),
            (Fact::First, _) => Value::Boolean(*count == 1),
            (Fact::Last, _) => Value::Boolean(slice.rows.count == 0 && slice.following(program)?.rows.count == 0),
        })
    }
}
