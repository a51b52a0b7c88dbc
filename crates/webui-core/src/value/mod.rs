//! What a register holds, and what it means. The linker works out constants by the same rules as the engine.

pub(crate) mod operators;
pub(crate) mod write;

use std::borrow::Cow;
use std::sync::Arc;

use crate::escape::code::{push_ascii, push_json_string};
use crate::number::{self, Spelled};
use crate::pack::tape::{Tape, has_record, head, is_string};
use crate::pack::text::Text;

/// The index of an instruction.
pub(crate) type Address = u32;

/// Code, and the frame whose registers it reads.
#[derive(Clone, Copy)]
pub(crate) struct Closure {
    pub(crate) start: Address,
    pub(crate) base: usize,
}

#[derive(Clone, Default)]
pub(crate) enum Value {
    #[default]
    Missing,
    Null,
    Boolean(bool),
    Number(f64),
    /// The slot at this word of a tape.
    Slot(Arc<Tape>, u32),
    /// Computed when it is first read.
    Lazy(Closure),
    /// What a caller passes for a slot.
    Children(Closure),
}

/// A value as the language sees it.
#[derive(Clone, Copy)]
pub(crate) enum View<'a> {
    Missing,
    Null,
    Boolean(bool),
    Number(f64),
    BigInteger(Text<'a>),
    Text(Text<'a>),
    /// An object or an array.
    Record {
        tape: &'a Arc<Tape>,
        record: u32,
        is_empty_array: bool,
    },
}

impl Value {
    pub(crate) fn from_units(units: Vec<u16>) -> Self {
        Value::Slot(Tape::of_text(units), 0)
    }

    pub(crate) fn from_text(text: &str) -> Self {
        Self::from_units(text.encode_utf16().collect())
    }

    pub(crate) fn from_spelling(spelling: &str) -> Self {
        match number::read(spelling) {
            Spelled::Float(float) => Value::Number(float),
            Spelled::BigInteger => Value::Slot(Tape::of_digits(spelling), 0),
        }
    }

    pub(crate) fn is_array(&self) -> bool {
        matches!(self, Value::Slot(tape, at) if matches!(tape.slot(*at).0, head::ARRAY | head::EMPTY_ARRAY))
    }

    /// Unlike its view, this tells a missing value from one that is not packed yet.
    pub(crate) fn is_missing_slot(&self) -> bool {
        matches!(self, Value::Slot(tape, at) if tape.slot(*at).0 == head::MISSING)
    }

    #[inline]
    pub(crate) fn view(&self) -> View<'_> {
        match self {
            Value::Missing | Value::Lazy(_) | Value::Children(_) => View::Missing,
            Value::Null => View::Null,
            Value::Boolean(boolean) => View::Boolean(*boolean),
            Value::Number(number) => View::Number(*number),
            Value::Slot(tape, at) => View::of(tape, tape.slot(*at)),
        }
    }
}

impl<'a> View<'a> {
    #[inline]
    pub(crate) fn of(tape: &'a Arc<Tape>, slot: (u32, u32)) -> Self {
        match slot {
            (kind, _) if is_string(kind) => View::Text(tape.string(slot)),
            (kind, record) if has_record(kind) => {
                View::Record { tape, record, is_empty_array: kind == head::EMPTY_ARRAY }
            }
            (head::NULL, _) => View::Null,
            (head::FALSE, _) => View::Boolean(false),
            (head::TRUE, _) => View::Boolean(true),
            (head::INTEGER, bits) => View::Number(f64::from(bits as i32)),
            (head::FLOAT | head::SAFE_BIG_INTEGER, at) => View::Number(tape.float(at)),
            (head::BIG_INTEGER, at) => View::BigInteger(tape.string(tape.slot(at))),
            _ => View::Missing,
        }
    }

    #[inline]
    pub(crate) fn is_truthy(self) -> bool {
        match self {
            View::Missing | View::Null => false,
            View::Boolean(boolean) => boolean,
            View::Number(number) => number != 0.0 && !number.is_nan(),
            View::BigInteger(_) => true,
            View::Text(text) => !text.is_empty(),
            View::Record { is_empty_array, .. } => !is_empty_array,
        }
    }

    pub(crate) fn is_present(self) -> bool {
        !matches!(self, View::Missing)
    }

    /// The text of anything but a record.
    pub(crate) fn to_text(self) -> Cow<'a, [u16]> {
        let units = |text: &str| Cow::Owned(text.encode_utf16().collect());
        match self {
            View::Missing | View::Null | View::Record { .. } => Cow::Borrowed(&[]),
            View::Boolean(boolean) => units(if boolean { "true" } else { "false" }),
            View::Number(number) => number::format(number, units),
            View::BigInteger(text) | View::Text(text) => text.units(),
        }
    }

    /// The JSON of anything but a record. Missing is `null`, so that code around it stays valid.
    pub(crate) fn to_json(self) -> Vec<u16> {
        let mut json = Vec::new();
        match self {
            View::Missing | View::Null | View::Record { .. } => push_ascii(&mut json, "null"),
            View::Number(number) => number::push_json(&mut json, number),
            View::Text(text) => push_json_string(&mut json, &text.units()),
            View::Boolean(_) | View::BigInteger(_) => json.extend_from_slice(&self.to_text()),
        }
        json
    }

    pub(crate) fn type_name(self) -> &'static str {
        match self {
            View::Missing => "missing",
            View::Null => "null",
            View::Boolean(_) => "a boolean",
            View::Number(_) | View::BigInteger(_) => "a number",
            View::Text(_) => "a string",
            View::Record { .. } => "an object",
        }
    }
}
