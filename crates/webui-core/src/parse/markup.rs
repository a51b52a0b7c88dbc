//! Walks a file's tokens, and handles text, elements and components.

use super::frames::{Opener, Part};
use super::source::Span;
use super::tokenizer::Tokenizer;
use super::tokenizer::mustache::{Mustache, Sigil};
use super::tokenizer::token::{Name, Piece, TagToken, Token};
use super::{Parser, Usage, charset};
use crate::Code;
use crate::tree::{Escape, Instance, Kind, Landmark, Node, Slotted, Tag};

impl Parser<'_> {
    pub(super) fn markup(&mut self, range: Span) {
        let mut tokens = Tokenizer::new(self.text, range).peekable();
        let mut after_text = false;
        while let Some(token) = tokens.next().filter(|_| !self.gave_up) {
            let is_whole_text = !after_text && !tokens.peek().is_some_and(writes_text);
            after_text = writes_text(&token);
            match token {
                Token::Text(span) if is_whole_text && self.is_minified_away(&span) => {}
                Token::Comment(_) if self.surroundings.minify => {}
                Token::Text(span) if self.text[span.clone()].ends_with('<') && self.may_vanish(tokens.peek()) => {
                    self.push_sealing(&self.text[span]);
                }
                Token::Text(span) | Token::Comment(span) => self.push_text(&self.text[span]),
                Token::Declaration(span) => self.declaration(span),
                Token::Mustache(mustache) => self.mustache(&mustache, Escape::Html),
                Token::Start(tag) => self.start_tag(&tag, self.has_bindings(tokens.peek())),
                Token::End(tag) => self.end_tag(&tag),
                Token::PlainText(pieces) => self.sealed(|parser| parser.plain_text(&pieces)),
                Token::Script(span) => self.sealed(|parser| parser.script_text(span)),
                Token::Style(span) => self.sealed(|parser| parser.style_text(span)),
                Token::Unfinished(span, mustaches) => self.unfinished(span, &mustaches),
            }
            self.end_slotted(false);
        }
    }

    fn is_minified_away(&self, span: &Span) -> bool {
        let text = &self.text[span.clone()];
        self.surroundings.minify
            && !self.elements.keeps_whitespace()
            && text.contains('\n')
            && text.trim_ascii().is_empty()
    }

    /// Whether a value could be written in the place of a token, or at the end of the file.
    fn may_vanish(&self, token: Option<&Token>) -> bool {
        match token {
            Some(Token::Start(tag) | Token::End(tag)) => self.directive_named(&tag.name.lower).is_some(),
            Some(Token::Comment(_)) => self.surroundings.minify,
            Some(token) => matches!(token, Token::Mustache(_)),
            None => self.usage != Usage::Entry,
        }
    }

    /// Writes text so that no value after it can finish a tag that it seems to begin.
    fn push_sealing(&mut self, text: &str) {
        match unfinished_tag(text) {
            Some(at) => self.push_text(&[&text[..at], "&lt;", &text[at + 1..]].concat()),
            None => self.push_text(text),
        }
    }

    /// Whether a token is the text of an element in which no tag can stand, and may have bindings.
    fn has_bindings(&self, token: Option<&Token>) -> bool {
        match token {
            Some(Token::PlainText(pieces)) => pieces.iter().any(|piece| matches!(piece, Piece::Mustache(_))),
            Some(Token::Script(span) | Token::Style(span)) => self.text[span.clone()].contains("{{"),
            _ => false,
        }
    }

    fn is_verbatim(&self) -> bool {
        matches!(&self.frame.opener, Opener::Tag(name) if name == "verbatim")
    }

    /// Parses text that no tag can interrupt.
    fn sealed(&mut self, parse: impl FnOnce(&mut Self)) {
        let nodes = self.fenced(false, parse);
        self.push_all(nodes);
    }

    pub(super) fn push_all(&mut self, nodes: Vec<Node>) {
        for node in nodes {
            if let Some(Kind::Text(text)) = &node.kind {
                self.push_text(text);
            } else {
                self.frame.nodes.push(node);
            }
        }
    }

    fn plain_text(&mut self, pieces: &[Piece]) {
        for (index, piece) in pieces.iter().enumerate() {
            match piece {
                Piece::Text(span) if index + 1 < pieces.len() => self.push_sealing(&self.text[span.clone()]),
                Piece::Text(span) => self.push_text(&self.text[span.clone()]),
                Piece::Mustache(mustache) => self.mustache(mustache, Escape::Html),
            }
        }
    }

    fn declaration(&mut self, span: Span) {
        let text = &self.text[span.clone()];
        self.push_text(text);
        if text.get(..9).is_some_and(|start| start.eq_ignore_ascii_case("<!doctype")) {
            self.push(Kind::Landmark(Landmark::AfterDoctype.into()), &span);
        }
    }

    /// What follows an include or a component would otherwise land inside the unfinished construct,
    /// where its bindings are escaped for the wrong context.
    fn unfinished(&mut self, span: Span, mustaches: &[Mustache]) {
        if let Some(unclosed) = mustaches.iter().find(|each| each.sigil == Sigil::Unclosed) {
            self.mustache(unclosed, Escape::Html);
        } else if !mustaches.is_empty() || self.usage != Usage::Entry {
            let message = "the file ends inside this tag, comment or element";
            self.fail(
                Code::UnclosedDirective,
                &span,
                message,
                "look for a missing quote, `>` or end tag, and write `&lt;` for a plain `<`",
            );
        }
        self.push_text(&self.text[span]);
    }

    fn start_tag(&mut self, tag: &TagToken, has_bound_text: bool) {
        let name = tag.name.lower.as_str();
        if self.is_verbatim() {
            return self.element(tag, false);
        }
        if let Some(directive) = self.directive_named(name) {
            self.start_slotted(tag);
            return self.open_directive(directive, tag);
        }
        self.elements.end_implied_by(name, self.frame.children_depth.unwrap_or(0));
        self.end_slotted(false);
        if self.start_slotted(tag) && name == "template" && self.is_in_include() {
            // The wrapper lets text, or several elements, fill one slot.
            return self.open(Part::Unwrapped, Opener::Tag(name.to_owned()), &tag.span);
        }
        match self.component_named(name) {
            Some(component) => self.instance(component, tag),
            None => self.element(tag, has_bound_text),
        }
    }

    pub(super) fn component_named(&self, name: &str) -> Option<u32> {
        let found = self.surroundings.components.binary_search_by(|tag| tag.as_str().cmp(name));
        found.ok().map(|index| index as u32)
    }

    fn instance(&mut self, component: u32, tag: &TagToken) {
        let attributes = self.instance_attributes(tag);
        let instance = Instance { component, attributes, children: 0 };
        let node = self.node(Kind::Instance(instance), &tag.span);
        self.open(Part::Body(node), Opener::Tag(tag.name.lower.clone()), &tag.span);
        self.frame.children_depth = self.surroundings.light_dom.then_some(self.frame.depth);
        if tag.self_closing {
            self.close_frame();
        }
    }

    fn element(&mut self, tag: &TagToken, has_bound_text: bool) {
        let name = tag.name.lower.as_str();
        if matches!(name, "else-if" | "elseif") && !self.is_verbatim() {
            let message = format!("<{name}> is no directive, so it is written as an ordinary element");
            self.warn(crate::Diagnostic::new(Code::InvalidDirective, message, "write <else if=\"…\">"), &tag.span);
        } else if name.contains('-') && !self.is_verbatim() {
            self.undefined_tags.entry(name.to_owned()).or_insert_with(|| tag.span.clone());
        }
        match charset::declaration(tag, self.text).filter(|label| !charset::is_utf8(self.text, label)) {
            Some(label) => {
                let (before, after) = (tag.span.start..label.start, label.end..tag.span.end);
                self.push_text(&[&self.text[before], "utf-8", &self.text[after]].concat());
            }
            None => self.tag(tag, has_bound_text),
        }
        let mode = tag.value("shadowrootmode", self.text);
        let is_open_root = mode.is_some_and(|mode| mode.eq_ignore_ascii_case("open"));
        self.elements.start(name, tag.self_closing, is_open_root);
        if name == "body" {
            self.push(Kind::Landmark(Landmark::BodyStart.into()), &tag.span);
        }
    }

    fn tag(&mut self, tag: &TagToken, has_bound_text: bool) {
        let attributes = self.element_attributes(tag);
        let end = match (tag.has_blocks(), tag.self_closing) {
            (true, true) => " />",
            _ => &self.text[tag.end.clone()],
        };
        let is_static = !has_bound_text && attributes.iter().all(|node| matches!(node.kind, Some(Kind::Text(_))));
        if is_static || !tag.name.bindings.is_empty() {
            self.push_text("<");
            self.name(&tag.name);
            self.push_all(attributes);
            return self.push_text(end);
        }
        let name = self.text[tag.name.span.clone()].to_owned();
        let attributes = self.add_block(attributes);
        self.push(Kind::Tag(Tag { name, attributes, end: end.to_owned(), has_bound_text }), &tag.span);
    }

    fn end_tag(&mut self, tag: &TagToken) {
        let name = tag.name.lower.as_str();
        if name == "outlet" && !self.is_verbatim() {
            return;
        }
        let opener = Opener::Tag(name.to_owned());
        let is_ours = match self.is_verbatim() {
            true => name == "verbatim",
            false => self.directive_named(name).is_some() || self.component_named(name).is_some(),
        };
        let ends_wrapper = self.frame.opener == opener && !self.elements.has(name, self.frame.depth);
        if is_ours || ends_wrapper {
            if name == "template" {
                self.elements.truncate(self.frame.depth);
            }
            return self.close(&opener, &tag.span);
        }
        match name {
            "head" => self.push(Kind::Landmark(Landmark::HeadEnd.into()), &tag.span),
            "body" => self.push(Kind::Landmark(Landmark::BodyEnd.into()), &tag.span),
            _ => {}
        }
        self.push_text("</");
        self.name(&tag.name);
        self.push_text(&self.text[tag.name.span.end..tag.span.end]);
        self.elements.end(name, self.frame.children_depth.unwrap_or(0));
    }

    /// Writes the name of a tag or an attribute, which only triple braces may change.
    pub(super) fn name(&mut self, name: &Name) {
        let mut written = name.span.start;
        for binding in &name.bindings {
            self.push_text(&self.text[written..binding.span.start]);
            if binding.sigil == Sigil::Raw {
                self.sealed(|parser| parser.mustache(binding, Escape::None));
            } else {
                self.binding_in_name(&binding.span);
            }
            written = binding.span.end;
        }
        self.push_text(&self.text[written..name.span.end]);
    }

    pub(super) fn binding_in_name(&mut self, span: &Span) {
        let message = "braces cannot make the name of a tag or an attribute";
        let help = "choose between whole names with a condition, and write `&lt;` for a plain `<`";
        self.fail(Code::UnsafeBinding, span, message, help);
    }

    /// Starts a child for a named slot, if `tag` is one.
    fn start_slotted(&mut self, tag: &TagToken) -> bool {
        if self.frame.children_depth != Some(self.elements.depth()) {
            return false;
        }
        let Some(name) = self.literal(tag, "slot").filter(|name| !name.is_empty()) else {
            return false;
        };
        let node = self.node(Kind::Slotted(Slotted { name, body: 0 }), &tag.span);
        self.open(Part::Body(node), Opener::Implicit, &tag.span);
        true
    }

    /// Ends a child for a named slot once its element has ended, or at once if `now`.
    pub(super) fn end_slotted(&mut self, now: bool) {
        let is_slotted = matches!(self.frame.kind(), Some(Kind::Slotted(_)));
        if is_slotted && (now || self.elements.depth() <= self.frame.depth) {
            self.close_frame();
        }
    }

    fn is_in_include(&self) -> bool {
        let mut owners = self.outer_frames.iter().rev().filter_map(|frame| frame.kind());
        let owner = owners.find(|kind| matches!(kind, Kind::Include(_) | Kind::Instance(_)));
        matches!(owner, Some(Kind::Include(_)))
    }
}

fn writes_text(token: &Token) -> bool {
    match token {
        Token::Text(_) => true,
        Token::Mustache(mustache) => mustache.is_binding(),
        _ => false,
    }
}

/// Where the `<`, or the `</` and letters, that `text` ends with begins.
pub(super) fn unfinished_tag(text: &str) -> Option<usize> {
    let before_name = text.trim_end_matches(|letter: char| letter.is_ascii_alphabetic());
    text.strip_suffix('<').or_else(|| before_name.strip_suffix("</")).map(str::len)
}
