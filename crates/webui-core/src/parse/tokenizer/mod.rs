//! Splits a source into tokens where a browser would.

pub(super) mod mustache;
pub(super) mod scanner;
pub(super) mod token;

use std::collections::VecDeque;

use super::source::Span;
use scanner::Scanner;
use token::{Piece, TagToken, Token};

pub(crate) struct Tokenizer<'a> {
    scanner: Scanner<'a>,
    ready: VecDeque<Token>,
    /// Open `<svg>` and `<math>` elements, in which `<title>` holds markup and CDATA exists.
    foreign_depth: usize,
}

impl<'a> Tokenizer<'a> {
    /// Reads `range` of `text`. Spans count from the start of `text`.
    pub(crate) fn new(text: &'a str, range: Span) -> Self {
        let scanner = Scanner { text: &text[..range.end], at: range.start, verbatim: false, seen: Vec::new() };
        Self { scanner, ready: VecDeque::new(), foreign_depth: 0 }
    }

    fn advance(&mut self) {
        let verbatim = self.scanner.verbatim;
        let rest = self.scanner.rest();
        if !starts_markup(rest, verbatim) {
            let pieces = self.scanner.pieces(false, |rest| starts_markup(rest, verbatim));
            self.ready.extend(pieces.into_iter().map(|piece| match piece {
                Piece::Text(span) => Token::Text(span),
                Piece::Mustache(mustache) => Token::Mustache(mustache),
            }));
        } else if starts_name(&rest[1..], verbatim) {
            self.tag(1);
        } else if rest[1] == b'/' && starts_name(&rest[2..], verbatim) {
            self.tag(2);
        } else if rest.starts_with(b"<!--") {
            self.take(comment_length(rest), Token::Comment);
        } else if rest.starts_with(b"<![CDATA[") && self.foreign_depth > 0 {
            self.take(length_through(rest, b"]]>"), Token::Declaration);
        } else {
            self.take(length_through(rest, b">"), Token::Declaration);
        }
    }

    /// Makes a token of the next `length` bytes. With no length, the file ends too early.
    fn take(&mut self, length: Option<usize>, token: fn(Span) -> Token) {
        let start = self.scanner.at;
        self.scanner.at += length.unwrap_or(self.scanner.rest().len());
        let span = start..self.scanner.at;
        self.ready.push_back(match length {
            Some(_) => token(span),
            None => Token::Unfinished(span, Vec::new()),
        });
    }

    fn tag(&mut self, opener: usize) {
        let start = self.scanner.at;
        let Some(tag) = self.scanner.tag(opener) else {
            self.scanner.at = self.scanner.text.len();
            let seen = std::mem::take(&mut self.scanner.seen);
            return self.ready.push_back(Token::Unfinished(start..self.scanner.at, seen));
        };
        if opener == 1 { self.start_tag(tag) } else { self.end_tag(tag) }
    }

    fn end_tag(&mut self, tag: TagToken) {
        match tag.name.lower.as_str() {
            "svg" | "math" => self.foreign_depth = self.foreign_depth.saturating_sub(1),
            "verbatim" => self.scanner.verbatim = false,
            _ => {}
        }
        self.ready.push_back(Token::End(tag));
    }

    fn start_tag(&mut self, tag: TagToken) {
        let name = tag.name.lower.clone();
        let self_closing = tag.self_closing;
        let is_foreign = self.foreign_depth > 0;
        self.ready.push_back(Token::Start(tag));
        match name.as_str() {
            "svg" | "math" if !self_closing => self.foreign_depth += 1,
            "verbatim" if !self_closing => self.scanner.verbatim = true,
            _ if self_closing && is_foreign => {}
            "script" => self.raw_text(script_length(self.scanner.rest()), Token::Script),
            "style" => {
                let rest = self.scanner.rest();
                let end = memchr::memchr_iter(b'<', rest).find(|&at| is_tag(&rest[at..], "</style"));
                self.raw_text(end, Token::Style);
            }
            "textarea" => self.plain_text("</textarea"),
            "title" if !is_foreign => self.plain_text("</title"),
            _ => {}
        }
    }

    fn raw_text(&mut self, length: Option<usize>, token: fn(Span) -> Token) {
        let start = self.scanner.at;
        self.take(length.or(Some(self.scanner.rest().len())), token);
        self.require_more(start);
    }

    fn plain_text(&mut self, closer: &str) {
        let start = self.scanner.at;
        let pieces = self.scanner.pieces(false, |rest| is_tag(rest, closer));
        self.ready.push_back(Token::PlainText(pieces));
        self.require_more(start);
    }

    fn require_more(&mut self, start: usize) {
        if self.scanner.rest().is_empty() {
            self.ready.push_back(Token::Unfinished(start..start, Vec::new()));
        }
    }
}

impl Iterator for Tokenizer<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        while self.ready.is_empty() && !self.scanner.rest().is_empty() {
            self.advance();
        }
        self.ready.pop_front()
    }
}

fn starts_markup(rest: &[u8], verbatim: bool) -> bool {
    match rest {
        [b'<', b'!' | b'?' | b'/', ..] => true,
        [b'<', name @ ..] => starts_name(name, verbatim),
        _ => false,
    }
}

/// Braces count, since whatever they write there could become a name.
fn starts_name(rest: &[u8], verbatim: bool) -> bool {
    rest.first().is_some_and(u8::is_ascii_alphabetic) || (!verbatim && rest.starts_with(b"{{"))
}

/// Whether `rest` starts with `opener`, such as `</style`, and the name ends there.
fn is_tag(rest: &[u8], opener: &str) -> bool {
    rest.split_at_checked(opener.len()).is_some_and(|(head, tail)| {
        head.eq_ignore_ascii_case(opener.as_bytes())
            && tail.first().is_some_and(|next| next.is_ascii_whitespace() || b"/>".contains(next))
    })
}

fn length_through(rest: &[u8], closer: &[u8]) -> Option<usize> {
    memchr::memmem::find(rest, closer).map(|at| at + closer.len())
}

fn comment_length(rest: &[u8]) -> Option<usize> {
    let closes = |&at: &usize| rest[..at].ends_with(b"--") || rest[4..at].ends_with(b"--!");
    memchr::memchr_iter(b'>', rest).find(closes).map(|at| at + 1)
}

/// Inside `<!--`, a `<script>` hides the next `</script>` from the browser.
fn script_length(rest: &[u8]) -> Option<usize> {
    let (mut in_comment, mut hidden) = (false, false);
    for at in memchr::memchr2_iter(b'<', b'>', rest) {
        let here = &rest[at..];
        if is_tag(here, "</script") && !std::mem::take(&mut hidden) {
            return Some(at);
        } else if here.starts_with(b"<!--") {
            in_comment = true;
        } else if in_comment && is_tag(here, "<script") {
            hidden = true;
        } else if rest[..=at].ends_with(b"-->") {
            (in_comment, hidden) = (false, false);
        }
    }
    None
}
