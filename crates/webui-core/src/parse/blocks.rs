//! Everything written in braces: bindings, and Handlebars-style blocks and partials.

use super::expression::ExpressionParser;
use super::expression::words::split_name;
use super::frames::{Opener, Part};
use super::source::Span;
use super::tokenizer::mustache::{Mustache, Sigil};
use super::{Parser, Reference};
use crate::names::is_name;
use crate::tree::{Attribute, Binding, Escape, Include, Kind, Loop, Term, With};
use crate::{Code, suggest};

const BLOCKS: [&str; 4] = ["if", "unless", "each", "with"];

impl Parser<'_> {
    /// Handles any mustache. A binding in double braces gets `escape`.
    pub(super) fn mustache(&mut self, mustache: &Mustache, escape: Escape) {
        let content = self.text[mustache.content.clone()].trim();
        let span = &mustache.span;
        match mustache.sigil {
            Sigil::Escaped => self.binding(content, escape, span),
            Sigil::Raw => self.binding(content, Escape::None, span),
            Sigil::Comment => {}
            Sigil::Open => self.open_block(content, span),
            Sigil::Else => self.else_block(content, span),
            Sigil::Close => self.close(&Opener::Block(content.to_owned()), span),
            Sigil::Partial => self.partial(content, span),
            Sigil::Unclosed => {
                let opener = if self.text[span.clone()].starts_with("{{{") { "{{{" } else { "{{" };
                let closer = "}".repeat(opener.len());
                let help = format!("add `{closer}`, or write `\\{{{{` for literal braces");
                self.fail(Code::UnclosedBinding, span, format!("`{opener}` is never closed"), help);
            }
        }
    }

    pub(super) fn binding(&mut self, content: &str, escape: Escape, span: &Span) {
        let value = self.expression(content, span);
        let is_json = matches!(
            self.expressions.term(value),
            Some(Term::Call(call)) if call.helper == "json"
        );
        if is_json && escape == Escape::CodeString {
            return self.json_in_string(span);
        }
        self.push(Kind::Binding(Binding { value, escape: escape.into() }), span);
    }

    pub(super) fn json_in_string(&mut self, span: &Span) {
        let message = "`json` stands inside a JavaScript string or comment, which a value could end";
        self.fail(Code::UnsafeBinding, span, message, "remove the quotes: JSON is already a value");
    }

    fn open_block(&mut self, content: &str, span: &Span) {
        let (name, argument) = split_name(content);
        let opener = Opener::Block(name.to_owned());
        match name {
            "if" | "unless" => {
                let condition = self.block_condition(name, argument, span);
                self.open_condition(condition, opener, span);
            }
            "each" | "with" => {
                let kind = self.scoping_block(name, argument, span);
                self.open(Part::Body(self.node(kind, span)), opener, span);
            }
            _ => {
                let help = suggest::hint(
                    name,
                    BLOCKS,
                    "the blocks are #if, #unless, #each and #with; a layout is an <include>",
                );
                self.fail(Code::InvalidDirective, span, format!("there is no block `#{name}`"), help);
                self.open(Part::Ignored, opener, span);
            }
        }
    }

    fn block_condition(&mut self, name: &str, argument: &str, span: &Span) -> u32 {
        let condition = self.expression(argument, span);
        if name == "if" {
            return condition;
        }
        let negated = self.expressions.add(Term::Not(condition));
        self.or_report(negated, span).unwrap_or(condition)
    }

    fn scoping_block(&mut self, name: &str, argument: &str, span: &Span) -> Kind {
        let (value, parameters) = split_parameters(argument);
        let value = self.expression(value, span);
        let most = if name == "each" { 2 } else { 1 };
        if parameters.len() > most || !parameters.iter().all(|parameter| is_name(parameter)) {
            let example = if name == "each" { "|item index|" } else { "|name|" };
            let message = format!("these are not valid parameters for `#{name}`");
            self.fail(Code::InvalidDirective, span, message, format!("write `as {example}`"));
        }
        let mut names = parameters.into_iter().map(str::to_owned);
        let first = names.next();
        if name == "with" {
            return Kind::With(With { value, name: first, ..With::default() });
        }
        let key = names.next();
        Kind::Loop(Loop { source: value, item: first, key, sets_context: true, ..Loop::default() })
    }

    fn else_block(&mut self, content: &str, span: &Span) {
        self.end_slotted(true);
        let opener = self.frame.opener.clone();
        if matches!(self.frame.part, Part::Ignored) {
            return;
        }
        if !matches!(opener, Opener::Block(_)) {
            let help = "put it directly inside {{#if}}, {{#unless}}, {{#each}} or {{#with}}";
            return self.fail(Code::InvalidDirective, span, "{{else}} is outside any block", help);
        }
        let condition = match split_name(content) {
            ("", "") => None,
            (name @ ("if" | "unless"), argument) => Some(self.block_condition(name, argument, span)),
            _ => {
                let help = "write {{else}}, {{else if …}} or {{else unless …}}";
                return self.fail(Code::InvalidDirective, span, "this {{else}} is not valid", help);
            }
        };
        let (opened_at, depth) = (self.frame.span.clone(), self.frame.depth);
        let script = self.frame.script.clone();
        self.close_frame();
        self.elements.truncate(depth);
        self.script = script;
        let part = self.take_branching().map(|node| Part::Branch(node, condition));
        if part.is_none() {
            let message = "this block already has an {{else}} with no condition";
            self.fail(Code::InvalidDirective, span, message, "make the plain {{else}} the last one");
        }
        self.open(part.unwrap_or(Part::Ignored), opener, &opened_at);
    }

    fn partial(&mut self, content: &str, span: &Span) {
        if self.frame.in_tag {
            let help = "a partial holds markup, or whole attributes; pass a value in a binding";
            return self.fail(Code::InvalidDirective, span, "a partial cannot stand in a value", help);
        }
        let (name, arguments) = split_partial_name(content);
        let resolved = (self.resolve)(Reference::Partial(name));
        let template = self.or_report(resolved, span).unwrap_or_default();
        let helpers = self.surroundings.helpers;
        let parsed = ExpressionParser::new(arguments, &mut self.expressions, helpers).partial_arguments();
        let (context, pairs) = self.or_report(parsed, span).unwrap_or_default();
        let mut attributes = Vec::new();
        for (name, value) in pairs {
            let attribute = Attribute { name, value: Some(self.value_block(value, span)), ..Attribute::default() };
            attributes.push(self.node(Kind::Attribute(attribute), span));
        }
        let (attributes, children) = (self.add_block(attributes), self.add_block(Vec::new()));
        self.push(Kind::Include(Include { template, attributes, children, context }), span);
    }

    /// A block that is one binding, for a value that is passed on rather than written.
    pub(super) fn value_block(&mut self, value: u32, span: &Span) -> u32 {
        let binding = Binding { value, ..Binding::default() };
        self.add_block(vec![self.node(Kind::Binding(binding), span)])
    }
}

/// Splits `items as |item index|`.
fn split_parameters(argument: &str) -> (&str, Vec<&str>) {
    let split = || {
        let (before, names) = argument.strip_suffix('|')?.rsplit_once('|')?;
        let value = before.trim_end().strip_suffix("as")?;
        Some((value, names.split([' ', ',']).filter(|name| !name.is_empty()).collect()))
    };
    split().unwrap_or((argument, Vec::new()))
}

pub(super) fn split_partial_name(content: &str) -> (&str, &str) {
    let quoted = ['"', '\''].into_iter().find_map(|quote| content.strip_prefix(quote)?.split_once(quote));
    quoted.or_else(|| content.split_once(char::is_whitespace)).unwrap_or((content, ""))
}
