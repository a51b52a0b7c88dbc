//! Finds the encoding that a `<meta>` element declares.

use super::source::Span;
use super::tokenizer::Tokenizer;
use super::tokenizer::token::{TagToken, Token};

/// The Encoding Standard's names for UTF-8. Asking `encoding_rs` would put the other encodings' tables into the
/// WebAssembly module, which is given text only.
const UTF_8_LABELS: [&str; 6] =
    ["utf-8", "utf8", "unicode-1-1-utf-8", "unicode11utf8", "unicode20utf8", "x-unicode20utf8"];

/// Where the encoding's name stands, if `tag` declares one.
pub(super) fn declaration(tag: &TagToken, text: &str) -> Option<Span> {
    if tag.name.lower != "meta" || tag.attributes().any(|it| it.mustaches().next().is_some()) {
        return None;
    }
    if let Some(charset) = tag.attribute("charset") {
        return Some(charset.value.as_ref()?.span.clone());
    }
    tag.value("http-equiv", text).filter(|name| name.eq_ignore_ascii_case("content-type"))?;
    let content = tag.attribute("content")?.value.as_ref()?.span.clone();
    let after_name = text[content.clone()].to_ascii_lowercase().find("charset")? + "charset".len();
    let rest = text[content.start + after_name..content.end].trim_start().strip_prefix('=')?;
    let rest = rest.trim_start_matches([' ', '"', '\'']);
    let start = content.end - rest.len();
    Some(start..start + rest.find([';', ' ', '"', '\'']).unwrap_or(rest.len()))
}

pub(super) fn is_utf8(text: &str, label: &Span) -> bool {
    let label = text[label.clone()].trim_ascii();
    UTF_8_LABELS.iter().any(|known| known.eq_ignore_ascii_case(label))
}

/// The name of the encoding that a document declares first.
pub(crate) fn declared_label(text: &str) -> Option<&str> {
    Tokenizer::new(text, 0..text.len()).find_map(|token| match token {
        Token::Start(tag) => declaration(&tag, text).map(|label| &text[label]),
        _ => None,
    })
}

#[cfg(test)]
mod tests {
    use encoding_rs::{Encoding, UTF_8};

    use super::{UTF_8_LABELS, is_utf8};

    #[test]
    fn a_label_means_utf8_when_it_does_to_the_decoder() {
        let others = ["UTF-8", " Utf8\t\n", "\u{a0}utf-8", "utf_8", "utf-16", "unicode", "latin1", ""];
        for label in UTF_8_LABELS.into_iter().chain(others) {
            let expected = Encoding::for_label(label.as_bytes()) == Some(UTF_8);
            assert_eq!(is_utf8(label, &(0..label.len())), expected, "{label:?}");
        }
    }
}
