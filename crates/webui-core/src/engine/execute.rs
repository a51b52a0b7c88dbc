//! What each instruction does.

use super::browser::given::GivenList;
use super::calls::CallsAhead;
use super::fiber::{Attempt, Fiber, Need, Return, ReturnKind, Stop};
use super::playback::PLAYS_TRACES;
use super::read::whole;
use super::{Failure, Settings, nonce_attribute};
use crate::escape::url;
use crate::helpers::Builtin;
use crate::limits;
use crate::link::Program;
use crate::link::program::{Address, Call, CallArgument, Op, OperandId, Test};
use crate::pack::tape::{Origin, TEXT_PADDING};
use crate::tree::Escape;
use crate::value::{Closure, Value, View, operators, write};

/// Why a fiber has stopped running.
pub(super) enum Exit {
    /// Its output has reached the limit, or the fuel is used up.
    Paused,
    Ask(Box<Need>),
    Failed(Failure),
    /// It is at an instruction that involves other fibers.
    Scheduled(Op),
}

/// What all the fibers of a render use.
pub(super) struct Shared<'a> {
    pub(super) program: &'a Program,
    pub(super) settings: &'a Settings,
    pub(super) calls: &'a mut CallsAhead,
}

impl Fiber {
    pub(super) fn run(&mut self, shared: Shared<'_>, limit: usize, fuel: &mut u32) -> Exit {
        let Shared { program, settings, calls } = shared;
        if PLAYS_TRACES && self.playback.is_some() {
            return self.play(program, settings, limit, fuel);
        }
        loop {
            if !settings.no_shortcuts {
                self.run_fast(program, limit, fuel);
            }
            if self.output.len() >= limit || *fuel == 0 {
                return Exit::Paused;
            }
            *fuel -= 1;
            let op = program.ops[self.address as usize];
            if let (Op::Helper { to, .. }, None) = (op, &self.helper_result) {
                self.helper_result = calls.take(self, to);
            }
            let outcome = self.execute(program, op, settings);
            if let Some(exit) = self.exit_after(program, outcome.map(|is_done| (!is_done).then_some(op))) {
                return exit;
            }
        }
    }

    /// Why the fiber must stop, if it must, after an attempt that may have met an instruction for the scheduler.
    pub(super) fn exit_after(&mut self, program: &Program, outcome: Attempt<Option<Op>>) -> Option<Exit> {
        match outcome {
            Ok(scheduled) => scheduled.map(Exit::Scheduled),
            Err(Stop::Compute(register, code)) => {
                self.enter(code, self.address, ReturnKind::Lazy(register));
                None
            }
            Err(Stop::Ask(need)) => Some(Exit::Ask(need)),
            Err(Stop::Fail(failure)) => Some(Exit::Failed(failure.at(program.location(self.address)))),
        }
    }

    /// Runs one instruction and moves on. Gives false if it is the scheduler's to run.
    pub(super) fn execute(&mut self, program: &Program, op: Op, settings: &Settings) -> Attempt<bool> {
        let next = self.address + 1;
        self.address = match op {
            Op::Jump { target } => target,
            Op::JumpIf { test, value, target } => {
                if self.passes(program, test, value)? {
                    target
                } else {
                    next
                }
            }
            Op::Compare { operator, left, right, truth, target } => {
                let (left, right) = (self.read_plain(program, left)?, self.read_plain(program, right)?);
                let holds = operators::apply(operator, left.view(), right.view()).view().is_truthy();
                if holds == truth { target } else { next }
            }
            Op::Once { component, target } => {
                if self.inventory.insert(component) {
                    next
                } else {
                    target
                }
            }
            Op::BrowserState { waits } => self.address + u32::from(self.write_browser_state(program, settings, waits)?),
            Op::BrowserGiven => self.address + u32::from(self.write_browser_given(program, settings)?),
            Op::HasGiven { target } if self.given.as_ref().is_none_or(GivenList::is_empty) => target,
            Op::Loop { item, source, keeps, target } => {
                let source = self.read(program, source)?;
                self.begin_loop(program, self.index(item), &source, keeps)?;
                target
            }
            Op::NextRow { body, target } => match self.next_row(program)? {
                None => body,
                Some(0) => next,
                Some(_) => target,
            },
            Op::Lazy { to, target } => {
                self.set(to, Value::Lazy(Closure { start: next, base: self.base }));
                target
            }
            Op::Yield { value } => self.leave(self.read(program, value)?),
            Op::Return => self.leave(Value::Missing),
            Op::Call { call } => self.call(program, &program.calls[call as usize])?,
            Op::Fill { children, target } => match self.read(program, children)? {
                Value::Children(code) => {
                    self.enter(code, target, ReturnKind::Children);
                    code.start
                }
                _ => next,
            },
            Op::Boundary { .. } | Op::EndContent | Op::EndFallback { .. } | Op::Settle | Op::End => {
                return Ok(false);
            }
            _ => self.perform(program, op, settings).map(|()| next)?,
        };
        Ok(true)
    }

    /// Runs an instruction that always goes on to the next.
    fn perform(&mut self, program: &Program, op: Op, settings: &Settings) -> Attempt<()> {
        match op {
            Op::Write { value, escape } => self.write(program, value, escape, settings.strict)?,
            Op::Nonce => self.output.extend_from_slice(nonce_attribute(settings.nonce.as_deref()).as_bytes()),
            Op::Give { gifts } => self.give(program, gifts)?,
            Op::Inventory => {
                let inventory = self.inventory.of_size(program.app.components.len());
                self.output.extend_from_slice(inventory.to_string().as_bytes());
            }
            Op::Quote => {
                let html = self.release_hold();
                self.output.extend(serde_json::Value::from(String::from_utf8_lossy(&html)).to_string().bytes());
            }
            Op::Move { to, value } => self.set(to, self.read(program, value)?),
            Op::Not { to, value } => self.set(to, Value::Boolean(self.passes(program, Test::Falsy, value)?)),
            Op::Binary { to, operator, left, right } => {
                let (left, right) = (self.read_plain(program, left)?, self.read_plain(program, right)?);
                self.set(to, operators::apply(operator, left.view(), right.view()));
            }
            Op::Builtin { to, helper, value } => self.set(to, self.builtin(program, helper, value)?),
            Op::Helper { to, call } => {
                let result = self.user_helper(program, call)?;
                self.set(to, result);
            }
            Op::Text { start, length } => {
                self.output.extend_from_slice(&program.text[start as usize..][..length as usize])
            }
            Op::Hold => self.holds.push(self.output.len()),
            Op::CheckUrl { check } => url::check_end(&mut self.output, self.holds.pop(), check),
            Op::Capture { to } => {
                let captured = self.release_hold();
                if captured.len() > limits::SOURCE_BYTES {
                    return Err(program.limit_error(self.address).into());
                }
                self.set(to, Value::from_text(&String::from_utf8_lossy(&captured)));
            }
            _ => {}
        }
        Ok(())
    }

    fn release_hold(&mut self) -> Vec<u8> {
        let start = self.holds.pop().unwrap_or(self.output.len());
        self.output.split_off(start)
    }

    fn passes(&self, program: &Program, test: Test, value: OperandId) -> Attempt<bool> {
        Ok(match test {
            Test::Truthy => self.read(program, value)?.view().is_truthy(),
            Test::Falsy => !self.read(program, value)?.view().is_truthy(),
            Test::Structured => {
                matches!(self.read_plain(program, value)?.view(), View::Record { .. })
            }
        })
    }

    fn write(&mut self, program: &Program, value: OperandId, escape: Escape, strict: bool) -> Attempt<()> {
        let value = match escape.is_json() {
            true => self.read(program, value)?,
            false => self.read_plain(program, value)?,
        };
        if strict && matches!(value.view(), View::Missing) {
            return Err(program.missing_value(self.address).into());
        }
        match whole(program, &value)? {
            Some(json) => write::text(&json.view().to_text(), escape, &mut self.output),
            None => write::scalar(value.view(), escape, &mut self.output),
        }
        Ok(())
    }

    fn builtin(&self, program: &Program, helper: Builtin, value: OperandId) -> Attempt<Value> {
        let is_json = helper == Builtin::Json;
        let value = if is_json { self.read(program, value)? } else { self.read_plain(program, value)? };
        // `json` can double its argument, so a few dozen calls on each other's results would fill the memory.
        if let Value::Slot(tape, _) = &value
            && matches!(tape.origin, Origin::Made)
            && tape.text.len() > limits::SOURCE_BYTES + TEXT_PADDING
        {
            return Err(program.limit_error(self.address).into());
        }
        let json = whole(program, &value)?;
        let text = match (&json, value.view()) {
            (Some(json), _) => json.view().to_text(),
            (None, view) if is_json => view.to_json().into(),
            (None, View::Missing | View::Null) => return Ok(value),
            (None, view) => view.to_text(),
        };
        Ok(Value::from_text(&helper.apply(String::from_utf16_lossy(&text))))
    }

    fn call(&mut self, program: &Program, call: &Call) -> Attempt<Address> {
        if self.callers.len() == limits::DEPTH {
            return Err(program.limit_error(self.address).into());
        }
        let kept = self.registers.len();
        for argument in call.arguments.iter().rev() {
            let closure = |start| Closure { start, base: self.base };
            self.registers.push(match *argument {
                // What cannot be read now may never be needed, so it must not stop the call.
                CallArgument::Value(operand, start) => {
                    self.read(program, operand).unwrap_or(Value::Lazy(closure(start)))
                }
                CallArgument::Children(start) => Value::Children(closure(start)),
                CallArgument::Nothing => Value::Missing,
            });
        }
        let base = self.registers.len();
        self.registers.resize(base + call.locals, Value::Missing);
        self.callers.push((self.address, base));
        self.enter(Closure { start: call.start, base }, self.address + 1, ReturnKind::Function(kept));
        Ok(call.start)
    }

    /// Returns from a function, from children, or with a lazy value.
    fn leave(&mut self, value: Value) -> Address {
        let Some(Return { to, kind }) = self.returns.pop() else { return self.address + 1 };
        match kind {
            ReturnKind::Function(kept) => {
                self.registers.truncate(kept);
                self.callers.pop();
            }
            ReturnKind::Children => {}
            ReturnKind::Lazy(register) => self.registers[register] = value,
        }
        self.base = to.base;
        to.start
    }
}
