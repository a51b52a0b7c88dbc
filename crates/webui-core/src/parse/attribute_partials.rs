//! A partial between a tag's attributes: a file of attributes, which is parsed in its place, for that tag.

use super::attributes::Owner;
use super::blocks::split_partial_name;
use super::source::Source;
use super::tokenizer::mustache::Mustache;
use super::tokenizer::scanner::Scanner;
use super::tokenizer::token::{Name, TagToken};
use super::{Parser, Reference};
use crate::{Code, Error, Result, limits};

/// The attributes of a source that ends in an added `>`, as those of `host`.
fn as_tag(host: &TagToken, source: &Source) -> Option<TagToken> {
    let end = source.text.len();
    let name = Name { span: end..end, lower: host.name.lower.clone(), bindings: Vec::new() };
    let mut scanner = Scanner { text: &source.text, at: 0, verbatim: false, seen: Vec::new() };
    scanner.attributes(0, name).filter(|tag| tag.span.end == end)
}

impl Parser<'_> {
    fn read_attributes(&mut self, host: &TagToken, partial: &Mustache) -> Result<(Source, TagToken)> {
        let refuse = |message: &str, help: &str| Error::new(Code::InvalidDirective, message, help);
        let (name, arguments) = split_partial_name(self.text[partial.content.clone()].trim());
        if self.spliced_at.is_some() {
            return Err(refuse("a partial of attributes cannot use another", "name both partials in the tag"));
        } else if !arguments.trim().is_empty() {
            return Err(refuse("a partial in a tag takes no arguments", "it sees the values that the tag sees"));
        } else if matches!(host.name.lower.as_str(), "set" | "animate") {
            // One attribute of these decides how the others are escaped.
            return Err(refuse("an animation's attributes cannot come from a partial", "write them in the tag"));
        }
        let (file, text) = (self.surroundings.read)(&self.source.file, Reference::Partial(name))?;
        self.spliced_bytes += text.len();
        if self.spliced_bytes > limits::SOURCE_BYTES {
            let message = "with its partials of attributes, this file is too large";
            return Err(Error::new(Code::LimitExceeded, message, "move the repeated tag into an include"));
        }
        let source = Source::new(file, format!("{text}\n>"));
        let Some(tag) = as_tag(host, &source) else {
            let message = format!("`{}` stands in a tag, so it must hold only attributes", source.file);
            return Err(refuse(&message, "look in it for markup, or for a missing quote"));
        };
        Ok((source, tag))
    }

    pub(super) fn attribute_partial(&mut self, host: &TagToken, partial: &Mustache, owner: Owner) {
        let read = self.read_attributes(host, partial);
        let Some((source, tag)) = self.or_report(read, &partial.span) else { return };
        let mut resolve = |_: Reference<'_>| Ok(0);
        let mut inner = Parser::new(&source, self.usage, self.surroundings, &mut resolve);
        inner.spliced_at = Some(self.source.position(partial.span.start));
        inner.blocks = std::mem::take(&mut self.blocks);
        inner.expressions = std::mem::take(&mut self.expressions);
        let nodes = inner.attributes(&tag, owner);
        (self.blocks, self.expressions) = (inner.blocks, inner.expressions);
        // Each further use would repeat the partial's problems.
        self.gave_up |= !inner.diagnostics.is_empty();
        self.diagnostics.extend(inner.diagnostics);
        self.push_all(nodes);
    }
}
