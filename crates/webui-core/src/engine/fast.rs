//! The instructions that pages spend their time in, for the values that they usually meet.
//!
//! This is only a shortcut. Whatever it does not recognise, `execute.rs` does in full.

use std::sync::Arc;

use super::fiber::Fiber;
use super::value::{Value, View};
use super::{number, operators};
use crate::escape::{html, url};
use crate::link::Program;
use crate::link::program::{TEXT_BLOCK, Test};
use crate::link::quick::{Action, Field};
use crate::pack::tape::{Tape, has_record, head, is_string};

impl Fiber {
    /// Runs until an instruction needs more, the output reaches `limit`, or `fuel` is used up.
    pub(super) fn run_fast(&mut self, program: &Program, limit: usize, fuel: &mut u32) {
        let mut output = std::mem::take(&mut self.output);
        let mut address = self.address;
        while output.len() < limit {
            let quick = &program.quick[address as usize];
            append_text(&mut output, &program.text[quick.text_start as usize..], quick.text_length as usize);
            address = quick.address;
            address = match quick.action {
                Action::Write(field) => {
                    match self.peek(field) {
                        Some((tape, (kind, start))) if is_string(kind) => {
                            html::append::<true>(&mut output, tape.text_from(start), kind as usize / 2);
                        }
                        Some((_, (head::INTEGER, bits))) => number::append_integer(&mut output, bits as i32),
                        Some((tape, (head::FLOAT, at))) => number::append(&mut output, tape.float(at)),
                        _ => break,
                    }
                    address + 1
                }
                Action::JumpIf(field, test, target) => {
                    let Some((tape, slot)) = self.peek(field) else { break };
                    match (test, slot.0) {
                        (_, head::MISSING | head::DEFERRED | head::THROWN) => break,
                        (Test::Truthy | Test::Falsy, _) => {
                            let jumps = View::of(tape, slot).is_truthy() == (test == Test::Truthy);
                            if jumps { target } else { address + 1 }
                        }
                        (Test::Structured, kind) if !has_record(kind) => address + 1,
                        _ => break,
                    }
                }
                Action::Compare { field, operator, right, truth, target } => {
                    let Some((_, (head::INTEGER, left))) = self.peek(field) else { break };
                    if operators::holds(operator, (left as i32).cmp(&right)) == truth { target } else { address + 1 }
                }
                Action::Jump(target) => target,
                Action::NextRow(body) if *fuel > 0 && self.step_in_slice() => {
                    *fuel -= 1;
                    body
                }
                Action::Once(component, _) if self.inventory.insert(component) => address + 1,
                Action::Once(_, target) => target,
                Action::Hold => {
                    self.holds.push(output.len());
                    address + 1
                }
                Action::CheckUrl(check) => {
                    if self.holds.pop_if(|start| url::is_allowed(&output[*start..], check)).is_none() {
                        break;
                    }
                    address + 1
                }
                Action::NextRow(_) | Action::Slow => break,
            };
        }
        self.address = address;
        self.output = output;
    }

    /// The slot of a field, if the way to it is all records on one tape.
    #[inline(always)]
    fn peek(&self, Field { register, steps, offsets }: Field) -> Option<(&Arc<Tape>, (u32, u32))> {
        let Value::Slot(tape, at) = self.registers.get(self.index(register))? else { return None };
        let down = |slot: (u32, u32), offset: u16| {
            has_record(slot.0).then(|| tape.slot(slot.1.wrapping_add(u32::from(offset))))
        };
        let mut slot = tape.slot(*at);
        for (step, offset) in offsets.into_iter().enumerate() {
            if step == usize::from(steps) {
                break;
            }
            slot = down(slot, offset)?;
        }
        Some((tape, slot))
    }

    #[inline(always)]
    fn step_in_slice(&mut self) -> bool {
        let Some(current) = self.loops.last_mut() else { return false };
        match self.registers.get_mut(current.item) {
            Some(Value::Slot(_, at)) if current.is_on_slice && current.slice.remaining > 0 => {
                *at = current.slice.next;
                current.slice.next += current.slice.stride;
                current.slice.remaining -= 1;
                current.count += 1;
                true
            }
            _ => false,
        }
    }
}

/// Copying a fixed number of bytes and then keeping some is much faster than a call to `memcpy`.
#[inline(always)]
fn append_text(output: &mut Vec<u8>, text: &[u8], length: usize) {
    match text.first_chunk::<TEXT_BLOCK>() {
        Some(block) if length <= TEXT_BLOCK => {
            let end = output.len() + length;
            output.extend_from_slice(block);
            output.truncate(end);
        }
        _ => output.extend_from_slice(&text[..length]),
    }
}
