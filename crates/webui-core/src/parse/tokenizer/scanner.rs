//! Reads the parts of HTML in which braces may stand: runs of text, names, values and whole tags.
//!
//! The rules are those of the HTML standard's tokenizer, except that nothing inside `{{…}}` ends a
//! value or a tag. That exception is why no existing tokenizer is used.

use super::mustache::{Mustache, Sigil};
use super::token::{AttributeToken, Name, Piece, TagItem, TagToken, ValueToken};

pub(in crate::parse) struct Scanner<'a> {
    pub(in crate::parse) text: &'a str,
    pub(in crate::parse) at: usize,
    /// Inside `<verbatim>`, braces mean nothing.
    pub(in crate::parse) verbatim: bool,
    /// The mustaches of the tag being read, for when it turns out to have no end.
    pub(in crate::parse) seen: Vec<Mustache>,
}

impl<'a> Scanner<'a> {
    pub(in crate::parse) fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    fn mustache(&self, in_value: bool) -> Option<Mustache> {
        let found = !self.verbatim && self.rest().starts_with(b"{{");
        found.then(|| Mustache::scan(self.text, self.at, in_value))
    }

    /// Reads text and mustaches until `stops` accepts what is left.
    pub(in crate::parse) fn pieces(&mut self, in_value: bool, stops: impl Fn(&[u8]) -> bool) -> Vec<Piece> {
        let mut pieces = Vec::new();
        let mut start = self.at;
        let push_text = |pieces: &mut Vec<Piece>, start: usize, end: usize| {
            if start < end {
                pieces.push(Piece::Text(start..end));
            }
        };
        while !self.rest().is_empty() && !stops(self.rest()) {
            if !self.verbatim && self.rest().starts_with(b"\\\\{{") {
                push_text(&mut pieces, start, self.at + 1);
                self.at += 2;
                start = self.at;
            } else if !self.verbatim && self.rest().starts_with(b"\\{{") {
                push_text(&mut pieces, start, self.at);
                start = self.at + 1;
                self.at += 3;
            } else if let Some(mustache) = self.mustache(in_value) {
                let footprint = mustache.footprint(self.text);
                push_text(&mut pieces, start, footprint.start);
                pieces.push(Piece::Mustache(mustache));
                (start, self.at) = (footprint.end, footprint.end);
            } else {
                self.at += 1;
            }
        }
        push_text(&mut pieces, start, self.at);
        pieces
    }

    /// Reads the tag at `<`, whose name starts `opener` bytes on. The end of the file gives `None`.
    pub(in crate::parse) fn tag(&mut self, opener: usize) -> Option<TagToken> {
        let start = self.at;
        self.seen.clear();
        self.at += opener;
        let name = self.name(b"/>");
        self.attributes(start, name)
    }

    /// Reads the rest of a tag that began at `start`.
    pub(in crate::parse) fn attributes(&mut self, start: usize, name: Name) -> Option<TagToken> {
        let mut items = Vec::new();
        loop {
            let lead = self.at;
            self.skip_while(|byte| byte.is_ascii_whitespace() || byte == b'/');
            if *self.rest().first()? == b'>' {
                self.at += 1;
                let end = lead..self.at;
                let self_closing = self.text[end.clone()].ends_with("/>");
                return Some(TagToken { span: start..self.at, name, items, end, self_closing });
            }
            match self.mustache(false).filter(|mustache| !mustache.is_binding()) {
                Some(mustache) => {
                    self.at = mustache.span.end;
                    self.seen.push(mustache.clone());
                    items.push(TagItem::Mustache(mustache));
                }
                None => items.push(TagItem::Attribute(self.attribute(lead)?)),
            }
        }
    }

    fn attribute(&mut self, lead: usize) -> Option<AttributeToken> {
        let start = self.at;
        let name = self.name(b"/>=");
        self.skip_while(|byte| byte.is_ascii_whitespace());
        let value = if self.rest().starts_with(b"=") {
            self.at += 1;
            self.skip_while(|byte| byte.is_ascii_whitespace());
            Some(self.value()?)
        } else {
            self.at = name.span.end;
            None
        };
        Some(AttributeToken { lead: lead..start, span: start..self.at, name, value })
    }

    fn name(&mut self, enders: &[u8]) -> Name {
        let start = self.at;
        let mut bindings = Vec::new();
        while let Some(&byte) = self.rest().first() {
            match self.mustache(false) {
                Some(mustache) if mustache.is_binding() => {
                    self.at = mustache.span.end;
                    self.seen.push(mustache.clone());
                    bindings.push(mustache);
                }
                Some(_) => break,
                None if self.at > start && (byte.is_ascii_whitespace() || enders.contains(&byte)) => {
                    break;
                }
                None => self.at += 1,
            }
        }
        Name { span: start..self.at, lower: self.text[start..self.at].to_ascii_lowercase(), bindings }
    }

    fn value(&mut self) -> Option<ValueToken> {
        let quote = self.rest().first().copied().filter(|byte| matches!(byte, b'"' | b'\''));
        self.at += usize::from(quote.is_some());
        let start = self.at;
        let mut pieces = match quote {
            Some(quote) => self.pieces(true, |rest| rest[0] == quote),
            None => self.pieces(true, |rest| rest[0].is_ascii_whitespace() || rest[0] == b'>'),
        };
        if quote.is_none() {
            self.give_back_tag_syntax(&mut pieces);
        }
        self.seen.extend(pieces.iter().filter_map(|piece| match piece {
            Piece::Mustache(mustache) => Some(mustache.clone()),
            Piece::Text(_) => None,
        }));
        let span = start..self.at;
        self.rest().first()?;
        self.at += usize::from(quote.is_some());
        Some(ValueToken { span, quote, pieces })
    }

    /// An unquoted value does not own the `{{/if}}` of a block around it, nor the `/` of `{{a}}/>`.
    fn give_back_tag_syntax(&mut self, pieces: &mut Vec<Piece>) {
        let mut depth = 0;
        for (index, piece) in pieces.iter().enumerate() {
            let Piece::Mustache(mustache) = piece else { continue };
            match mustache.sigil {
                Sigil::Open => depth += 1,
                Sigil::Close if depth > 0 => depth -= 1,
                Sigil::Close | Sigil::Else if depth == 0 => {
                    self.at = mustache.span.start;
                    return pieces.truncate(index);
                }
                _ => {}
            }
        }
        if let [.., Piece::Mustache(_), Piece::Text(last)] = &pieces[..]
            && &self.text[last.clone()] == "/"
            && self.rest().starts_with(b">")
        {
            self.at = last.start;
            pieces.pop();
        }
    }

    fn skip_while(&mut self, skips: impl Fn(u8) -> bool) {
        self.at += self.rest().iter().take_while(|&&byte| skips(byte)).count();
    }
}
