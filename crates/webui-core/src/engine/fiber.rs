//! A fiber: one line of execution through a program, with its own registers and output.
//!
//! A page has one, and each boundary that is being rendered apart has another.

use std::sync::Arc;

use super::browser::StateWriter;
use super::browser::given::GivenList;
use super::calls::HelperResult;
use super::loops::Loop;
use super::playback::Playback;
use super::{Failure, Question};
use crate::Error;
use crate::inventory::Inventory;
use crate::link::program::{Address, Register};
use crate::pack::tape::Answer;
use crate::value::{Closure, Value};

/// Why an instruction cannot finish now. It has changed nothing, so it can run again.
pub(super) enum Stop {
    /// The lazy value in this register must be computed first.
    Compute(usize, Closure),
    Ask(Box<Need>),
    Fail(Failure),
}

pub(super) type Attempt<T> = Result<T, Stop>;

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Stop::Fail(Failure::Error(error))
    }
}

pub(super) struct Need {
    pub(super) question: Question,
    pub(super) answer: Arc<Answer>,
}

/// Where to go back to, and what to do on the way.
#[derive(Clone, Copy)]
pub(super) struct Return {
    pub(super) to: Closure,
    pub(super) kind: ReturnKind,
}

#[derive(Clone, Copy)]
pub(super) enum ReturnKind {
    /// Drop all but this many registers.
    Function(usize),
    Children,
    /// Put the value in this register.
    Lazy(usize),
}

#[derive(Default)]
pub(super) struct Fiber {
    pub(super) address: Address,
    /// Where the current frame's locals start.
    pub(super) base: usize,
    pub(super) registers: Vec<Value>,
    pub(super) returns: Vec<Return>,
    /// The calls of functions that it is in, even in a fork: the address of each, and the base of its frame.
    pub(super) callers: Vec<(Address, usize)>,
    pub(super) loops: Vec<Loop>,
    pub(super) output: Vec<u8>,
    /// Where each held part of the output starts.
    pub(super) holds: Vec<usize>,
    /// Where the result of the user helper being called arrives.
    pub(super) helper_result: Option<HelperResult>,
    /// The traces that it follows, if the host runs the template's logic.
    pub(super) playback: Option<Playback>,
    /// The components in this output, and in what comes before it.
    pub(super) inventory: Inventory,
    /// The size of the rows that its loops have kept for the browser.
    pub(super) kept_bytes: usize,
    pub(super) given: Option<GivenList>,
    pub(super) state_writer: Option<StateWriter>,
}

impl Fiber {
    /// A fiber that sees what this one sees, and starts at `address` with no output.
    pub(super) fn fork(&self, address: Address) -> Self {
        Self {
            address,
            base: self.base,
            registers: self.registers.clone(),
            returns: Vec::new(),
            callers: self.callers.clone(),
            loops: self.loops.clone(),
            given: self.given.clone(),
            inventory: self.inventory.clone(),
            ..Self::default()
        }
    }

    #[inline(always)]
    pub(super) fn index(&self, register: Register) -> usize {
        self.base.wrapping_add_signed(register as isize)
    }

    pub(super) fn set(&mut self, register: Register, value: Value) {
        let index = self.index(register);
        self.registers[index] = value;
    }

    pub(super) fn enter(&mut self, code: Closure, back: Address, kind: ReturnKind) {
        self.returns.push(Return { to: Closure { start: back, base: self.base }, kind });
        (self.address, self.base) = (code.start, code.base);
    }

    /// The instruction that the output has reached. Lazy values are computed on its behalf.
    pub(super) fn position(&self) -> Address {
        let lazy = self.returns.iter().rev().take_while(|it| matches!(it.kind, ReturnKind::Lazy(_)));
        lazy.last().map_or(self.address, |outermost| outermost.to.start)
    }

    /// How much of the output nothing can change any more.
    pub(super) fn final_length(&self) -> usize {
        self.holds.first().copied().unwrap_or(self.output.len())
    }
}
