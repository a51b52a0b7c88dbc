//! Splits and decodes a request's path and query.

use std::borrow::Cow;

pub(super) struct Request<'a> {
    pub(super) segments: Vec<Cow<'a, str>>,
    query: &'a str,
}

impl<'a> Request<'a> {
    pub(super) fn parse(target: &'a str) -> Self {
        let target = target.split_once('#').map_or(target, |(before, _)| before);
        let (path, query) = target.split_once('?').unwrap_or((target, ""));
        Self { segments: path.split('/').filter(|segment| !segment.is_empty()).map(decode).collect(), query }
    }

    /// The first value of a key, as `URLSearchParams.get` gives it.
    pub(super) fn query_value(&self, key: &str) -> Option<String> {
        let read = |text: &str| decode(&text.replace('+', " ")).into_owned();
        let mut pairs = self.query.split('&').map(|pair| pair.split_once('=').unwrap_or((pair, "")));
        pairs.find(|(name, _)| read(name) == key).map(|(_, value)| read(value))
    }
}

/// Percent-decodes once. An escape that is malformed, or is not part of valid UTF-8, stays as typed.
pub(super) fn decode(text: &str) -> Cow<'_, str> {
    if !text.contains('%') {
        return Cow::Borrowed(text);
    }
    let bytes: Vec<u8> = percent_encoding::percent_decode_str(text).collect();
    let (mut decoded, mut typed) = (String::new(), text.as_bytes());
    for chunk in bytes.utf8_chunks() {
        decoded.push_str(chunk.valid());
        take_typed(&mut typed, chunk.valid().len());
        decoded.push_str(&String::from_utf8_lossy(take_typed(&mut typed, chunk.invalid().len())));
    }
    Cow::Owned(decoded)
}

/// Takes what was typed for the next `count` decoded bytes.
fn take_typed<'a>(typed: &mut &'a [u8], count: usize) -> &'a [u8] {
    let width = |at: usize| match typed.get(at..at + 3) {
        Some([b'%', high, low]) if high.is_ascii_hexdigit() && low.is_ascii_hexdigit() => 3,
        _ => 1,
    };
    let (taken, rest) = typed.split_at((0..count).fold(0, |at, _| at + width(at)));
    *typed = rest;
    taken
}
