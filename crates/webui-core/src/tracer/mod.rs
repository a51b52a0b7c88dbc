//! Generates a program's *tracer*: JavaScript that follows the template's loops and conditions over a state.
//!
//! A tracer evaluates expressions and calls helpers where the JIT can inline them. It writes no HTML. It makes a
//! *trace*, which says which static text comes next and which value follows, and `engine/playback.rs` writes that.
//!
//! The generated code calls into `js/trace/`. These names stand in it:
//!
//! | Name | Is |
//! |---|---|
//! | `run` | The render: its context, its promises and its cursors |
//! | `out` | The trace that is being made, or the text of an attribute that is being captured |
//! | `v1`, `v2`, … | The locals of `locals.rs` |
//! | `h0`, `h1`, … | The user's helpers |
//!
//! A value that is not at hand, such as a promise or an attribute that nothing has read yet, is a function. The
//! state's own functions count as missing, so `typeof` tells the two apart. Calling one gives its value if that has
//! arrived. If it has not, the tracer leaves a *gap* for the statement that needed it, and goes on after the statement.
//! The code that fills such a gap is generated when it is first needed.
//!
//! Text from a template enters the code only through [`quoted`].

mod expressions;
mod jumps;
mod loads;
mod locals;
mod statements;
mod units;
mod writes;

use locals::Locals;
use units::Generator;

use crate::link::Program;
use crate::link::program::{Address, Op};

/// A JIT would not optimise the code of a larger program, and its locals could overflow the stack.
const MOST_INSTRUCTIONS: usize = 40_000;

/// What is known about a program for generating its code.
pub(crate) struct Analysis(Locals);

impl Program {
    /// The body of a function of `helpers` that gives the tracer. A program that is too large has none, and
    /// nor has one that is quicker without.
    pub fn tracer(&self) -> Option<String> {
        self.generator().filter(|_| !self.is_quicker_packed())?.entry()
    }

    /// Rows that go to the browser are packed in any case. Tracing them too pays only if there are helpers to call.
    fn is_quicker_packed(&self) -> bool {
        self.helper_calls.is_empty() && self.ops.iter().any(|op| matches!(op, Op::Loop { keeps: true, .. }))
    }

    /// The same for the code that fills a gap at `address`.
    pub fn gap_tracer(&self, address: Address) -> Option<String> {
        self.generator().filter(|_| (address as usize) < self.ops.len())?.gap(address)
    }

    fn generator(&self) -> Option<Generator<'_>> {
        let steps: usize = self.operands.iter().map(|operand| operand.path.len()).sum();
        if self.ops.len() + steps / 2 > MOST_INSTRUCTIONS {
            return None;
        }
        let Analysis(locals) = self.analysis.get_or_init(|| Analysis(Locals::of(self)));
        Some(Generator::new(self, locals))
    }
}

/// Text as a JavaScript string literal.
fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}
