//! Stage 1: turns the text of one file into a template.
//!
//! The tokenizer finds tags and braces, and [`Parser`] builds the tree from its tokens. The three
//! spellings of each directive end here, and each binding gets its escaping context.

mod attribute_partials;
mod attributes;
mod blocks;
pub(crate) mod charset;
mod context;
pub(crate) mod definition;
mod directives;
mod elements;
mod expression;
mod frames;
mod javascript;
mod markup;
pub(crate) mod named_loops;
mod raw_text;
mod routes;
pub(crate) mod source;
mod tokenizer;

use std::collections::BTreeMap;

use crate::tree::{Block, Route, Template};
use crate::{Code, Diagnostic, Error, Result, limits};
use definition::Definition;
use elements::OpenElements;
pub(crate) use elements::VOID;
use expression::{ExpressionParser, Expressions};
use frames::Frame;
use javascript::ScriptState;
use source::{Source, Span};

/// The user's helpers, and for each, whether its bare name calls it.
pub(crate) type Helpers = BTreeMap<String, bool>;

/// What the parser needs to know about the rest of the app.
pub(crate) struct Surroundings<'a> {
    /// The tags of the components, sorted.
    pub(crate) components: &'a [String],
    pub(crate) helpers: &'a Helpers,
    pub(crate) minify: bool,
    pub(crate) light_dom: bool,
    pub(crate) read: Reader<'a>,
}

/// Gives the name and the text of the file that a reference in another file means.
pub(crate) type Reader<'a> = &'a dyn Fn(&str, Reference<'_>) -> Result<(String, String)>;

/// What a file is used as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Usage {
    Entry,
    Include,
    Component,
}

/// How one file names another.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Reference<'a> {
    Include(&'a str),
    Partial(&'a str),
    /// The body of a named loop in the same file.
    LoopBody(&'a str),
}

/// Gives the index of the template that a reference means.
pub(crate) type Resolver<'a> = &'a mut dyn FnMut(Reference<'_>) -> Result<u32>;

pub(crate) struct Parsed {
    pub(crate) template: Template,
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// The first use of each dashed tag that no file defines.
    pub(crate) undefined_tags: Vec<(String, Span)>,
    /// The text of each `<style>`.
    pub(crate) styles: Vec<Span>,
}

struct Parser<'a> {
    source: &'a Source,
    text: &'a str,
    usage: Usage,
    surroundings: &'a Surroundings<'a>,
    resolve: Resolver<'a>,
    blocks: Vec<Block>,
    expressions: Expressions,
    routes: Vec<Route>,
    styles: Vec<Span>,
    /// The innermost open construct, and those around it.
    frame: Frame,
    outer_frames: Vec<Frame>,
    elements: OpenElements,
    /// Set inside a code attribute.
    script: Option<ScriptState>,
    diagnostics: Vec<Diagnostic>,
    undefined_tags: indexmap::IndexMap<String, Span>,
    /// Set when the rest of the file is not worth reading.
    gave_up: bool,
    /// In a partial of attributes, the line and column of its use, since a template's nodes name one file.
    spliced_at: Option<(u32, u32)>,
    spliced_bytes: usize,
}

/// Parses a whole file, or the part of it that defines a component.
pub(crate) fn parse<'a>(
    source: &'a Source,
    definition: &Definition,
    usage: Usage,
    surroundings: &'a Surroundings<'a>,
    resolve: Resolver<'a>,
) -> Parsed {
    let mut parser = Parser::new(source, usage, surroundings, resolve);
    let root_attributes = definition.root.as_ref().map(|root| parser.root_attributes(root));
    let mut parts = [&definition.siblings[..], std::slice::from_ref(&definition.content)].concat();
    parts.sort_by_key(|part| part.start);
    parts.into_iter().for_each(|part| parser.markup(part));
    parser.finish();
    let template = Template {
        file: source.file.clone(),
        blocks: parser.blocks,
        expressions: parser.expressions.list,
        root_attributes,
        routes: parser.routes,
        closed_root: definition.is_closed(&source.text),
    };
    let undefined_tags = parser.undefined_tags.into_iter().collect();
    Parsed { template, diagnostics: parser.diagnostics, undefined_tags, styles: parser.styles }
}

impl<'a> Parser<'a> {
    fn new(source: &'a Source, usage: Usage, surroundings: &'a Surroundings<'a>, resolve: Resolver<'a>) -> Self {
        Self {
            source,
            text: &source.text,
            usage,
            surroundings,
            resolve,
            blocks: Vec::new(),
            expressions: Expressions::default(),
            routes: Vec::new(),
            styles: Vec::new(),
            frame: Frame::root(),
            outer_frames: Vec::new(),
            elements: OpenElements::default(),
            script: None,
            diagnostics: Vec::new(),
            undefined_tags: indexmap::IndexMap::new(),
            gave_up: false,
            spliced_at: None,
            spliced_bytes: 0,
        }
    }

    fn report(&mut self, diagnostic: Diagnostic, span: &Span) {
        if self.gave_up {
            return;
        }
        self.gave_up = diagnostic.code == Code::LimitExceeded
            || self.diagnostics.iter().filter(|each| each.severity == diagnostic.severity).count() + 1
                == limits::PROBLEMS_PER_FILE;
        self.diagnostics.push(self.source.locate(diagnostic, span.clone()));
    }

    fn warn(&mut self, diagnostic: Diagnostic, span: &Span) {
        if self.diagnostics.len() + 1 < limits::PROBLEMS_PER_FILE {
            self.report(diagnostic.into_warning(), span);
        }
    }

    fn fail(&mut self, code: Code, span: &Span, message: impl Into<String>, help: impl Into<String>) {
        self.report(Diagnostic::new(code, message, help), span);
    }

    /// Reports an error at `span`, so that parsing can go on without the value.
    fn or_report<T>(&mut self, result: Result<T, Error>, span: &Span) -> Option<T> {
        result.map_err(|error| self.report(error.diagnostics()[0].clone(), span)).ok()
    }

    /// Parses an expression. In a tag, entities are decoded first.
    fn expression(&mut self, text: &str, span: &Span) -> u32 {
        let text = if self.frame.in_tag { decode_complete_entities(text) } else { text.to_owned() };
        let helpers = self.surroundings.helpers;
        let parsed = ExpressionParser::new(&text, &mut self.expressions, helpers).whole();
        self.or_report(parsed, span).unwrap_or_else(|| self.expressions.placeholder())
    }
}

/// Decodes only entities that end in `;`, so that `a&&copy` stays two names.
fn decode_complete_entities(text: &str) -> String {
    let decode = |part: &str| match part.rfind('&').filter(|_| part.ends_with(';')) {
        Some(start) => format!("{}{}", &part[..start], htmlize::unescape_attribute(&part[start..])),
        None => part.to_owned(),
    };
    text.split_inclusive(';').map(decode).collect()
}
