//! The errors of single instructions, and a way to run one instruction on operands that the host has.
//!
//! A tracer computes the usual cases itself. It comes here for the rest, so that their rules are written only once.

use std::sync::Arc;

use super::Argument;
use super::calls::scalar_argument;
use crate::link::Program;
use crate::link::program::{Address, Op};
use crate::pack::tape::{Origin, SLOT, Tape, TapeData};
use crate::value::{Value, View, operators};
use crate::{Code, Error, Result};

impl Program {
    /// Runs the instruction at `address` on the values in the first slots of a tape. For a loop or a binding, that
    /// gives its error about such a value. For an empty tape, it gives the error of the instruction's limit.
    pub fn evaluate(&self, address: Address, TapeData { words, text, .. }: TapeData) -> Result<Argument> {
        let unknown = || Error::new(Code::InvalidState, "the tracer names no instruction", "report this as a bug");
        let op = *self.ops.get(address as usize).ok_or_else(unknown)?;
        let has_operands = !words.is_empty();
        let tape = Tape::new(words, text, String::new(), 0, Origin::Nobody);
        let [left, right] = [0, SLOT].map(|at| Value::Slot(Arc::clone(&tape), at));
        let result = match op {
            _ if !has_operands => Err(self.limit_error(address)),
            Op::Binary { operator, .. } | Op::Compare { operator, .. } => {
                Ok(operators::apply(operator, left.view(), right.view()))
            }
            Op::Builtin { helper, .. } => {
                Ok(Value::from_text(&helper.apply(String::from_utf16_lossy(&left.view().to_text()))))
            }
            Op::Loop { .. } => Err(self.not_iterable(address, left.view())),
            _ => Err(self.missing_value(address)),
        };
        result.map(|value| scalar_argument(&value)).map_err(|error| error.or_at(&self.location(address)))
    }

    pub(super) fn missing_value(&self, address: Address) -> Error {
        let expression = self.expression(address);
        let help = format!("add it to the state, or give a default: `{{{{{expression} || ''}}}}`");
        Error::new(Code::MissingValue, format!("`{expression}` is missing"), help)
    }

    pub(super) fn not_iterable(&self, address: Address, value: View<'_>) -> Error {
        let message = format!("cannot loop over `{}`, which is {}", self.expression(address), value.type_name());
        Error::new(Code::NotIterable, message, "a loop takes an array, an iterable or an object")
    }

    pub(super) fn limit_error(&self, address: Address) -> Error {
        let (message, help) = match self.ops[address as usize] {
            Op::Capture { .. } => (
                "an attribute that joins text and values is longer than the limit of 16 MiB",
                "pass a long value as one whole binding",
            ),
            Op::Builtin { .. } => (
                "a built-in helper is given another's result that is longer than the limit of 16 MiB",
                "check for a recursion that calls it at each level, or work the text out in the state",
            ),
            Op::NextRow { .. } => (
                "the rows that are kept for the browser are larger than the limit of 64 MiB",
                "loop over a long list outside components, or send it in pages",
            ),
            _ => (
                "components or includes are nested deeper than the limit of 256 levels",
                "put a condition or a loop around the recursion, and check the data for a cycle",
            ),
        };
        Error::new(Code::LimitExceeded, message, help)
    }
}
