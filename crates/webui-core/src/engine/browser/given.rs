//! Keeps what the entry gives its components, to be sent with the browser's state at the end of the page.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::forms::{Members, Part};
use super::reader::Reader;
use crate::engine::fiber::{Attempt, Fiber, Stop};
use crate::engine::read::follow;
use crate::link::Program;
use crate::link::program::{Base, Gift};
use crate::value::Value;

/// A value, or where its path starts if that leads through a promise. Only the component may wait for that.
#[derive(Clone)]
enum Given {
    Value(Value),
    Start(Value),
}

/// One use of a component.
#[derive(Clone)]
struct Use {
    gifts: u32,
    values: Vec<Given>,
}

/// All the fibers of a render add to one list, so that each use has a number of its own.
#[derive(Clone, Default)]
pub(in crate::engine) struct GivenList(Arc<Mutex<Vec<Use>>>);

impl GivenList {
    fn uses(&self) -> MutexGuard<'_, Vec<Use>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(in crate::engine) fn is_empty(&self) -> bool {
        self.uses().is_empty()
    }

    /// The values of the use with this number, if there is one.
    pub(super) fn members(&self, number: usize, reader: &Reader<'_>) -> Attempt<Option<Members>> {
        let Some(Use { gifts, values }) = self.uses().get(number).cloned() else { return Ok(None) };
        let program = reader.program;
        let mut members = Members::default();
        for (gift, given) in program.gifts[gifts as usize].iter().zip(values) {
            let value = match given {
                Given::Value(value) => Some(value),
                Given::Start(start) => {
                    reader.lenient(follow(program, start, &program.operands[gift.value as usize].path))?
                }
            };
            let mut part = Part::default();
            part.views.extend(value.zip(program.plan.sent_roots[gift.root]));
            members.insert(gift.key.clone(), part);
        }
        Ok(Some(members))
    }
}

impl Fiber {
    /// Keeps the values of one use, and writes its number.
    pub(in crate::engine) fn give(&mut self, program: &Program, gifts: u32) -> Attempt<()> {
        let values = program.gifts[gifts as usize].iter().map(|gift| self.given_value(program, gift));
        let values = values.collect::<Attempt<_>>()?;
        self.keep_use(gifts, values);
        Ok(())
    }

    /// The same for values that a trace holds.
    pub(in crate::engine) fn keep_given(&mut self, program: &Program, gifts: u32, values: impl Iterator<Item = Value>) {
        self.keep_use(gifts, values.take(program.gifts[gifts as usize].len()).map(Given::Value).collect());
    }

    fn keep_use(&mut self, gifts: u32, values: Vec<Given>) {
        let mut uses = self.given.get_or_insert_default().uses();
        self.output.extend_from_slice(itoa::Buffer::new().format(uses.len()).as_bytes());
        uses.push(Use { gifts, values });
    }

    fn given_value(&self, program: &Program, gift: &Gift) -> Attempt<Given> {
        let operand = &program.operands[gift.value as usize];
        match (self.read(program, gift.value), operand.base, operand.falls_back_after) {
            (Err(Stop::Ask(_)), Base::Register(start), None) => {
                Ok(Given::Start(self.registers[self.index(start)].clone()))
            }
            (Err(Stop::Fail(_)), ..) => Ok(Given::Value(Value::Missing)),
            (read, ..) => read.map(Given::Value),
        }
    }
}
