//! Reads values for the browser's state. A page leaves out what failed and what it never waited for.

use std::sync::Arc;

use crate::engine::Question;
use crate::engine::fiber::{Attempt, Stop};
use crate::engine::loops::Slice;
use crate::engine::read::settle;
use crate::link::Program;
use crate::pack::plan::{Sent, SentId, Shape, ShapeId};
use crate::pack::tape::extra;
use crate::value::{Value, View};

pub(super) struct Reader<'a> {
    pub(super) program: &'a Program,
    /// A partial response waits for all that it sends, and fails if any of that does.
    pub(super) waits: bool,
}

impl<'a> Reader<'a> {
    pub(super) fn sent(&self, id: SentId) -> &'a Sent {
        &self.program.plan.sent[id as usize]
    }

    pub(super) fn shape(&self, id: ShapeId) -> &Shape {
        &self.program.plan.shapes[id as usize]
    }

    /// Gives `None` for what is left out.
    pub(super) fn lenient<T>(&self, attempt: Attempt<T>) -> Attempt<Option<T>> {
        match attempt {
            Ok(value) => Ok(Some(value)),
            Err(Stop::Fail(_)) if !self.waits => Ok(None),
            // Content that a catch has discarded was waiting for this.
            Err(Stop::Ask(need)) if !self.waits && need.answer.is_requested() => Ok(None),
            Err(Stop::Ask(mut need)) => {
                if let Question::Value(reference) = need.question {
                    need.question = Question::Sent { reference, waits: self.waits };
                }
                Err(Stop::Ask(need))
            }
            Err(stop) => Err(stop),
        }
    }

    pub(super) fn settle(&self, value: Value) -> Attempt<Value> {
        self.lenient(settle(self.program, value)).map(Option::unwrap_or_default)
    }

    pub(super) fn extra(&self, value: &Value, extra: u32) -> Attempt<Value> {
        let View::Record { tape, record, .. } = value.view() else { return Ok(Value::Missing) };
        self.settle(Value::Slot(Arc::clone(tape), record.wrapping_sub(extra)))
    }

    /// The first slice of a list that is not empty, unless the whole list is.
    pub(super) fn rows(&self, list: &Value) -> Attempt<Option<Slice>> {
        let first = Slice::of(self.extra(list, extra::ROWS)?, true);
        if first.rows.count > 0 || list.is_array() { Ok(Some(first)) } else { self.following(&first) }
    }

    pub(super) fn following(&self, slice: &Slice) -> Attempt<Option<Slice>> {
        Ok(self.lenient(slice.following(self.program))?.filter(Slice::exists))
    }
}
