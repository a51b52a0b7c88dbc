//! Reads the scheme of a URL in an attribute as a browser reads it.

use crate::tree::UrlCheck;

/// What a refused URL becomes.
const REPLACEMENT: &[u8] = b"about:invalid";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scheme {
    /// Whatever follows, this is not one of the others.
    Harmless,
    Script,
    Data,
    MediaData,
    /// It has no dangerous scheme yet, but more text could give it one.
    Undecided,
}

const WATCHED: [(&[u8], Scheme); 6] = [
    (b"javascript:", Scheme::Script),
    (b"vbscript:", Scheme::Script),
    (b"data:image/", Scheme::MediaData),
    (b"data:audio/", Scheme::MediaData),
    (b"data:video/", Scheme::MediaData),
    (b"data:", Scheme::Data),
];
const LONGEST: usize = 11;

/// Replaces the URL that the output has from `start` on, unless it may stay.
#[inline]
pub(crate) fn check_end(output: &mut Vec<u8>, start: Option<usize>, check: UrlCheck) {
    if let Some(start) = start.filter(|&start| output.get(start..).is_some_and(|url| !is_allowed(url, check))) {
        output.truncate(start);
        output.extend_from_slice(REPLACEMENT);
    }
}

/// Whether a finished attribute value may stay.
#[inline]
pub(crate) fn is_allowed(value: &[u8], check: UrlCheck) -> bool {
    // Most URLs are settled by their first letter.
    if value.first().is_none_or(|&first| first > b'&' && !b"jvd".contains(&(first | 0x20))) {
        return true;
    }
    match scheme(value) {
        Scheme::Harmless | Scheme::Undecided => true,
        Scheme::MediaData => check == UrlCheck::Media,
        Scheme::Script | Scheme::Data => false,
    }
}

/// The scheme of an attribute value, or of its start. Entities in it are not yet decoded.
pub(crate) fn scheme(value: &[u8]) -> Scheme {
    let start = significant_start(value);
    let Some(entity) = start.iter().position(|&byte| byte == b'&') else { return classify(&start) };
    if classify(&start[..entity]) == Scheme::Harmless {
        return Scheme::Harmless;
    }
    let decoded = htmlize::unescape_bytes_in(value, htmlize::Context::Attribute);
    match classify(&significant_start(&decoded)) {
        // What follows could still finish the entity.
        Scheme::Harmless => Scheme::Undecided,
        scheme => scheme,
    }
}

/// Browsers skip leading spaces and control characters, and tabs and line breaks anywhere.
fn significant_start(value: &[u8]) -> Vec<u8> {
    let bytes = value.iter().skip_while(|&&byte| byte <= b' ');
    bytes.filter(|byte| !b"\t\n\r".contains(byte)).take(LONGEST).map(u8::to_ascii_lowercase).collect()
}

fn classify(start: &[u8]) -> Scheme {
    match WATCHED.iter().find(|(prefix, _)| start.starts_with(prefix)) {
        Some((_, scheme)) => *scheme,
        None if WATCHED.iter().any(|(prefix, _)| prefix.starts_with(start)) => Scheme::Undecided,
        None => Scheme::Harmless,
    }
}
