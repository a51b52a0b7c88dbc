//! Turns the bytes of a file, as people save it, into text.

use encoding_rs::{DecoderResult, Encoding, UTF_8};

use crate::parse::charset::declared_label;
use crate::parse::source::Source;
use crate::{Code, Diagnostic, Location, Result, limits};

/// How far into a file its declaration may stand.
const DECLARATION_WINDOW: usize = 16 * 1024;

pub(super) fn check_size(file: &str, bytes: u64) -> Result<()> {
    if bytes <= limits::SOURCE_BYTES as u64 {
        return Ok(());
    }
    let message = format!("`{file}` is larger than the limit of 16 MiB for a template file");
    let help = "split it with <include>, or serve large content as static files";
    let location = Location { file: file.to_owned(), line: 1, column: 1 };
    Err(Diagnostic::new(Code::LimitExceeded, message, help).at(location).into())
}

/// Decodes a file. Line ends become `\n`, so a checkout on Windows builds the same protocol.
pub(crate) fn decode(file: &str, bytes: &[u8]) -> Result<String> {
    let (encoding, body) = match Encoding::for_bom(bytes) {
        Some((encoding, mark)) => (encoding, &bytes[mark..]),
        None => (declared_encoding(file, bytes).unwrap_or(UTF_8), bytes),
    };
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let capacity = decoder.max_utf8_buffer_length_without_replacement(body.len());
    let mut text = String::with_capacity(capacity.unwrap_or(0));
    let (result, _) = decoder.decode_to_string_without_replacement(body, &mut text, true);
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    let (message, offset) = match text.find('\0') {
        Some(offset) => ("has zero bytes, as UTF-16 without a byte-order mark does".into(), offset),
        None if result == DecoderResult::InputEmpty => return Ok(text),
        None => (format!("is not valid {}", encoding.name()), text.len()),
    };
    text.push('\u{FFFD}');
    let help = "save the file as UTF-8, or declare its encoding with <meta charset> or @charset";
    let diagnostic = Diagnostic::new(Code::InvalidEncoding, format!("`{file}` {message}"), help);
    Err(Source::new(file.to_owned(), text).locate(diagnostic, offset..offset).into())
}

fn declared_encoding(file: &str, bytes: &[u8]) -> Option<&'static Encoding> {
    let start = encoding_rs::mem::decode_latin1(&bytes[..bytes.len().min(DECLARATION_WINDOW)]);
    let label = if super::files::has_extension(file, "css") {
        start.strip_prefix("@charset \"")?.split('"').next()
    } else {
        declared_label(&start)
    };
    // A declaration that can be read as ASCII is not in UTF-16, whatever it says.
    let encoding = Encoding::for_label_no_replacement(label?.as_bytes())?;
    let encoding = encoding.output_encoding();
    // An editor that saves as UTF-8 leaves the old declaration in place. Text in a single-byte
    // encoding is practically never valid UTF-8 as well.
    let was_resaved = encoding.is_single_byte() && std::str::from_utf8(bytes).is_ok();
    (!was_resaved).then_some(encoding)
}
