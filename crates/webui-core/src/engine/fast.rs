//! The instructions that pages spend their time in, for the values that they usually meet.
//!
//! This is only a shortcut. Whatever it does not recognise, `execute.rs` does in full.

use super::fiber::Fiber;
use super::value::{Value, View};
use crate::escape::{html, url};
use crate::link::Program;
use crate::link::program::{Base, Op, Operand, TEXT_BLOCK, Test};
use crate::pack::tape::{Tape, has_record, head, is_string};
use crate::protocol::tree::Escape;

impl Fiber {
    /// Runs until an instruction needs more, the output reaches `limit`, or `fuel` is used up.
    pub(super) fn run_fast(&mut self, program: &Program, limit: usize, fuel: &mut u32) {
        let mut output = std::mem::take(&mut self.output);
        let mut address = self.address as usize;
        while output.len() < limit {
            address = match program.ops[address] {
                Op::Text { start, length } => {
                    append_text(&mut output, &program.text[start as usize..], length as usize);
                    address + 1
                }
                Op::Write { value, escape: Escape::Html } => {
                    match self.peek(&program.operands[value as usize]) {
                        Some((tape, (kind, start))) if is_string(kind) => {
                            html::append::<true>(&mut output, tape.text_from(start), kind as usize / 2);
                        }
                        Some((_, (head::INTEGER, bits))) => append_integer(&mut output, bits as i32),
                        _ => break,
                    }
                    address + 1
                }
                Op::JumpIf { test, value, target } => {
                    let Some((tape, slot)) = self.peek(&program.operands[value as usize]) else {
                        break;
                    };
                    match (test, slot.0) {
                        (_, head::MISSING | head::DEFERRED | head::THROWN) => break,
                        (Test::Truthy | Test::Falsy, _) => {
                            let jumps = View::of(tape, slot).is_truthy() == (test == Test::Truthy);
                            if jumps { target as usize } else { address + 1 }
                        }
                        (Test::Structured, kind) if !has_record(kind) => address + 1,
                        _ => break,
                    }
                }
                Op::Jump { target } => target as usize,
                Op::NextRow { body, .. } if *fuel > 0 && self.step_in_slice() => {
                    *fuel -= 1;
                    body as usize
                }
                Op::Once { component, .. } if self.inventory.insert(component) => address + 1,
                Op::Once { target, .. } => target as usize,
                Op::Hold => {
                    self.holds.push(output.len());
                    address + 1
                }
                Op::CheckUrl { check } => {
                    if self.holds.pop_if(|start| url::is_allowed(&output[*start..], check)).is_none() {
                        break;
                    }
                    address + 1
                }
                _ => break,
            };
        }
        self.address = address as u32;
        self.output = output;
    }

    /// The slot that an operand names, if the way to it is all records on one tape.
    #[inline(always)]
    fn peek(&self, operand: &Operand) -> Option<(&std::sync::Arc<Tape>, (u32, u32))> {
        let Base::Register(register) = operand.base else { return None };
        let Value::Slot(tape, at) = self.registers.get(self.index(register))? else { return None };
        let mut slot = tape.slot(*at);
        for step in &operand.path {
            if !has_record(slot.0) {
                return None;
            }
            slot = tape.slot(slot.1.wrapping_add(step.offset));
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

#[inline(always)]
fn append_integer(output: &mut Vec<u8>, integer: i32) {
    output.extend_from_slice(itoa::Buffer::new().format(integer).as_bytes());
}
