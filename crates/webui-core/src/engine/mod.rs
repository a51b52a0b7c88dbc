//! Stage 5: runs a program against tapes. A render is a value that can be paused.
//!
//! [`Render::step`] runs until there is enough output, the page is done, or something is needed that
//! only the host has. That one mechanism gives streaming, backpressure, cancellation and async data.

mod boundaries;
mod browser;
mod calls;
mod evaluate;
mod execute;
mod fast;
mod fiber;
mod flat;
mod late_markup;
mod loops;
mod playback;
mod player;
mod read;
mod render;
mod scout;
mod whole_page;

pub use render::Render;
pub use whole_page::WholePage;

use crate::escape::html::escaped;
use crate::pack::tape::{Reference, TapeData};
use crate::{Error, Location};

/// The state of a render.
pub enum State {
    /// Packed or traced by the host, which can be asked for the rest.
    Tape(TapeData),
    /// JSON text. The first step packs it.
    Json(Vec<u8>),
}

/// The options of one render that do not change its program.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// Whether writing a missing value is an error.
    pub strict: bool,
    /// Whether a boundary that has to wait may send its fallback.
    pub out_of_order: bool,
    /// Whether to run each instruction in full, so that tests can check the shortcuts against that.
    pub no_shortcuts: bool,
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
    /// A deferred value, the next rows of a list, or the trace for a gap.
    Value(Reference),
    /// The same, for the browser's state.
    Sent {
        /// What is asked for.
        reference: Reference,
        /// If false, a promise or an async iterable that the output has not reached is answered as missing.
        waits: bool,
    },
    /// The result of a user helper, in the answer's first slot. [`Render::calls_ahead`] may add to the question.
    Helper(Call),
}

/// A call of a user helper.
#[derive(Debug)]
pub struct Call {
    /// Its index among the plan's calls, which gives the helper, the arguments' names and the result's shape.
    pub index: u32,
    /// What to call the helper with.
    pub arguments: Vec<Argument>,
}

/// A value for the host: a helper's argument, or the result of [`Program::evaluate`](crate::host::Program::evaluate).
#[derive(Debug)]
pub enum Argument {
    /// `undefined`.
    Missing,
    /// `null`.
    Null,
    /// `true` or `false`.
    Boolean(bool),
    /// Any number, also one that JSON lacks.
    Number(f64),
    /// The digits of a big integer.
    BigInteger(String),
    /// A string, in which surrogates may be alone.
    Text(Vec<u16>),
    /// An object or an array that the host does not keep, as JSON.
    Json(String),
    /// An object of the host's own.
    Kept(Reference),
}

/// Something that the host's code threw.
#[derive(Debug)]
pub struct Thrown {
    /// Where the host keeps it.
    pub reference: Reference,
    /// The binding or directive that ran that code.
    pub location: Option<Location>,
}

/// Why a render, or a boundary's content, failed.
#[derive(Debug)]
pub enum Failure {
    /// The engine found a fault.
    Error(Error),
    /// The output reached something that the host's code threw.
    Thrown(Thrown),
}

impl Failure {
    fn at(self, location: Location) -> Self {
        match self {
            Failure::Error(error) => Failure::Error(error.or_at(&location)),
            Failure::Thrown(thrown) => Failure::Thrown(Thrown { location: Some(location), ..thrown }),
        }
    }
}

impl From<Reference> for Failure {
    fn from(reference: Reference) -> Self {
        Failure::Thrown(Thrown { reference, location: None })
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Failure::Error(error)
    }
}
