//! A source file's text, and the lines, columns and excerpts of places in it.

use std::cell::Cell;
use std::ops::Range;

use crate::{Diagnostic, Location};

/// A range of bytes in a source.
pub(crate) type Span = Range<usize>;

/// Characters of a long line that an excerpt shows before and after the start of a span.
const EXCERPT_BEFORE: usize = 40;
const EXCERPT_AFTER: usize = 80;

pub(crate) struct Source {
    pub(crate) file: String,
    pub(crate) text: String,
    /// The position that was asked for last. Positions are asked for nearly in order, so counting from there keeps
    /// the total work linear, even in a file of one long line.
    bookmark: Cell<Bookmark>,
}

#[derive(Clone, Copy)]
struct Bookmark {
    offset: usize,
    line: usize,
    column: usize,
}

impl Source {
    pub(crate) fn new(file: String, text: String) -> Self {
        Self { file, text, bookmark: Cell::new(Bookmark { offset: 0, line: 1, column: 1 }) }
    }

    /// The line and column of a byte offset.
    pub(crate) fn position(&self, offset: usize) -> (u32, u32) {
        let last = self.bookmark.get();
        let between = &self.text[offset.min(last.offset)..offset.max(last.offset)];
        let breaks = memchr::memchr_iter(b'\n', between.as_bytes()).count();
        let forward = offset >= last.offset;
        let line = if forward { last.line + breaks } else { last.line - breaks };
        let column = match (breaks, forward) {
            (0, true) => last.column + between.chars().count(),
            (0, false) => last.column - between.chars().count(),
            _ => self.text[self.line_start(offset)..offset].chars().count() + 1,
        };
        self.bookmark.set(Bookmark { offset, line, column });
        (line as u32, column as u32)
    }

    /// Gives a diagnostic its place and an excerpt.
    pub(crate) fn locate(&self, diagnostic: Diagnostic, span: Span) -> Diagnostic {
        let (line, column) = self.position(span.start);
        let mut located = diagnostic.at(Location { file: self.file.clone(), line, column });
        located.excerpt = Some(self.excerpt(line, span));
        located
    }

    fn line_start(&self, offset: usize) -> usize {
        self.text[..offset].rfind('\n').map_or(0, |index| index + 1)
    }

    fn excerpt(&self, line: u32, span: Span) -> String {
        let before = &self.text[self.line_start(span.start)..span.start];
        let before = match before.char_indices().rev().nth(EXCERPT_BEFORE) {
            Some((cut, _)) if cut > 0 => format!("...{}", &before[cut..]),
            _ => before.to_owned(),
        };
        let rest = self.text[span.start..].lines().next().unwrap_or("");
        let (rest, ellipsis) = match rest.char_indices().nth(EXCERPT_AFTER) {
            Some((cut, _)) => (&rest[..cut], "..."),
            None => (rest, ""),
        };
        let marked = rest.get(..span.len()).unwrap_or(rest);
        let gutter = " ".repeat(line.to_string().len());
        let indent = " ".repeat(width(&before));
        let carets = "^".repeat(width(marked).max(1));
        format!("{line} | {}{ellipsis}\n{gutter} | {indent}{carets}", printable(&(before + rest)))
    }

    /// The tag, binding or word that starts at a position.
    pub(crate) fn span_at(&self, line: u32, column: u32) -> Span {
        let offsets: Vec<usize> = self.text.char_indices().map(|(offset, _)| offset).collect();
        let start = offsets.partition_point(|&offset| self.position(offset) < (line, column));
        let start = offsets.get(start).copied().unwrap_or(self.text.len());
        let rest = &self.text[start..];
        let length = match rest.bytes().next() {
            Some(b'<') => rest.find('>').map(|end| end + 1),
            Some(b'{') => rest.find("}}").map(|end| end + 2),
            _ => rest.find(['=', ' ', '\n']),
        };
        start..start + length.unwrap_or(0)
    }
}

/// Text that cannot move a terminal's cursor.
fn printable(text: &str) -> String {
    text.replace('\t', "    ").replace(char::is_control, "\u{FFFD}")
}

fn width(text: &str) -> usize {
    unicode_width::UnicodeWidthStr::width(printable(text).as_str())
}
