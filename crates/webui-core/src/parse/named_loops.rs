//! Microsoft WebUI's way to recurse: `<for … template="name" />` repeats the body of the loop that has that name.

use super::definition::Definition;
use super::source::Span;
use super::tokenizer::Tokenizer;
use super::tokenizer::token::{TagToken, Token};
use super::{Parser, Reference};
use crate::tree::{Include, Kind};
use crate::{Code, Error, Result};

/// The body of the first loop of this name in a file.
pub(crate) fn body_of(name: &str, text: &str) -> Result<Definition> {
    let mut open: Vec<Option<usize>> = Vec::new();
    let is_named = |tag: &TagToken| tag.value("template", text) == Some(name);
    let body = Tokenizer::new(text, 0..text.len()).find_map(|token| -> Option<Span> {
        match token {
            Token::Start(tag) if tag.name.lower == "for" && !tag.self_closing => {
                let is_first = is_named(&tag) && open.iter().all(Option::is_none);
                open.push(is_first.then_some(tag.span.end));
                None
            }
            Token::End(tag) if tag.name.lower == "for" => Some(open.pop()??..tag.span.start),
            _ => None,
        }
    });
    body.map(|content| Definition { content, ..Definition::whole_file(text) }).ok_or_else(|| {
        let message = format!("no loop in this file has a body and the name `{name}`");
        Error::new(Code::InvalidDirective, message, "to share markup between files, <include> it inside each loop")
    })
}

impl Parser<'_> {
    /// Gives a loop that has a name and no body the body of that name, as an include.
    pub(super) fn reuse_loop_body(&mut self, tag: &TagToken) {
        let Some(name) = tag.value("template", self.text).filter(|_| tag.name.lower == "for") else { return };
        let resolved = (self.resolve)(Reference::LoopBody(name));
        if let Some(template) = self.or_report(resolved, &tag.span) {
            let (attributes, children) = (self.add_block(Vec::new()), self.add_block(Vec::new()));
            self.push(Kind::Include(Include { template, attributes, children, context: None }), &tag.span);
        }
    }
}
