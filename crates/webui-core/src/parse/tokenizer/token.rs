//! What the tokenizer produces. Tokens hold spans, so that the source can be written back as it was.

use super::mustache::Mustache;
use crate::parse::source::Span;

#[derive(Debug)]
pub(crate) enum Token {
    Text(Span),
    Mustache(Mustache),
    Comment(Span),
    /// A doctype, a CDATA section, or what browsers read as a malformed comment.
    Declaration(Span),
    Start(TagToken),
    End(TagToken),
    /// The content of a `<title>` or `<textarea>`.
    PlainText(Vec<Piece>),
    Script(Span),
    Style(Span),
    /// A tag, a comment or raw text that the end of the file cuts off.
    Unfinished(Span, Vec<Mustache>),
}

/// A part of a name, an attribute's value or plain text.
#[derive(Clone, Debug)]
pub(crate) enum Piece {
    Text(Span),
    Mustache(Mustache),
}

#[derive(Debug)]
pub(crate) struct TagToken {
    pub(crate) span: Span,
    pub(crate) name: Name,
    pub(crate) items: Vec<TagItem>,
    /// What follows the last item, up to and including `>`.
    pub(crate) end: Span,
    pub(crate) self_closing: bool,
}

#[derive(Debug)]
pub(crate) struct Name {
    pub(crate) span: Span,
    pub(crate) lower: String,
    pub(crate) bindings: Vec<Mustache>,
}

#[derive(Debug)]
pub(crate) enum TagItem {
    Attribute(AttributeToken),
    /// A block tag or a comment between attributes.
    Mustache(Mustache),
}

#[derive(Debug)]
pub(crate) struct AttributeToken {
    /// The whitespace before the name.
    pub(crate) lead: Span,
    pub(crate) span: Span,
    pub(crate) name: Name,
    pub(crate) value: Option<ValueToken>,
}

#[derive(Debug)]
pub(crate) struct ValueToken {
    /// Without the quotes.
    pub(crate) span: Span,
    pub(crate) quote: Option<u8>,
    pub(crate) pieces: Vec<Piece>,
}

impl TagToken {
    pub(crate) fn attributes(&self) -> impl Iterator<Item = &AttributeToken> {
        self.items.iter().filter_map(|item| match item {
            TagItem::Attribute(attribute) => Some(attribute),
            TagItem::Mustache(_) => None,
        })
    }

    pub(crate) fn attribute(&self, name: &str) -> Option<&AttributeToken> {
        self.attributes().find(|attribute| attribute.name.lower == name)
    }

    /// An attribute's value as it was written.
    pub(crate) fn value<'a>(&self, name: &str, text: &'a str) -> Option<&'a str> {
        self.attribute(name).map(|attribute| attribute.written_value(text))
    }

    pub(crate) fn has_blocks(&self) -> bool {
        self.items.iter().any(|item| matches!(item, TagItem::Mustache(_)))
    }
}

impl AttributeToken {
    pub(crate) fn written_value<'a>(&self, text: &'a str) -> &'a str {
        self.value.as_ref().map_or("", |value| &text[value.span.clone()])
    }

    pub(crate) fn pieces(&self) -> &[Piece] {
        self.value.as_ref().map_or(&[], |value| &value.pieces)
    }

    /// The mustaches in the value.
    pub(crate) fn mustaches(&self) -> impl Iterator<Item = &Mustache> {
        self.pieces().iter().filter_map(|piece| match piece {
            Piece::Mustache(mustache) => Some(mustache),
            Piece::Text(_) => None,
        })
    }

    /// The binding that is the whole value.
    pub(crate) fn sole_binding(&self) -> Option<&Mustache> {
        match self.pieces() {
            [Piece::Mustache(mustache)] if mustache.is_binding() => Some(mustache),
            _ => None,
        }
    }
}
