//! The instructions that pages spend their time in, for the values that they usually meet.
//!
//! This is only a shortcut. Whatever it does not recognise, `execute.rs` does in full.

use std::sync::Arc;

use super::fiber::Fiber;
use super::flat::{FlatWriter, write_value};
use super::loops::{Loop, Slice};
use crate::escape::pen::Pen;
use crate::escape::url;
use crate::inventory::Inventory;
use crate::link::Program;
use crate::link::program::quick::{Action, Field};
use crate::link::program::{Address, Register, Test};
use crate::pack::tape::{Rows, Tape, extra, has_record, head, slot};
use crate::value::{Value, View, operators};

/// The one register that instructions are reading, with its tape at hand. Most of a loop reads its item.
struct Focus<'a> {
    register: Register,
    /// Its index among all registers.
    index: usize,
    tape: &'a Arc<Tape>,
    /// Where its slot is. The register itself is brought up to date afterwards.
    at: u32,
}

/// Why a run with one focus has ended. The static text before the address has been written.
enum Leave {
    /// The action there needs this register.
    For(Register),
    /// It begins a loop over the rows whose slot is at this word.
    Loop {
        item: Register,
        rows: u32,
        target: Address,
    },
    EndLoop(Address),
    Stop,
}

/// What a run changes, apart from registers.
struct Run<'a> {
    program: &'a Program,
    output: &'a mut Vec<u8>,
    limit: usize,
    fuel: &'a mut u32,
    address: Address,
    base: usize,
    current: Option<&'a mut Loop>,
    holds: &'a mut Vec<usize>,
    inventory: &'a mut Inventory,
}

impl Fiber {
    /// Runs until an instruction needs more, the output reaches `limit`, or `fuel` is used up.
    pub(super) fn run_fast(&mut self, program: &Program, limit: usize, fuel: &mut u32) {
        let mut index = self.first_focus();
        loop {
            let Some(Value::Slot(tape, at)) = self.registers.get_mut(index) else { return };
            let mut focus = Focus { register: index.wrapping_sub(self.base) as Register, index, tape, at: *at };
            let mut run = Run {
                program,
                output: &mut self.output,
                limit,
                fuel,
                address: self.address,
                base: self.base,
                current: self.loops.last_mut(),
                holds: &mut self.holds,
                inventory: &mut self.inventory,
            };
            let leave = run.go(&mut focus);
            (self.address, *at) = (run.address, focus.at);
            match leave {
                Leave::For(register) => index = self.index(register),
                Leave::Loop { item, rows, target } => {
                    let slice = Slice::of(Value::Slot(Arc::clone(tape), rows), false);
                    index = self.index(item);
                    self.loops.push(Loop { item: index, count: 0, slice, is_on_slice: false });
                    self.address = target;
                    if !self.enter_first_row(program) {
                        return;
                    }
                }
                Leave::EndLoop(target) => {
                    self.loops.pop();
                    self.registers[index] = Value::Missing;
                    self.address = target;
                    index = self.first_focus();
                }
                Leave::Stop => return,
            }
        }
    }

    /// The innermost loop's register, or else the first of all, which holds the state.
    fn first_focus(&self) -> usize {
        self.loops.last().filter(|it| it.is_on_slice).map_or(0, |it| it.item)
    }

    /// Runs the `NextRow` of a loop that has just begun, if it has a row at hand.
    fn enter_first_row(&mut self, program: &Program) -> bool {
        let (Action::NextRow { body, .. }, Some(current)) =
            (program.quick[self.address as usize].action, self.loops.last_mut())
        else {
            return false;
        };
        let Some((row, _)) = current.slice.next_row() else { return false };
        (current.count, current.is_on_slice, self.address) = (1, true, body);
        self.registers[current.item] = row;
        true
    }
}

impl Run<'_> {
    /// This is a function of its own, so that all that it works with stays in the processor's registers.
    #[inline(never)]
    fn go(&mut self, focus: &mut Focus<'_>) -> Leave {
        let (tape, register) = (focus.tape, focus.register);
        let (words, units) = (&tape.words[..], &tape.text[..]);
        let (quicks, text) = (&self.program.quick[..], &self.program.text[..]);
        let flat_writer = |index| FlatWriter { program: self.program, index, tape, limit: self.limit };
        let mut own = slot(words, focus.at);
        let mut pen = Pen::new(self.output, self.limit);
        let mut address = self.address;
        let leave = loop {
            let quick = &quicks[address as usize];
            let Some(room) = pen.text(&text[quick.text_start as usize..], quick.text_length as usize) else {
                break Leave::Stop;
            };
            address = quick.address;
            address = match quick.action {
                Action::Write(field) if field.register == register => {
                    if write_value(room, tape, units, peek(words, own, field)).is_none() {
                        break Leave::Stop;
                    }
                    address + 1
                }
                Action::JumpIf(field, test, target) if field.register == register => {
                    match (test, peek(words, own, field)) {
                        (_, (head::MISSING | head::DEFERRED | head::THROWN, _)) => break Leave::Stop,
                        (Test::Truthy | Test::Falsy, slot) => {
                            let jumps = View::of(tape, slot).is_truthy() == (test == Test::Truthy);
                            if jumps { target } else { address + 1 }
                        }
                        (Test::Structured, (kind, _)) if !has_record(kind) => address + 1,
                        _ => break Leave::Stop,
                    }
                }
                Action::Compare { field, operator, right, truth, target } if field.register == register => {
                    let (head::INTEGER, left) = peek(words, own, field) else { break Leave::Stop };
                    if operators::holds(operator, (left as i32).cmp(&right)) == truth { target } else { address + 1 }
                }
                Action::Loop { field, item, target, flat } if field.register == register => {
                    let (head::ARRAY, record) = peek(words, own, field) else { break Leave::Stop };
                    let rows = record.wrapping_sub(extra::ROWS);
                    let write = |index| pen.with_vector(|it| flat_writer(index).try_whole(it, rows, self.fuel));
                    match flat.and_then(write) {
                        Some(end) => end,
                        None => break Leave::Loop { item, rows, target },
                    }
                }
                Action::Write(field)
                | Action::JumpIf(field, ..)
                | Action::Compare { field, .. }
                | Action::Loop { field, .. } => break Leave::For(field.register),
                Action::Jump(target) => target,
                Action::NextRow { body, target, flat } => {
                    let Some(current) = self.current.as_mut().filter(|it| it.is_on_slice && *self.fuel > 0) else {
                        break Leave::Stop;
                    };
                    if current.item != focus.index {
                        break Leave::For(current.item.wrapping_sub(self.base) as Register);
                    }
                    if let Some(index) = flat {
                        let rows = Rows { count: current.slice.rows.count.min(*self.fuel - 1), ..current.slice.rows };
                        let written = pen.with_vector(|it| flat_writer(index).write(it, rows));
                        current.slice.skip_rows(written);
                        current.count += u64::from(written);
                        *self.fuel -= written;
                    }
                    if current.slice.rows.count == 0 {
                        break if current.slice.is_last() { Leave::EndLoop(target) } else { Leave::Stop };
                    }
                    focus.at = current.slice.rows.first;
                    own = slot(words, focus.at);
                    current.slice.skip_rows(1);
                    current.count += 1;
                    *self.fuel -= 1;
                    body
                }
                Action::Once(component, _) if self.inventory.insert(component) => address + 1,
                Action::Once(_, target) => target,
                Action::Hold => {
                    self.holds.push(pen.len());
                    address + 1
                }
                Action::CheckUrl(check) => {
                    let is_allowed = |start: &mut usize| pen.with_vector(|it| url::is_allowed(&it[*start..], check));
                    if self.holds.pop_if(is_allowed).is_none() {
                        break Leave::Stop;
                    }
                    address + 1
                }
                Action::Slow => break Leave::Stop,
            };
        };
        self.address = address;
        leave
    }
}

/// The slot of a field. Unless the way to it is all records on this tape, it counts as deferred.
#[inline(always)]
fn peek(words: &[u32], own: (u32, u32), Field { steps, offsets, .. }: Field) -> (u32, u32) {
    let mut found = own;
    for (step, offset) in offsets.into_iter().enumerate() {
        if step == usize::from(steps) {
            break;
        }
        if !has_record(found.0) {
            return (head::DEFERRED, 0);
        }
        found = slot(words, found.1.wrapping_add(u32::from(offset)));
    }
    found
}
