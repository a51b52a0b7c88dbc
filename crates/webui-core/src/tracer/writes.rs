//! Generates the code that adds cues to a trace.
//!
//! In a loop, that code stands in place, where the JIT sees the types of one binding alone and needs no call.
//! Elsewhere it is a call, which keeps a long page's function small enough to be optimised.

use super::units::{Generator, Product};
use crate::link::program::{Address, OperandId};
use crate::wire::{LONG_TEXT, cue};

/// Past this many, a unit's writes are calls even in a loop.
const MOST_WRITES_IN_PLACE: usize = 96;
/// The words of the longest cue that the code here writes.
const MOST_WORDS: u32 = 2 + cue::SHORT_LENGTH.div_ceil(2);

/// The function that a write calls, if it does not stand in place.
pub(super) fn write_function() -> String {
    let code = write_code("cue", "");
    format!("const {{ charCodeAt }} = String.prototype;\nfunction write(out, cue, value) {{\n{code}\n}}\n")
}

/// A write that stands in place. It copies a short string, which is quicker than joining it only where the JIT has
/// seen few kinds of string.
fn write_in_place(cue: u32, value: &str) -> String {
    let (short, short_length) = (cue::SHORT_STRING, cue::SHORT_LENGTH);
    let if_short = format!(
        "if (length <= {short_length}) {{
const {{ units }} = out, start = 2 * top + 4;
for (let unit = 0; unit < length; unit++) units[start + unit] = charCodeAt.call(text, unit);
words[top] = {cue} | {short}; words[top + 1] = length; out.top = top + 2 + ((length + 1) >> 1);
}} else "
    );
    format!("{{ const value = {value};\n{} }}", write_code(&cue.to_string(), &if_short))
}

/// Writes `value` if it is a string or an integer, and the trace has room. `out.write` does all else.
///
/// `'' + value` tells V8 that this is a string, as `asString` in `js/pack/tape.ts` does.
fn write_code(cue: &str, if_short: &str) -> String {
    let integer = cue::INTEGER;
    format!(
        "const {{ top, words }} = out;
if (top + {MOST_WORDS} > out.capacity) out.write({cue}, value);
else if (typeof value === 'string') {{
const text = '' + value, {{ length }} = text;
{if_short}if (length <= {LONG_TEXT}) {{
out.text += text; words[top] = {cue}; words[top + 1] = length; out.top = top + 2;
}} else out.write({cue}, value);
}} else if (typeof value === 'number' && (value | 0) === value) {{
words[top] = {cue} | {integer}; words[top + 1] = value; out.top = top + 2;
}} else out.write({cue}, value);"
    )
}

impl Generator<'_> {
    /// Adds a cue that has no value.
    pub(super) fn mark(&mut self, address: Address, has_text: bool, kind: u32) {
        let cue = cue_at(address, has_text) | kind;
        let call = format!("out.mark({cue}, 0);");
        self.unit.listing.push(match self.unit.is_in_loop {
            true => {
                format!("if (out.top + 2 > out.capacity) {call} else {{ out.words[out.top] = {cue}; out.top += 2; }}")
            }
            false => call,
        });
    }

    pub(super) fn write(&mut self, address: Address, has_text: bool, value: OperandId, is_json: bool) {
        let (cue, value) = (cue_at(address, has_text), self.operand(value));
        self.unit.writes += 1;
        let is_in_place = self.unit.is_in_loop && self.unit.writes <= MOST_WRITES_IN_PLACE;
        self.unit.listing.push(match self.unit.product {
            Product::Cues if is_json => format!("out.writeJson({cue}, {value});"),
            Product::Cues if is_in_place => write_in_place(cue, &value),
            Product::Cues => format!("write(out, {cue}, {value});"),
            Product::Text | Product::Value(_) => format!("out.write({cue}, {value});"),
        });
    }
}

fn cue_at(address: Address, has_text: bool) -> u32 {
    address << cue::ADDRESS_SHIFT | if has_text { cue::WITH_TEXT } else { 0 }
}
