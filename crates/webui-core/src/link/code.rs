//! The instructions of a program, with their static text and tables, while they are being written.

use super::program::{Address, Gift, HelperCall, Op, Register, Site};
use crate::pack::plan::ShapeId;

#[derive(Default)]
pub(super) struct Assembly {
    pub(super) ops: Vec<Op>,
    pub(super) sites: Vec<Site>,
    pub(super) text: Vec<u8>,
    pub(super) helper_calls: Vec<HelperCall>,
    pub(super) gifts: Vec<Vec<Gift>>,
    /// Each `Loop` instruction, with the shape of its list.
    pub(super) loops: Vec<(Address, ShapeId)>,
    pub(super) reservations: Vec<(Address, Register)>,
    /// Where the next instructions come from.
    pub(super) site: Site,
    /// The last address that something jumps to. Text is not merged across it.
    last_label: usize,
}

impl Assembly {
    pub(super) fn emit(&mut self, op: Op) -> Address {
        self.ops.push(op);
        self.sites.push(self.site);
        self.ops.len() as Address - 1
    }

    /// Takes back the last instruction, unless something jumps past it.
    pub(super) fn retract(&mut self) -> bool {
        let is_retracted = self.last_label < self.ops.len() && self.ops.pop().and(self.sites.pop()).is_some();
        let next = self.ops.len() as Address;
        let later = self.reservations.iter_mut().rev().take_while(|(address, _)| *address > next);
        later.for_each(|(address, _)| *address = next);
        is_retracted
    }

    /// Writes static text, as part of the text just before it if there is any.
    pub(super) fn write(&mut self, text: &[u8]) {
        let (start, added) = (self.text.len() as u32, text.len() as u32);
        self.text.extend_from_slice(text);
        match self.ops[self.last_label..].last_mut() {
            Some(Op::Text { length, .. }) => *length += added,
            _ if added == 0 => {}
            _ => drop(self.emit(Op::Text { start, length: added })),
        }
    }

    /// The address of the next instruction, to jump to.
    pub(super) fn label(&mut self) -> Address {
        self.last_label = self.ops.len();
        self.last_label as Address
    }

    /// Points each of `jumps` at the next instruction.
    pub(super) fn land(&mut self, jumps: impl IntoIterator<Item = Address>) {
        for jump in jumps {
            let here = self.label();
            if let Some(target) = self.ops[jump as usize].target_mut() {
                *target = here;
            }
        }
    }
}
