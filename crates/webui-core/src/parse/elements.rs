//! An estimate of which elements are open, for the few rules that depend on it.
//!
//! Templates need not balance their elements, so this is not a tree builder. It answers three
//! questions: what hosts a node, whether whitespace matters, and whether a tag is a direct child.

use crate::tree::Host;

/// How far down an end tag looks for its element, which keeps stray end tags from costing more.
const SEARCH_DEPTH: usize = 512;

pub(crate) const VOID: [&str; 14] =
    ["area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "param", "source", "track", "wbr"];

/// The usual elements that end an open `<p>`.
const BLOCKS: [&str; 25] = [
    "address",
    "article",
    "aside",
    "blockquote",
    "details",
    "div",
    "dl",
    "fieldset",
    "figure",
    "footer",
    "form",
    "h1",
    "h2",
    "h3",
    "h4",
    "h5",
    "h6",
    "header",
    "main",
    "nav",
    "ol",
    "p",
    "pre",
    "section",
    "ul",
];

struct OpenElement {
    name: String,
    host: Host,
    /// Whether it is SVG or MathML, also where it is sealed.
    is_foreign: bool,
    keeps_whitespace: bool,
}

#[derive(Default)]
pub(super) struct OpenElements {
    stack: Vec<OpenElement>,
}

impl OpenElements {
    pub(super) fn depth(&self) -> usize {
        self.stack.len()
    }

    pub(super) fn host(&self) -> Host {
        self.stack.last().map_or(Host::Inherited, |element| element.host)
    }

    pub(super) fn is_foreign(&self) -> bool {
        self.stack.last().is_some_and(|element| element.is_foreign)
    }

    pub(super) fn keeps_whitespace(&self) -> bool {
        self.stack.last().is_some_and(|element| element.keeps_whitespace)
    }

    pub(super) fn truncate(&mut self, depth: usize) {
        self.stack.truncate(depth);
    }

    /// Ends the elements whose end tag may be left out before `<name>`, down to `floor`.
    pub(super) fn end_implied_by(&mut self, name: &str, floor: usize) {
        while self.stack.len() > floor && self.stack.pop_if(|open| is_ended_by(&open.name, name)).is_some() {}
    }

    /// Opens an element, unless it can have no content. `is_open_root` marks an open shadow root.
    pub(super) fn start(&mut self, name: &str, self_closing: bool, is_open_root: bool) {
        let host = match name {
            "svg" => Host::Svg,
            "math" => Host::Math,
            "foreignobject" => Host::Html,
            "template" if !is_open_root => Host::Sealed,
            "noscript" | "noembed" | "noframes" | "iframe" | "xmp" | "plaintext" => Host::Sealed,
            _ => Host::Inherited,
        }
        .within(self.host());
        let is_foreign = matches!(name, "svg" | "math") || (name != "foreignobject" && self.is_foreign());
        if VOID.contains(&name) || (self_closing && is_foreign) {
            return;
        }
        let keeps_whitespace = matches!(name, "pre" | "listing") || self.keeps_whitespace();
        self.stack.push(OpenElement { name: name.to_owned(), host, is_foreign, keeps_whitespace });
    }

    /// Ends the innermost element of this name above `floor`, and those inside it.
    pub(super) fn end(&mut self, name: &str, floor: usize) {
        if let Some(depth) = self.find(name, floor) {
            self.stack.truncate(depth);
        }
    }

    pub(super) fn has(&self, name: &str, floor: usize) -> bool {
        self.find(name, floor).is_some()
    }

    fn find(&self, name: &str, floor: usize) -> Option<usize> {
        (floor..self.stack.len()).rev().take(SEARCH_DEPTH).find(|&at| self.stack[at].name == name)
    }
}

fn is_ended_by(open: &str, next: &str) -> bool {
    match open {
        "p" => BLOCKS.contains(&next),
        "li" | "option" | "tr" => next == open,
        "dt" | "dd" => matches!(next, "dt" | "dd"),
        "td" | "th" => matches!(next, "td" | "th" | "tr"),
        _ => false,
    }
}
