//! Finds the encoding that a `<meta>` element declares.

use super::source::Span;
use super::token::{TagToken, Token};
use super::tokenizer::Tokenizer;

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
    encoding_rs::Encoding::for_label(text[label.clone()].as_bytes()) == Some(encoding_rs::UTF_8)
}

/// The name of the encoding that a document declares first.
pub(crate) fn declared_label(text: &str) -> Option<&str> {
    Tokenizer::new(text, 0..text.len()).find_map(|token| match token {
        Token::Start(tag) => declaration(&tag, text).map(|label| &text[label]),
        _ => None,
    })
}
