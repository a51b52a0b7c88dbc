//! Calls user helpers when there is no tracer, by asking the host for their results.

use std::sync::Arc;

use foldhash::HashMap;

use super::fiber::{Attempt, Fiber, Need, Stop};
use super::read::{settle, whole};
use super::{Argument, Call, Question};
use crate::link::Program;
use crate::link::program::{OperandId, Register};
use crate::pack::tape::{Answer, Origin, extra, head};
use crate::value::{Value, View};

/// Content that a catch discards never takes its results, so past this many they are all dropped.
const MOST_KEPT_RESULTS: usize = 8192;

/// Where the result of one call arrives: a slot of an answer's tape.
#[derive(Clone)]
pub(super) struct HelperResult {
    pub(super) answer: Arc<Answer>,
    pub(super) at: u32,
}

/// Tells one call from all others of a render: its address, and the rows and the calls of templates that it is in.
pub(super) type CallKey = Vec<u64>;

/// The results of the calls that a scout has found ahead of the output.
#[derive(Default)]
pub(super) struct CallsAhead(HashMap<CallKey, HelperResult>);

impl HelperResult {
    /// The result, once the host has answered. It may stand for a promise or a failure.
    pub(super) fn value(&self) -> Option<Value> {
        self.answer.tape.get().map(|tape| Value::Slot(Arc::clone(tape), self.at))
    }
}

impl CallsAhead {
    /// Takes the result of the call that a fiber is at, which sets the register `to`.
    #[inline]
    pub(super) fn take(&mut self, fiber: &Fiber, to: Register) -> Option<HelperResult> {
        if self.0.is_empty() { None } else { self.0.remove(&fiber.call_key(to)) }
    }

    pub(super) fn get(&self, key: &CallKey) -> Option<&HelperResult> {
        self.0.get(key)
    }

    pub(super) fn insert(&mut self, key: CallKey, result: HelperResult) {
        if self.0.len() == MOST_KEPT_RESULTS {
            self.0.clear();
        }
        self.0.insert(key, result);
    }
}

impl Fiber {
    /// A lazy value may be computed from inside later loops and calls. Their registers come after its own, so they are
    /// left out, and the key is the same wherever the value is first read.
    pub(super) fn call_key(&self, to: Register) -> CallKey {
        let index = self.index(to);
        let rows = self.loops.iter().filter(|each| each.item < index).map(|each| each.count);
        let callers = self.callers.iter().filter(|&&(_, base)| base <= self.base).map(|&(address, _)| address.into());
        [self.address.into()].into_iter().chain(callers).chain([u64::MAX]).chain(rows).collect()
    }

    pub(super) fn user_helper(&mut self, program: &Program, index: u32) -> Attempt<Value> {
        if let Some(result) = self.helper_result.as_ref().and_then(HelperResult::value) {
            let result = settle(program, result)?;
            self.helper_result = None;
            return Ok(result);
        }
        let question = Question::Helper(self.call_with_arguments(program, index)?);
        let answer = Arc::default();
        self.helper_result = Some(HelperResult { answer: Arc::clone(&answer), at: 0 });
        Err(Stop::Ask(Box::new(Need { question, answer })))
    }

    pub(super) fn call_with_arguments(&self, program: &Program, index: u32) -> Attempt<Call> {
        let operands = program.helper_calls[index as usize].arguments.iter();
        let arguments = operands.map(|&operand| self.argument(program, operand)).collect::<Attempt<_>>()?;
        Ok(Call { index, arguments })
    }

    fn argument(&self, program: &Program, operand: OperandId) -> Attempt<Argument> {
        let value = self.read(program, operand)?;
        if let View::Record { tape, record, .. } = value.view()
            && matches!(tape.origin, Origin::Host { .. })
        {
            return Ok(Argument::Kept(tape.reference(tape.slot(record.wrapping_sub(extra::WHOLE)).1)));
        }
        Ok(match whole(program, &value)? {
            Some(json) => Argument::Json(String::from_utf16_lossy(&json.view().to_text())),
            None => scalar_argument(&value),
        })
    }
}

/// Anything but a record, as the host gets it.
pub(super) fn scalar_argument(value: &Value) -> Argument {
    let digits = || Argument::BigInteger(String::from_utf16_lossy(&value.view().to_text()));
    match value.view() {
        View::Missing | View::Record { .. } => Argument::Missing,
        View::Null => Argument::Null,
        View::Boolean(boolean) => Argument::Boolean(boolean),
        View::Number(_) if matches!(value, Value::Slot(tape, at) if tape.slot(*at).0 == head::SAFE_BIG_INTEGER) => {
            digits()
        }
        View::Number(number) => Argument::Number(number),
        View::BigInteger(_) => digits(),
        View::Text(text) => Argument::Text(text.units().into_owned()),
    }
}
