//! Packs state that is given as JSON text.

mod canonical;
mod packer;
mod reader;

use std::sync::Arc;

pub(crate) use reader::number_length;

use super::plan::{Plan, ShapeId};
use super::tape::{Origin, SLOT, Tape, has_record, head};
use crate::{Code, Error, Result, limits};
use packer::Packer;
use reader::{Fault, Reader};

/// One way to look at a value in the text.
#[derive(Clone, Copy)]
enum View {
    Value(ShapeId),
    /// An object's entries, as rows of this shape.
    Entries(ShapeId),
    /// As canonical JSON text.
    Whole,
}

#[derive(Clone, Copy)]
struct Part {
    start: usize,
    view: View,
}

/// The parts of a text that a tape left for later.
pub(crate) struct Remainder {
    text: Arc<String>,
    parts: Vec<Part>,
}

impl Remainder {
    pub(crate) fn pack(&self, index: u32, plan: &Plan) -> Result<Arc<Tape>> {
        pack_part(&self.text, self.parts[index as usize], plan, false)
    }
}

/// Packs a render's state, from bytes that may start with a byte-order mark.
pub(crate) fn pack_state(bytes: Vec<u8>, plan: &Plan) -> Result<Arc<Tape>> {
    pack_state_text(decode_state(bytes)?, plan)
}

pub(crate) fn decode_state(bytes: Vec<u8>) -> Result<String> {
    check_size(bytes.len())?;
    let not_text = |message: String| Error::new(Code::InvalidState, message, "save the JSON as UTF-8");
    match encoding_rs::Encoding::for_bom(&bytes) {
        Some((encoding, mark)) => decode_unicode(encoding, &bytes[mark..])
            .ok_or_else(|| not_text(format!("the state's bytes are not valid {}", encoding.name()))),
        None => super::text::checked(bytes).map_err(|error| {
            let place = position(&error.as_bytes()[..error.utf8_error().valid_up_to()]);
            not_text(format!("the state's bytes are not valid UTF-8 at {place}"))
        }),
    }
}

pub(crate) fn pack_state_text(text: String, plan: &Plan) -> Result<Arc<Tape>> {
    let tape = pack(text, 0, plan)?;
    let (kind, _) = tape.slot(0);
    if !has_record(kind) && kind != head::NULL {
        let help = "give an object, such as {\"name\": \"Ada\"}, and do not stringify it twice";
        return Err(Error::new(Code::InvalidState, "the state's JSON is not an object", help));
    }
    Ok(tape)
}

/// Decodes UTF-8 or UTF-16. The encoding's own decoder would link in the tables of all others.
fn decode_unicode(encoding: &'static encoding_rs::Encoding, bytes: &[u8]) -> Option<String> {
    if encoding == encoding_rs::UTF_8 {
        return str::from_utf8(bytes).ok().map(String::from);
    }
    let (pairs, []) = bytes.as_chunks::<2>() else { return None };
    let unit = if encoding == encoding_rs::UTF_16LE { u16::from_le_bytes } else { u16::from_be_bytes };
    char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<_, _>>().ok()
}

/// Refuses JSON state of this many bytes if it is past the limit.
pub fn check_size(bytes: usize) -> Result<()> {
    if bytes <= limits::INPUT_BYTES {
        return Ok(());
    }
    let message = "the state's JSON is larger than the limit of 256 MiB";
    Err(Error::new(Code::LimitExceeded, message, "give long lists as iterables in an object"))
}

pub(crate) fn pack(text: String, shape: ShapeId, plan: &Plan) -> Result<Arc<Tape>> {
    pack_part(&Arc::new(text), Part { start: 0, view: View::Value(shape) }, plan, true)
}

pub(crate) fn is_valid(text: &str) -> bool {
    let mut reader = Reader::new(text, 0);
    reader.skip().and_then(|()| reader.end()).is_ok()
}

fn pack_part(text: &Arc<String>, part: Part, plan: &Plan, is_all: bool) -> Result<Arc<Tape>> {
    // A guess that saves most of the growing. What stays unused is never touched.
    let expected = if is_all { text.len().min(1 << 22) / 2 } else { 0 };
    let mut packer = Packer {
        reader: Reader::new(text, part.start),
        plan,
        words: Vec::with_capacity(expected),
        text: Vec::new(),
        utf8: String::with_capacity(expected * 2),
        parts: Vec::new(),
        rows: Vec::new(),
    };
    packer.words.resize(SLOT as usize, head::MISSING);
    let packed = packer.part(part.view);
    let packed = packed.and_then(|slot| if is_all { packer.reader.end().map(|()| slot) } else { Ok(slot) });
    let slot = packed.map_err(|fault| describe(fault, &text.as_bytes()[..packer.reader.at]))?;
    packer.words[..2].copy_from_slice(&slot);
    let references = packer.parts.len();
    let origin = match references {
        0 => Origin::Nobody,
        _ => Origin::Json(Remainder { text: Arc::clone(text), parts: packer.parts }),
    };
    Ok(Tape::new(packer.words, packer.text, packer.utf8, references, origin))
}

fn describe(fault: Fault, before: &[u8]) -> Error {
    let Fault::Expected(expected) = fault else {
        let message = "the state's JSON is nested deeper than the limit of 256 levels";
        return Error::new(Code::LimitExceeded, message, "flatten the data");
    };
    Error::new(
        Code::InvalidState,
        format!("the state is not valid JSON: expected {expected} at {}", position(before)),
        "JSON has double quotes, and no comments or trailing commas; or give the state as an object",
    )
}

fn position(before: &[u8]) -> String {
    let line = memchr::memchr_iter(b'\n', before).count() + 1;
    let last_line = before.rsplit(|&byte| byte == b'\n').next().unwrap_or(before);
    let column = String::from_utf8_lossy(last_line).chars().count() + 1;
    format!("line {line}, column {column}")
}
