//! A second form of each instruction, for the engine's fast path.
//!
//! Static text is fused with the instruction after it, and short paths are held in place. Every
//! address keeps an entry of its own, so jumps need no change.

use super::flat::FlatLoop;
use super::{Address, Base, Op, Operand, Register, Test};
use crate::tree::{Escape, Operator, UrlCheck};

const MOST_STEPS: usize = 3;

/// Static text, which may be empty, and then an action.
#[derive(Clone, Copy)]
pub(crate) struct Quick {
    pub(crate) text_start: u32,
    pub(crate) text_length: u32,
    /// The address of the action's instruction.
    pub(crate) address: Address,
    pub(crate) action: Action,
}

/// A value that is some records down from a register.
#[derive(Clone, Copy)]
pub(crate) struct Field {
    pub(crate) register: Register,
    pub(crate) steps: u8,
    pub(crate) offsets: [u16; MOST_STEPS],
}

/// A tag of its own is quicker to jump by than one that is folded into a field.
#[derive(Clone, Copy)]
#[repr(u8)]
pub(crate) enum Action {
    Write(Field),
    JumpIf(Field, Test, Address),
    /// Compares an integer with one that is known, and jumps if the result is the given one.
    Compare {
        field: Field,
        operator: Operator,
        right: i32,
        truth: bool,
        target: Address,
    },
    Jump(Address),
    Loop {
        field: Field,
        item: Register,
        target: Address,
        /// Its index among the flat loops.
        flat: Option<u32>,
    },
    NextRow {
        body: Address,
        target: Address,
        flat: Option<u32>,
    },
    Hold,
    CheckUrl(UrlCheck),
    Once(u32, Address),
    /// Left to the full interpreter.
    Slow,
}

/// What the instructions refer to.
pub(in crate::link) struct Tables<'a> {
    pub(in crate::link) ops: &'a [Op],
    pub(in crate::link) operands: &'a [Operand],
    pub(in crate::link) flat_loops: &'a [FlatLoop],
    pub(in crate::link) integer: &'a dyn Fn(u32) -> Option<i32>,
}

impl Tables<'_> {
    pub(in crate::link) fn quicken(&self) -> Vec<Quick> {
        let quick = |(op, address): (&Op, Address)| match *op {
            Op::Text { start, length } => {
                Quick { text_start: start, text_length: length, address: address + 1, action: self.action(address + 1) }
            }
            _ => Quick { text_start: 0, text_length: 0, address, action: self.action(address) },
        };
        self.ops.iter().zip(0..).map(quick).collect()
    }

    fn action(&self, address: Address) -> Action {
        let action = match self.ops[address as usize..] {
            [Op::Text { .. }, ..] => Some(Action::Jump(address)),
            [Op::Write { value, escape: Escape::Html }, ..] => self.field(value).map(Action::Write),
            [Op::JumpIf { test, value, target }, ..] => self.field(value).map(|it| Action::JumpIf(it, test, target)),
            [Op::Compare { operator, left, right, truth, target }, ..] => {
                let known = match self.operands[right as usize].base {
                    Base::Constant(index) if self.operands[right as usize].path.is_empty() => (self.integer)(index),
                    _ => None,
                };
                self.field(left).zip(known).map(|(field, right)| Action::Compare {
                    field,
                    operator,
                    right,
                    truth,
                    target,
                })
            }
            [Op::Jump { target }, ..] => Some(Action::Jump(target)),
            [Op::Loop { item, source, keeps: false, target }, ..] => {
                self.field(source).map(|field| Action::Loop { field, item, target, flat: self.flat(target) })
            }
            [Op::NextRow { body, target }, ..] => Some(Action::NextRow { body, target, flat: self.flat(address) }),
            [Op::Hold, ..] => Some(Action::Hold),
            [Op::CheckUrl { check }, ..] => Some(Action::CheckUrl(check)),
            [Op::Once { component, target }, ..] => Some(Action::Once(component, target)),
            _ => None,
        };
        action.unwrap_or(Action::Slow)
    }

    fn flat(&self, next_row: Address) -> Option<u32> {
        self.flat_loops.binary_search_by_key(&next_row, |flat| flat.next_row).ok().map(|index| index as u32)
    }

    fn field(&self, operand: u32) -> Option<Field> {
        let Operand { base: Base::Register(register), path, .. } = &self.operands[operand as usize] else {
            return None;
        };
        let mut offsets = [0; MOST_STEPS];
        for (offset, step) in offsets.get_mut(..path.len())?.iter_mut().zip(path) {
            *offset = step.offset.try_into().ok()?;
        }
        Some(Field { register: *register, steps: path.len() as u8, offsets })
    }
}
