//! Directives written as tags, in the WebUI and the FAST spelling.

use super::expression::words::split_name;
use super::frames::{Opener, Part};
use super::source::Span;
use super::tokenizer::token::{AttributeToken, TagToken};
use super::{Parser, Reference, Usage, decode_complete_entities};
use crate::names::is_name;
use crate::tree::{Boundary, Condition, Include, Kind, Loop, Slot};
use crate::{Code, suggest};

#[derive(Clone, Copy)]
pub(super) enum Directive {
    /// These two hold the name of the attribute that they read.
    If(&'static str),
    For(&'static str),
    Else,
    Include,
    Slot,
    Boundary,
    Fallback,
    Catch,
    Verbatim,
    Route,
    Outlet,
}

impl Parser<'_> {
    pub(super) fn directive_named(&self, name: &str) -> Option<Directive> {
        let fills_slots = match self.usage {
            Usage::Entry => false,
            Usage::Include => true,
            Usage::Component => self.surroundings.light_dom,
        };
        Some(match name {
            "if" => Directive::If("condition"),
            "f-when" => Directive::If("value"),
            "for" => Directive::For("each"),
            "f-repeat" => Directive::For("value"),
            "else" => Directive::Else,
            "include" => Directive::Include,
            "slot" if fills_slots => Directive::Slot,
            "boundary" => Directive::Boundary,
            "fallback" => Directive::Fallback,
            "catch" => Directive::Catch,
            "verbatim" => Directive::Verbatim,
            "route" => Directive::Route,
            "outlet" => Directive::Outlet,
            _ => return None,
        })
    }

    pub(super) fn open_directive(&mut self, directive: Directive, tag: &TagToken) {
        let part = match directive {
            Directive::If(attribute) => self.condition(tag, attribute),
            Directive::For(attribute) => self.repeat(tag, attribute),
            Directive::Else => self.otherwise(tag),
            Directive::Include => self.include(tag),
            Directive::Slot => self.slot(tag),
            Directive::Boundary => self.boundary(tag),
            Directive::Fallback => self.boundary_part(tag, Part::Fallback),
            Directive::Catch => self.boundary_part(tag, Part::Catch),
            Directive::Verbatim => Some(Part::Unwrapped),
            Directive::Route => self.route(tag),
            // It has no content, so its end tag may be left out.
            Directive::Outlet => return self.outlet(tag),
        };
        self.open(part.unwrap_or(Part::Ignored), Opener::Tag(tag.name.lower.clone()), &tag.span);
        if matches!(directive, Directive::Include) {
            self.frame.children_depth = Some(self.frame.depth);
        }
        if tag.self_closing {
            self.reuse_loop_body(tag);
            self.close_frame();
        }
    }

    pub(super) fn open_condition(&mut self, condition: u32, opener: Opener, span: &Span) {
        self.open(self.first_branch(condition, span), opener, span);
    }

    fn first_branch(&self, condition: u32, span: &Span) -> Part {
        Part::Branch(self.node(Kind::Condition(Condition::default()), span), Some(condition))
    }

    fn condition(&mut self, tag: &TagToken, attribute: &str) -> Option<Part> {
        let attribute = self.required(tag, attribute, "user.isAdmin")?;
        let condition = self.expression(&self.code_of(attribute), &attribute.span);
        Some(self.first_branch(condition, &tag.span))
    }

    fn repeat(&mut self, tag: &TagToken, attribute: &str) -> Option<Part> {
        let attribute = self.required(tag, attribute, "item in items")?;
        let code = self.code_of(attribute);
        let (item, rest) = split_name(&code);
        let source = rest.trim_start().strip_prefix("in").filter(|rest| split_name(rest).0.is_empty());
        let Some(source) = source.filter(|_| is_name(item)) else {
            let message = format!("`{code}` does not name an item and a list");
            self.fail(Code::InvalidDirective, &attribute.span, message, "write `item in items`");
            return None;
        };
        let source = self.expression(source, &attribute.span);
        let repeat = Loop { source, item: Some(item.to_owned()), ..Loop::default() };
        Some(Part::Body(self.node(Kind::Loop(repeat), &tag.span)))
    }

    fn otherwise(&mut self, tag: &TagToken) -> Option<Part> {
        self.allow_only(tag, &["if"]);
        let condition = tag.attribute("if").map(|it| self.expression(&self.code_of(it), &it.span));
        self.frame.nodes.pop_if(|node| matches!(&node.kind, Some(Kind::Text(text)) if is_gap(text)));
        let node = self.take_branching();
        if node.is_none() {
            let message = "<else> does not follow a closed <if> or <for>";
            let help = "write it after the end tag: <if condition=\"…\">…</if><else>…</else>";
            self.fail(Code::InvalidDirective, &tag.span, message, help);
        }
        Some(Part::Branch(node?, condition))
    }

    fn include(&mut self, tag: &TagToken) -> Option<Part> {
        let Some(src) = self.literal(tag, "src") else {
            self.missing_attribute(tag, "src", "partials/nav.html");
            return None;
        };
        let resolved = (self.resolve)(Reference::Include(&src));
        let template = self.or_report(resolved, &tag.span).unwrap_or_default();
        let attributes = self.include_attributes(tag);
        let include = Include { template, attributes, ..Include::default() };
        Some(Part::Body(self.node(Kind::Include(include), &tag.span)))
    }

    fn slot(&mut self, tag: &TagToken) -> Option<Part> {
        let slot = Slot { name: self.literal(tag, "name").unwrap_or_default(), fallback: 0 };
        Some(Part::Body(self.node(Kind::Slot(slot), &tag.span)))
    }

    fn boundary(&mut self, tag: &TagToken) -> Option<Part> {
        self.allow_only(tag, &["name", "slot"]);
        let boundary = Boundary { name: self.literal(tag, "name"), ..Boundary::default() };
        Some(Part::Body(self.node(Kind::Boundary(boundary), &tag.span)))
    }

    fn boundary_part(&mut self, tag: &TagToken, part: Part) -> Option<Part> {
        self.allow_only(tag, &[]);
        let name = &tag.name.lower;
        let (message, help) = match (self.frame.kind(), &part) {
            (Some(Kind::Boundary(Boundary { fallback: None, .. })), Part::Fallback)
            | (Some(Kind::Boundary(Boundary { catch: None, .. })), Part::Catch) => {
                return Some(part);
            }
            (Some(Kind::Boundary(_)), _) => (format!("this boundary already has a <{name}>"), "keep one"),
            _ => (format!("<{name}> is not directly inside a <boundary>"), "move it into one"),
        };
        self.fail(Code::InvalidDirective, &tag.span, message, help);
        None
    }

    /// The code in an attribute, which may be written with or without braces around it.
    pub(super) fn code_of(&self, attribute: &AttributeToken) -> String {
        let value = attribute.written_value(self.text).trim();
        let braced = value.strip_prefix("{{").and_then(|rest| rest.strip_suffix("}}"));
        let tripled = braced.and_then(|inner| inner.strip_prefix('{')?.strip_suffix('}'));
        decode_complete_entities(tripled.or(braced).unwrap_or(value).trim())
    }

    /// The value of an attribute that must be known at build time.
    pub(super) fn literal(&mut self, tag: &TagToken, name: &str) -> Option<String> {
        let attribute = tag.attribute(name)?;
        if attribute.mustaches().next().is_some() {
            let message = format!("`{name}` of <{}> cannot hold a binding", tag.name.lower);
            let help = "it is read at build time; choose between fixed values with <if>";
            self.fail(Code::InvalidDirective, &attribute.span, message, help);
        }
        Some(htmlize::unescape_attribute(attribute.written_value(self.text)).into_owned())
    }

    fn required<'t>(&mut self, tag: &'t TagToken, name: &str, example: &str) -> Option<&'t AttributeToken> {
        let attribute = tag.attribute(name).filter(|attribute| attribute.value.is_some());
        match attribute {
            None => self.missing_attribute(tag, name, example),
            // FAST gives its directives options for the browser.
            Some(_) if tag.name.lower.starts_with("f-") => {}
            Some(_) if tag.name.lower == "for" => self.allow_only(tag, &[name, "template"]),
            Some(_) => self.allow_only(tag, &[name]),
        }
        attribute
    }

    fn missing_attribute(&mut self, tag: &TagToken, name: &str, example: &str) {
        let directive = &tag.name.lower;
        let help = format!("write <{directive} {name}=\"{example}\">");
        self.fail(Code::InvalidDirective, &tag.span, format!("<{directive}> has no `{name}`"), help);
    }

    pub(super) fn allow_only(&mut self, tag: &TagToken, names: &[&str]) {
        let directive = &tag.name.lower;
        for attribute in tag.attributes().filter(|it| !names.contains(&it.name.lower.as_str())) {
            let name = &attribute.name.lower;
            let otherwise = match names.first() {
                Some(known) => format!("it takes `{known}`, and writes no element for others to stand on"),
                None => format!("<{directive}> writes no element, so put it on one inside"),
            };
            let help = suggest::hint(name, names.iter().copied(), &otherwise);
            let message = format!("<{directive}> has no attribute `{name}`");
            self.fail(Code::InvalidDirective, &attribute.span, message, help);
        }
        if tag.has_blocks() {
            let message = format!("a block cannot stand among the attributes of <{directive}>");
            self.fail(Code::InvalidDirective, &tag.span, message, "put the block around the directive");
        }
    }
}

/// Whether text is only whitespace and comments.
pub(super) fn is_gap(text: &str) -> bool {
    let mut rest = text.trim_ascii_start();
    while let Some((_, after)) = rest.strip_prefix("<!--").and_then(|it| it.split_once("-->")) {
        rest = after.trim_ascii_start();
    }
    rest.is_empty()
}
