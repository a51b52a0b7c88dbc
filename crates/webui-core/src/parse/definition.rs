//! Finds which part of a component's file is its content, and which tag it defines.

use super::mustache::Sigil;
use super::source::Span;
use super::token::{TagToken, Token};
use super::tokenizer::Tokenizer;

/// A template within a file.
pub(crate) struct Definition {
    /// The name that an `<f-template>` gives it.
    pub(crate) tag: Option<String>,
    /// Where it starts, for messages.
    pub(crate) span: Span,
    pub(super) root: Option<TagToken>,
    pub(super) content: Span,
}

impl Definition {
    pub(crate) fn whole_file(text: &str) -> Self {
        Self { tag: None, span: 0..0, root: None, content: 0..text.len() }
    }

    /// The components that a file defines: one for each `<f-template>`, or else just one.
    pub(crate) fn components(text: &str) -> Vec<Self> {
        let Some(wrappers) = only_elements(text, 0..text.len(), "f-template") else {
            return vec![Self::whole_file(text).with_root(text)];
        };
        let define = |(wrapper, content): (TagToken, Span)| {
            let tag = wrapper.value("name", text).map(|name| name.trim().to_ascii_lowercase());
            Self { tag, span: wrapper.span, root: None, content }.with_root(text)
        };
        wrappers.into_iter().map(define).collect()
    }

    fn with_root(self, text: &str) -> Self {
        let templates = only_elements(text, self.content.clone(), "template").unwrap_or_default();
        match <[_; 1]>::try_from(templates) {
            Ok([(root, content)]) => Self { root: Some(root), content, ..self },
            Err(_) => self,
        }
    }

    pub(super) fn is_closed(&self, text: &str) -> bool {
        let mode = self.root.as_ref().and_then(|root| root.value("shadowrootmode", text));
        mode.is_some_and(|mode| mode.eq_ignore_ascii_case("closed"))
    }
}

/// The start tag and content of each element, if `range` holds some of this name and nothing else
/// but whitespace and comments.
fn only_elements(text: &str, range: Span, name: &str) -> Option<Vec<(TagToken, Span)>> {
    let mut found: Vec<(TagToken, Span)> = Vec::new();
    let mut depth = 0;
    for token in Tokenizer::new(text, range) {
        match token {
            Token::Start(tag) if tag.name.lower == name => {
                if depth == 0 {
                    let content = tag.span.end..tag.span.end;
                    found.push((tag, content));
                }
                depth += 1;
            }
            Token::End(tag) if tag.name.lower == name && depth > 0 => {
                depth -= 1;
                found.last_mut()?.1.end = tag.span.start;
            }
            _ if depth > 0 => {}
            Token::Comment(_) => {}
            Token::Mustache(mustache) if mustache.sigil == Sigil::Comment => {}
            Token::Text(span) if text[span.clone()].trim_ascii().is_empty() => {}
            _ => return None,
        }
    }
    (depth == 0 && !found.is_empty()).then_some(found)
}
