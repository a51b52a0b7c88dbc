//! Stage 5: runs a program against tapes. A render is a value that can be paused.
//!
//! [`Render::step`] runs until there is enough output, the page is done, or something is needed that
//! only the host has. That one mechanism gives streaming, backpressure, cancellation and async data.

mod boundaries;
mod browser;
mod execute;
mod fast;
mod fiber;
mod flat;
mod late_markup;
mod loops;
mod read;
mod render;

pub use render::Render;

use crate::Error;
use crate::escape::html::escaped;
use crate::pack::tape::{Reference, TapeData};

/// The state of a render.
pub enum State {
    /// Packed by the host, which can be asked for the rest.
    Tape(TapeData),
    /// JSON text. The first step packs it.
    Json(Vec<u8>),
}

/// The options of one render that do not change its program.
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Settings {
    /// Whether writing a missing value is an error.
    pub strict: bool,
    /// Whether a boundary that has to wait may send its fallback.
    pub out_of_order: bool,
    /// Put on every script and style element that the renderer adds.
    pub nonce: Option<String>,
    /// The path and query that route parameters come from.
    pub request_path: String,
    /// What the output starts with.
    pub prelude: String,
}

/// A nonce as an attribute with a space before it, or nothing.
pub(crate) fn nonce_attribute(nonce: Option<&str>) -> String {
    nonce.map(|nonce| format!(" nonce=\"{}\"", escaped(nonce))).unwrap_or_default()
}

/// Why a step ended.
#[derive(Debug)]
pub enum Step {
    /// All output has been made.
    Done,
    /// There is enough output, or the step has run long enough. Step again.
    Paused,
    /// Call [`Render::answer`] with this id, or else [`Render::postpone`] and answer later.
    Ask(u32, Question),
    /// Nothing can go on until a postponed question is answered.
    Waiting,
}

/// What only the host has.
#[derive(Debug)]
pub enum Question {
    /// A deferred value, or the next rows of a list.
    Value(Reference),
    /// The same, for the browser's state.
    Sent {
        /// What is asked for.
        reference: Reference,
        /// If false, a promise or an async iterable that the output has not reached is answered as missing.
        waits: bool,
    },
    /// The result of a user helper.
    Helper {
        /// Its index among the protocol's helpers.
        helper: u32,
        /// What to call it with.
        arguments: Vec<Argument>,
        /// The shape to pack its result with.
        shape: u32,
    },
}

/// An argument for a user helper.
#[derive(Debug)]
pub enum Argument {
    /// `undefined`.
    Missing,
    /// Any number, also one that JSON lacks.
    Number(f64),
    /// The digits of a big integer.
    BigInteger(String),
    /// Any other value that the host does not keep, as JSON.
    Json(String),
    /// An object of the host's own.
    Kept(Reference),
}

/// Why a render, or a boundary's content, failed.
#[derive(Debug)]
pub enum Failure {
    /// The engine found a fault.
    Error(Error),
    /// The output reached something that the host's code threw.
    Thrown(Reference),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Failure::Error(error)
    }
}
