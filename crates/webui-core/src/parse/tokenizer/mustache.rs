//! Finds the end and the kind of a `{{…}}`, and the whitespace that it takes with it.

use crate::parse::expression::words::count_operands;
use crate::parse::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sigil {
    Escaped,
    Raw,
    Comment,
    Open,
    Else,
    Close,
    Partial,
    /// Braces that are never closed. They stand for themselves.
    Unclosed,
}

#[derive(Clone, Debug)]
pub(crate) struct Mustache {
    pub(crate) sigil: Sigil,
    pub(crate) span: Span,
    /// What stands between the braces, without the sigil and any `~`.
    pub(crate) content: Span,
    trims_before: bool,
    trims_after: bool,
}

impl Mustache {
    /// Reads the mustache whose `{{` is at `start`. `in_value` says that an attribute's value holds it.
    pub(crate) fn scan(text: &str, start: usize, in_value: bool) -> Self {
        let trims_before = text[start + 2..].starts_with('~');
        let after_braces = start + 2 + usize::from(trims_before);
        let (sigil, content_start) = read_sigil(text, after_braces, in_value);
        let close = match sigil {
            Sigil::Comment => comment_close(text, content_start),
            _ => expression_close(text, content_start, sigil == Sigil::Raw),
        };
        let Some(close) = close else {
            let is_comment = sigil == Sigil::Comment;
            return Self {
                sigil: Sigil::Unclosed,
                span: start..if is_comment { text.len() } else { content_start },
                content: content_start..content_start,
                trims_before: false,
                trims_after: false,
            };
        };
        Self {
            sigil,
            span: start..close.end,
            content: content_start..close.start,
            trims_before,
            trims_after: text[close].contains('~'),
        }
    }

    pub(crate) fn is_binding(&self) -> bool {
        matches!(self.sigil, Sigil::Escaped | Sigil::Raw)
    }

    /// The span with the whitespace that `~`, or standing alone on a line, removes.
    pub(crate) fn footprint(&self, text: &str) -> Span {
        let Span { mut start, mut end } = self.span;
        if let Some(line) = self.own_line(text) {
            // A partial's first line goes where the tag stood.
            start = if self.sigil == Sigil::Partial { start } else { line.start };
            end = line.end;
        }
        if self.trims_before {
            start = text[..start].trim_end().len();
        }
        if self.trims_after {
            end = text.len() - text[end..].trim_start().len();
        }
        start..end
    }

    fn own_line(&self, text: &str) -> Option<Span> {
        if self.is_binding() || self.sigil == Sigil::Unclosed {
            return None;
        }
        let before = text[..self.span.start].trim_end_matches([' ', '\t']);
        let after = text[self.span.end..].trim_start_matches([' ', '\t', '\r']);
        let starts_line = before.is_empty() || before.ends_with('\n');
        let next_line = if after.is_empty() { Some(after) } else { after.strip_prefix('\n') };
        next_line.filter(|_| starts_line).map(|next| before.len()..text.len() - next.len())
    }
}

fn read_sigil(text: &str, start: usize, in_value: bool) -> (Sigil, usize) {
    let rest = &text[start..];
    match rest.bytes().next() {
        Some(b'{') => return (Sigil::Raw, start + 1),
        Some(b'!') if !is_negation(text, start + 1, in_value) => {
            return (Sigil::Comment, start + 1);
        }
        _ => {}
    }
    let word = rest.trim_start();
    let at = text.len() - word.len();
    let ends_word = |next: char| next.is_whitespace() || next == '}' || next == '~';
    match word.bytes().next() {
        Some(b'#') => (Sigil::Open, at + 1),
        Some(b'/') => (Sigil::Close, at + 1),
        Some(b'>') => (Sigil::Partial, at + 1),
        _ if word.strip_prefix("else").is_some_and(|rest| rest.starts_with(ends_word)) => {
            (Sigil::Else, at + "else".len())
        }
        _ => (Sigil::Escaped, start),
    }
}

/// Tells `{{!open ? 'a' : 'b'}}` from a comment. `{{!open}}` could be either: it is a negation in
/// an attribute's value, and elsewhere a comment, as in Handlebars.
fn is_negation(text: &str, start: usize, in_value: bool) -> bool {
    let starts_operand = |next: char| next.is_alphabetic() || "_$@(!.".contains(next);
    text[start..].starts_with(starts_operand)
        && expression_close(text, start, false)
            .and_then(|close| count_operands(&text[start..close.start]))
            .is_some_and(|operands| in_value || operands > 1)
}

fn comment_close(text: &str, start: usize) -> Option<Span> {
    let is_long = text[start..].starts_with("--");
    text[start..].match_indices("}}").find_map(|(offset, _)| {
        let content = &text[start..start + offset];
        let content = content.strip_suffix('~').unwrap_or(content);
        (!is_long || content.ends_with("--")).then(|| start + content.len()..start + offset + 2)
    })
}

fn expression_close(text: &str, start: usize, raw: bool) -> Option<Span> {
    let closers: [&[u8]; 2] = if raw { [b"}}}", b"}~}}"] } else { [b"}}", b"~}}"] };
    let bytes = text.as_bytes();
    let search = |skips_strings: bool| {
        let mut at = start;
        while at < bytes.len() && !bytes[at..].starts_with(b"{{") {
            if let Some(closer) = closers.iter().find(|closer| bytes[at..].starts_with(closer)) {
                return Some(at..at + closer.len());
            }
            at += match bytes[at] {
                b'"' | b'\'' if skips_strings => string_length(&bytes[at..])?,
                _ => 1,
            };
        }
        None
    };
    // With a stray quote, the first braces close it, and the expression parser names the fault.
    search(true).or_else(|| search(false))
}

/// The length, quotes included, of the one-line string literal that `bytes` starts with.
pub(in crate::parse) fn string_length(bytes: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        match *bytes.get(at)? {
            b'\n' => return None,
            b'\\' => at += 2,
            byte if byte == bytes[0] => return Some(at + 1),
            _ => at += 1,
        }
    }
}
