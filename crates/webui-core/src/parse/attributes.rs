//! The attributes of elements, components and includes, and the bindings in their values.

use super::Parser;
use super::context::{ValueContext, is_for_client, is_markup_property, value_context};
use super::javascript::ScriptState;
use super::source::Span;
use super::tokenizer::mustache::{Mustache, Sigil};
use super::tokenizer::token::{AttributeToken, Piece, TagItem, TagToken};
use crate::Code;
use crate::escape::url::{self, Scheme};
use crate::tree::{Attribute, Escape, Kind, Node, Role, UrlCheck};

/// What the attributes belong to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Owner {
    Element,
    Instance,
    Include,
    /// The `<template>` that a component's file consists of.
    ShadowRoot,
}

impl Parser<'_> {
    pub(super) fn element_attributes(&mut self, tag: &TagToken) -> Vec<Node> {
        self.attributes(tag, Owner::Element)
    }

    pub(super) fn instance_attributes(&mut self, tag: &TagToken) -> u32 {
        self.attribute_block(tag, Owner::Instance)
    }

    pub(super) fn include_attributes(&mut self, tag: &TagToken) -> u32 {
        self.attribute_block(tag, Owner::Include)
    }

    pub(super) fn root_attributes(&mut self, tag: &TagToken) -> u32 {
        self.attribute_block(tag, Owner::ShadowRoot)
    }

    fn attribute_block(&mut self, tag: &TagToken, owner: Owner) -> u32 {
        let nodes = self.attributes(tag, owner);
        self.add_block(nodes)
    }

    pub(super) fn attributes(&mut self, tag: &TagToken, owner: Owner) -> Vec<Node> {
        let may_have_key = owner != Owner::Include && std::mem::take(&mut self.frame.awaits_key);
        if tag.items.is_empty() {
            return Vec::new();
        }
        self.check_blocks_in_names(tag);
        self.fenced(true, |parser| {
            let mut after_block = parser.spliced_at.is_some();
            for item in &tag.items {
                match item {
                    TagItem::Mustache(partial) if partial.sigil == Sigil::Partial => {
                        parser.attribute_partial(tag, partial, owner);
                    }
                    TagItem::Mustache(mustache) => parser.mustache(mustache, Escape::Html),
                    TagItem::Attribute(token) => {
                        // A block tag takes the whitespace before it, so what follows needs its own.
                        let lead = &parser.text[token.lead.clone()];
                        let lead = if lead.is_empty() && after_block { " " } else { lead };
                        parser.attribute(tag, token, lead, owner, may_have_key);
                    }
                }
                after_block = matches!(item, TagItem::Mustache(_));
                if parser.gave_up {
                    break;
                }
            }
        })
    }

    /// Refuses `<h{{#if big}}1{{/if}}>`, which would otherwise silently get an attribute `1`.
    fn check_blocks_in_names(&mut self, tag: &TagToken) {
        let mut name_end = tag.name.span.end;
        for item in &tag.items {
            match item {
                TagItem::Attribute(token) => name_end = token.name.span.end,
                TagItem::Mustache(block) if block.sigil == Sigil::Open && block.span.start == name_end => {
                    if self.text[block.span.end..].starts_with(char::is_alphanumeric) {
                        self.binding_in_name(&block.span);
                    }
                }
                TagItem::Mustache(_) => {}
            }
        }
    }

    fn attribute(&mut self, tag: &TagToken, token: &AttributeToken, lead: &str, owner: Owner, may_have_key: bool) {
        let lower = token.name.lower.as_str();
        if matches!((owner, lower), (Owner::Include, "src") | (Owner::ShadowRoot, "shadowrootmode")) {
            return;
        }
        let role = self.role(token, owner, may_have_key);
        let is_text = matches!(token.pieces(), [] | [Piece::Text(_)])
            && token.pieces().iter().all(|piece| is_whole_value(piece, token));
        let mut attribute = Attribute { lead: lead.to_owned(), role: role.into(), ..Attribute::default() };
        let name = &self.text[token.name.span.clone()];
        if !token.name.bindings.is_empty() {
            self.push_text(lead);
            self.name(&token.name);
            attribute.lead.clear();
        } else if owner == Owner::Element && role == Role::Plain && is_text {
            return self.push_text(&[lead, &self.text[token.span.clone()]].concat());
        } else {
            let has_prefix = matches!(role, Role::Boolean | Role::Property);
            attribute.name = name[usize::from(has_prefix)..].to_owned();
        }
        attribute.single_quoted = token.value.as_ref().is_some_and(|it| it.quote == Some(b'\''));
        attribute.value = match role {
            Role::Boolean | Role::Property => Some(self.passed_value(token)),
            _ if token.value.is_none() => None,
            _ => {
                let context = self.context(tag, token, owner);
                attribute.set_url_check(self.url_check(token, context));
                Some(self.written_value(token, context))
            }
        };
        self.push(Kind::Attribute(attribute), &token.span);
    }

    fn role(&self, token: &AttributeToken, owner: Owner, may_have_key: bool) -> Role {
        let name = token.name.lower.as_str();
        let has_braces = token.mustaches().next().is_some();
        let is_property = name.starts_with(':')
            && token.sole_binding().is_some_and(|binding| {
                binding.sigil == Sigil::Escaped || owner != Owner::Element || is_markup_property(&name[1..])
            });
        if name.starts_with('?') && has_braces {
            Role::Boolean
        } else if is_property {
            Role::Property
        } else if name == "key" && may_have_key && has_braces {
            Role::Key
        } else if (!has_braces && is_for_client(name, token.written_value(self.text)))
            || (owner == Owner::ShadowRoot && name.starts_with('@'))
        {
            Role::Client
        } else {
            Role::Plain
        }
    }

    fn context(&self, tag: &TagToken, token: &AttributeToken, owner: Owner) -> ValueContext {
        if owner == Owner::Include {
            ValueContext::Text
        } else if token.name.bindings.is_empty() {
            value_context(tag, &token.name.lower, self.text)
        } else {
            ValueContext::Unsafe("the attribute's name is not known at build time")
        }
    }

    /// The value of `?name` or `:name`, which is one expression.
    fn passed_value(&mut self, token: &AttributeToken) -> u32 {
        let name = &token.name.lower;
        let is_escaped = token.sole_binding().is_some_and(|it| it.sigil == Sigil::Escaped);
        if is_escaped && name.strip_prefix(':').is_some_and(is_markup_property) {
            self.unsafe_binding(&token.span, "the browser would read this property as HTML");
        }
        let is_blank = |piece: &&Piece| matches!(piece, Piece::Text(span) if self.text[span.clone()].trim().is_empty());
        let value = match token.pieces().iter().filter(|piece| !is_blank(piece)).collect::<Vec<_>>()[..] {
            [Piece::Mustache(only)] if only.sigil != Sigil::Unclosed => {
                self.expression(&self.code_of(token), &token.span)
            }
            _ => {
                match token.mustaches().find(|each| each.sigil == Sigil::Unclosed) {
                    Some(unclosed) => self.mustache(unclosed, Escape::Html),
                    None => {
                        let message = format!("`{name}` must be one whole binding");
                        let help = format!("write {name}=\"{{{{a && b}}}}\"");
                        self.fail(Code::InvalidDirective, &token.span, message, help);
                    }
                }
                self.expressions.placeholder()
            }
        };
        self.value_block(value, &token.span)
    }

    /// Whether a finished URL must be checked: only if a value could still decide its scheme.
    fn url_check(&mut self, token: &AttributeToken, context: ValueContext) -> UrlCheck {
        let first_binding = token.mustaches().find(|each| each.sigil == Sigil::Escaped);
        let (ValueContext::Url(check), Some(binding)) = (context, first_binding) else {
            return UrlCheck::None;
        };
        let written = match token.pieces() {
            [Piece::Text(span), ..] => &self.text[span.clone()],
            _ => "",
        };
        match url::scheme(written.as_bytes()) {
            Scheme::Harmless => return UrlCheck::None,
            Scheme::Script => self.unsafe_binding(&binding.span, "this URL is a script"),
            Scheme::Undecided | Scheme::Data | Scheme::MediaData => {}
        }
        check
    }

    fn written_value(&mut self, token: &AttributeToken, context: ValueContext) -> u32 {
        let is_unquoted = token.value.as_ref().is_some_and(|value| value.quote.is_none());
        let nodes = self.fenced(true, |parser| {
            parser.script = (context == ValueContext::Code).then(ScriptState::default);
            let mut pieces = token.pieces().iter().peekable();
            while let Some(piece) = pieces.next().filter(|_| !parser.gave_up) {
                match piece {
                    Piece::Mustache(mustache) => parser.mustache_in_value(mustache, context),
                    Piece::Text(span) => {
                        let text = &parser.text[span.clone()];
                        parser.text_in_value(text, is_unquoted, pieces.peek().is_some());
                    }
                }
            }
        });
        self.script = None;
        self.add_block(nodes)
    }

    fn text_in_value(&mut self, text: &str, is_unquoted: bool, is_followed: bool) {
        if let Some(script) = &mut self.script {
            script.read(&htmlize::unescape_attribute(text));
        }
        let mut text = if is_unquoted { text.replace('"', "&quot;") } else { text.to_owned() };
        // A value must not be able to finish an entity, such as `&quot;` in code.
        if is_followed && self.script.as_ref().is_some_and(|it| !it.is_code()) && text.ends_with('&') {
            text.push_str("amp;");
        }
        // Nor may a negative number turn a minus into `--`.
        if is_followed && self.script.as_ref().is_some_and(ScriptState::is_code) && text.ends_with('-') {
            text.push(' ');
        }
        self.push_text(&text);
    }

    fn mustache_in_value(&mut self, mustache: &Mustache, context: ValueContext) {
        let escape = match &self.script {
            Some(script) if script.is_code() => Escape::CodeValue,
            Some(_) => Escape::CodeString,
            None => Escape::Html,
        };
        if mustache.sigil == Sigil::Escaped {
            if let ValueContext::Unsafe(reason) = context {
                self.unsafe_binding(&mustache.span, reason);
            } else if self.script.as_ref().is_some_and(ScriptState::is_after_backslash) {
                self.unsafe_binding(&mustache.span, "the backslash before it would undo its escaping");
            }
        }
        self.mustache(mustache, escape);
        if let Some(script) = self.script.as_mut().filter(|_| mustache.is_binding()) {
            script.read_value();
        }
    }

    pub(super) fn unsafe_binding(&mut self, span: &Span, reason: &str) {
        let help = "move the value to a `data-…` attribute, or use `{{{…}}}` if it is trusted";
        self.fail(Code::UnsafeBinding, span, format!("no escaping makes a value safe here: {reason}"), help);
    }
}

/// False if an escape such as `\{{` made the text differ from what was written.
fn is_whole_value(piece: &Piece, token: &AttributeToken) -> bool {
    matches!((piece, &token.value), (Piece::Text(span), Some(value)) if *span == value.span)
}
