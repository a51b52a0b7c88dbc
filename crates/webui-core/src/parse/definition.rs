//! Finds which part of a component's file is its content, and which tag it defines.

use super::source::Span;
use super::tokenizer::Tokenizer;
use super::tokenizer::mustache::Sigil;
use super::tokenizer::token::{AttributeToken, TagToken, Token};

/// A template within a file.
pub(crate) struct Definition {
    /// The name that an `<f-template>` gives it.
    pub(crate) tag: Option<String>,
    /// Where it starts, for messages.
    pub(crate) span: Span,
    pub(super) root: Option<TagToken>,
    pub(super) content: Span,
    /// The styles and scripts that stand beside its root, and belong inside.
    pub(super) siblings: Vec<Span>,
}

impl Definition {
    pub(crate) fn whole_file(text: &str) -> Self {
        Self { tag: None, span: 0..0, root: None, content: 0..text.len(), siblings: Vec::new() }
    }

    /// The components that a file defines: one for each `<f-template>`, or else just one.
    pub(crate) fn components(text: &str) -> Vec<Self> {
        let Some(Elements { named: wrappers, .. }) = only_elements(text, 0..text.len(), "f-template", &[]) else {
            return vec![Self::whole_file(text).with_root(text)];
        };
        let define = |(wrapper, content): (TagToken, Span)| {
            let tag = wrapper.value("name", text).map(|name| name.trim().to_ascii_lowercase());
            Self { tag, span: wrapper.span, content, ..Self::whole_file(text) }.with_root(text)
        };
        wrappers.into_iter().map(define).collect()
    }

    fn with_root(self, text: &str) -> Self {
        let Elements { named, siblings } =
            only_elements(text, self.content.clone(), "template", &["style", "script"]).unwrap_or_default();
        // A template with attributes of its own, such as an `id`, is there for the script beside it.
        let is_root = |tag: &TagToken| {
            siblings.is_empty() || tag.attribute("shadowrootmode").is_some() || tag.attributes().all(is_listener)
        };
        match <[_; 1]>::try_from(named) {
            Ok([(root, content)]) if is_root(&root) => Self { root: Some(root), content, siblings, ..self },
            _ => self,
        }
    }

    pub(super) fn is_closed(&self, text: &str) -> bool {
        let mode = self.root.as_ref().and_then(|root| root.value("shadowrootmode", text));
        mode.is_some_and(|mode| mode.eq_ignore_ascii_case("closed"))
    }
}

fn is_listener(attribute: &AttributeToken) -> bool {
    attribute.name.lower.starts_with('@')
}

#[derive(Default)]
struct Elements {
    /// The start tag and content of each.
    named: Vec<(TagToken, Span)>,
    siblings: Vec<Span>,
}

/// The elements of this name, if `range` holds some and nothing else but whitespace, comments, and the elements of
/// raw text that are `allowed`.
fn only_elements(text: &str, range: Span, name: &str, allowed: &[&str]) -> Option<Elements> {
    let (mut found, mut siblings): (Vec<(TagToken, Span)>, Vec<Span>) = Default::default();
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
            Token::Start(tag) if allowed.contains(&tag.name.lower.as_str()) => siblings.push(tag.span),
            Token::End(tag) if allowed.contains(&tag.name.lower.as_str()) => siblings.last_mut()?.end = tag.span.end,
            Token::Script(_) | Token::Style(_) | Token::Comment(_) => {}
            Token::Mustache(mustache) if mustache.sigil == Sigil::Comment => {}
            Token::Text(span) if text[span.clone()].trim_ascii().is_empty() => {}
            _ => return None,
        }
    }
    (depth == 0 && !found.is_empty()).then_some(Elements { named: found, siblings })
}
