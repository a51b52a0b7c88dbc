//! Finds the helper calls that a render is going to make, so that the host can make many at once.
//!
//! A scout is a copy of a fiber that runs ahead and writes nothing. It passes over each statement that needs a value
//! which is not at hand. So it finds only calls in branches that are taken, and their promises can overlap.

use std::sync::Arc;

use super::boundaries::PAGE;
use super::calls::{CallsAhead, HelperResult};
use super::fiber::{Attempt, Fiber, Return, ReturnKind, Stop};
use super::{Call, Render, Settings};
use crate::link::Program;
use crate::link::program::{Address, Op, Register};
use crate::pack::tape::{Answer, Origin, Tape};
use crate::value::Value;
use crate::wire::{MOST_CALLS_AHEAD, SLOT, head};

/// How far a scout goes from the last call that it met, in instructions.
const FUEL: u32 = 512;

struct Scout<'a> {
    program: &'a Program,
    settings: &'a Settings,
    fiber: Fiber,
    /// Where the page goes on after each boundary that the scout may leave, the innermost last.
    ends: Vec<Address>,
    known: &'a mut CallsAhead,
    answer: Arc<Answer>,
    found: Vec<Call>,
    calls_met: u32,
    fuel: u32,
    /// Stands for a result that has not been asked for yet. It stops each instruction that reads it.
    unknown: Value,
}

impl Render {
    /// The calls that come after the one that the last step asked for. The answer to that question must then have a
    /// slot for each result, in order.
    pub fn calls_ahead(&mut self) -> Vec<Call> {
        let id = self.running.unwrap_or(PAGE);
        let asking = self.fiber(id);
        let (Some(result), Op::Helper { to, .. }) = (&asking.helper_result, self.program.ops[asking.address as usize])
        else {
            return Vec::new();
        };
        if self.settings.no_shortcuts {
            return Vec::new();
        }
        let (output, holds) = asking.captured_output();
        let mut ends: Vec<Address> = self.boundaries.ends_around(id).collect();
        ends.reverse();
        let mut scout = Scout {
            fiber: Fiber { returns: asking.returns.clone(), output, holds, given: None, ..asking.fork(asking.address) },
            answer: Arc::clone(&result.answer),
            program: &self.program,
            settings: &self.settings,
            ends,
            known: &mut self.calls,
            found: Vec::new(),
            calls_met: 0,
            fuel: FUEL,
            unknown: Value::Slot(Tape::new(vec![head::THROWN, 0], Vec::new(), String::new(), 0, Origin::Nobody), 0),
        };
        scout.pass_call(to, None);
        scout.run();
        scout.found
    }
}

impl Fiber {
    fn is_computing(&self) -> bool {
        matches!(self.returns.last(), Some(Return { kind: ReturnKind::Lazy(_), .. }))
    }

    /// The output that a lazy value may be capturing, and where its holds start in that.
    fn captured_output(&self) -> (Vec<u8>, Vec<usize>) {
        let lazies = self.returns.iter().rev().take_while(|it| matches!(it.kind, ReturnKind::Lazy(_))).count();
        let holds = &self.holds[self.holds.len().saturating_sub(lazies)..];
        let start = holds.first().copied().unwrap_or(self.output.len());
        (self.output[start..].to_vec(), holds.iter().map(|hold| hold - start).collect())
    }
}

impl Scout<'_> {
    fn run(&mut self) {
        while self.calls_met < MOST_CALLS_AHEAD && self.fuel > 0 {
            self.fuel -= 1;
            match self.step() {
                Ok(true) => {}
                Ok(false) => return,
                Err(Stop::Compute(register, code)) => {
                    self.fiber.enter(code, self.fiber.address, ReturnKind::Lazy(register));
                }
                Err(Stop::Ask(_) | Stop::Fail(_)) => self.pass_statement(),
            }
        }
    }

    /// Runs one instruction, and says whether the scout may go on.
    fn step(&mut self) -> Attempt<bool> {
        let fiber = &mut self.fiber;
        match self.program.ops[fiber.address as usize] {
            Op::Helper { to, call } => self.meet_call(to, call)?,
            Op::Boundary { target, .. } => {
                self.ends.push(target);
                fiber.address += 1;
            }
            Op::EndContent => match self.ends.pop() {
                Some(end) => fiber.address = end,
                None => return Ok(false),
            },
            Op::EndFallback { target } => fiber.address = target,
            // A boundary's fiber does not know where its function was called from.
            Op::Return if fiber.returns.is_empty() => return Ok(false),
            Op::Settle | Op::BrowserState { .. } | Op::End => return Ok(false),
            Op::Text { .. } | Op::Write { .. } | Op::Hold | Op::CheckUrl { .. } | Op::Quote | Op::Give { .. }
                if !fiber.is_computing() =>
            {
                fiber.address += 1;
            }
            op => return fiber.execute(self.program, op, self.settings),
        }
        Ok(true)
    }

    fn meet_call(&mut self, to: Register, index: u32) -> Attempt<()> {
        let key = self.fiber.call_key(to);
        let known = self.known.get(&key).map(HelperResult::value);
        if known.is_none() {
            self.found.push(self.fiber.call_with_arguments(self.program, index)?);
            let at = self.found.len() as u32 * SLOT;
            self.known.insert(key, HelperResult { answer: Arc::clone(&self.answer), at });
        }
        self.pass_call(to, known.flatten());
        Ok(())
    }

    fn pass_call(&mut self, to: Register, result: Option<Value>) {
        self.fiber.set(to, result.unwrap_or_else(|| self.unknown.clone()));
        self.fiber.address += 1;
        (self.calls_met, self.fuel) = (self.calls_met + 1, FUEL);
    }

    /// Goes past the statement that cannot be finished. If it is part of a lazy value, that value becomes unknown.
    fn pass_statement(&mut self) {
        let fiber = &mut self.fiber;
        if let Some(&Return { to, kind: ReturnKind::Lazy(register) }) = fiber.returns.last() {
            // Finding the way out of a half-captured attribute is not worth it.
            if !fiber.holds.is_empty() {
                self.fuel = 0;
            }
            fiber.returns.pop();
            fiber.registers[register] = self.unknown.clone();
            (fiber.address, fiber.base) = (to.start, to.base);
            return;
        }
        fiber.loops.pop_if(|_| matches!(self.program.ops[fiber.address as usize], Op::NextRow { .. }));
        fiber.address = self.program.flow().statement_end(self.program, fiber.address);
    }
}
