//! Reads operands, and asks for whatever on the way has not been packed yet.

use std::sync::Arc;

use super::Question;
use super::fiber::{Attempt, Fiber, Need, Stop};
use crate::link::Program;
use crate::link::program::{Base, OperandId, Step};
use crate::pack::tape::{Answer, Origin, Tape, extra, head};
use crate::value::{Value, View};

impl Fiber {
    pub(super) fn read(&self, program: &Program, mut id: OperandId) -> Attempt<Value> {
        loop {
            let operand = &program.operands[id as usize];
            let start = match operand.base {
                Base::Constant(index) => program.constants[index as usize].clone(),
                Base::Fact(item, fact) => self.fact(program, self.index(item), fact)?,
                Base::Register(register) => match &self.registers[self.index(register)] {
                    Value::Lazy(code) => return Err(Stop::Compute(self.index(register), *code)),
                    value => value.clone(),
                },
            };
            let (first, rest) = operand.path.split_at(operand.falls_back_after.unwrap_or(0));
            let found = follow(program, start, first)?;
            if operand.falls_back_after.is_none() || !matches!(found.view(), View::Missing) {
                return follow(program, found, rest);
            }
            id += 1;
        }
    }

    /// Reads an operand. An object with `toJSON` stands for what that gives.
    pub(super) fn read_plain(&self, program: &Program, id: OperandId) -> Attempt<Value> {
        let value = self.read(program, id)?;
        let View::Record { tape, record, .. } = value.view() else { return Ok(value) };
        let plain = extra_slot(program, tape, record, extra::PLAIN)?;
        Ok(if matches!(plain.view(), View::Missing) { value } else { plain })
    }
}

pub(super) fn follow(program: &Program, start: Value, path: &[Step]) -> Attempt<Value> {
    let mut value = settle(program, start)?;
    for step in path {
        value = match (value.view(), step.is_length) {
            (View::Text(text), true) => Value::Number(text.length() as f64),
            (View::Record { record, .. }, _) => match value {
                Value::Slot(tape, _) => settle(program, Value::Slot(tape, record.wrapping_add(step.offset)))?,
                _ => Value::Missing,
            },
            _ => return Ok(Value::Missing),
        };
    }
    Ok(value)
}

/// Replaces a deferred value with what it stands for, and raises one that was thrown.
pub(super) fn settle(program: &Program, mut value: Value) -> Attempt<Value> {
    while let Value::Slot(tape, at) = &value {
        value = match tape.slot(*at) {
            (head::THROWN, index) => {
                return Err(Stop::Fail(tape.reference(index).into()));
            }
            (head::DEFERRED, index) => match tape.answer(index) {
                Some(answer) => Value::Slot(Arc::clone(fetch(program, tape, index, answer)?), 0),
                None => Value::Missing,
            },
            _ => break,
        };
    }
    Ok(value)
}

/// The tape for something that `tape` left out. JSON text is packed here and now.
pub(super) fn fetch<'a>(program: &Program, tape: &Tape, index: u32, answer: &'a Arc<Answer>) -> Attempt<&'a Arc<Tape>> {
    match (answer.tape.get(), &tape.origin) {
        (Some(fetched), _) => Ok(fetched),
        (None, Origin::Json(remainder)) => {
            let packed = remainder.pack(index, &program.plan)?;
            Ok(answer.tape.get_or_init(|| packed))
        }
        (None, _) => {
            let question = Question::Value(tape.reference(index));
            Err(Stop::Ask(Box::new(Need { question, answer: Arc::clone(answer) })))
        }
    }
}

pub(super) fn extra_slot(program: &Program, tape: &Arc<Tape>, record: u32, extra: u32) -> Attempt<Value> {
    settle(program, Value::Slot(Arc::clone(tape), record.wrapping_sub(extra)))
}

/// A record's JSON text. Any other value gives `None`.
pub(super) fn whole(program: &Program, value: &Value) -> Attempt<Option<Value>> {
    let View::Record { tape, record, .. } = value.view() else { return Ok(None) };
    extra_slot(program, tape, record, extra::WHOLE).map(Some)
}
