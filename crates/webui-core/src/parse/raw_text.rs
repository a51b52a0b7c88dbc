//! The few forms of binding that `<script>` and `<style>` allow. Other braces are theirs.

use super::Parser;
use super::expression::words::{Word, count_operands, next_word, split_name};
use super::frames::Opener;
use super::javascript::ScriptState;
use super::markup::unfinished_tag;
use super::source::Span;
use super::tokenizer::mustache::{Mustache, Sigil};
use crate::tree::{Escape, Term};
use crate::{Code, Diagnostic};

impl Parser<'_> {
    pub(super) fn script_text(&mut self, span: Span) {
        let escape = if self.elements.is_foreign() { Escape::ForeignScript } else { Escape::Script };
        let mut script = ScriptState::default();
        let mut written = span.start;
        for mustache in self.raw_mustaches(&span) {
            let content = self.text[mustache.content.clone()].trim();
            let before = &self.text[written..mustache.span.start];
            // Handlebars users write `{{{json x}}}`, and mean the same.
            let is_json = mustache.is_binding() && is_json_call(content);
            let is_binding = is_json || (mustache.sigil == Sigil::Raw && is_path(content));
            if !is_binding {
                let help = "write `{{json value}}` outside any string, or `{{{path}}}` for trusted code";
                self.warn_if_binding(&mustache, "<script>", help);
                continue;
            }
            if let Some(before) = before.strip_suffix('\\') {
                script.read(before);
                self.push_text(before);
                written = mustache.span.start;
                continue;
            }
            script.read(before);
            self.push_text(before);
            if is_json && !script.is_code() {
                self.json_in_string(&mustache.span);
            }
            self.binding(content, if is_json { escape } else { Escape::None }, &mustache.span);
            script.read_value();
            written = mustache.span.end;
        }
        self.push_text(&self.text[written..span.end]);
    }

    pub(super) fn style_text(&mut self, span: Span) {
        let escape = if self.elements.is_foreign() { Escape::ForeignStyle } else { Escape::Style };
        self.styles.push(span.clone());
        let mut written = span.start;
        for mustache in self.raw_mustaches(&span) {
            let before = self.text[written..mustache.span.start].trim_end().strip_suffix("/*");
            let after = self.text[mustache.span.end..span.end].trim_start().strip_prefix("*/");
            let (Some(before), Some(after), true) = (before, after, mustache.is_binding()) else {
                self.warn_if_binding(&mustache, "<style>", "write it as a comment: `/*{{value}}*/`");
                continue;
            };
            if mustache.sigil == Sigil::Escaped && (before.ends_with('\\') || unfinished_tag(before).is_some()) {
                self.unsafe_binding(&mustache.span, "it would combine with the character before it");
            }
            self.push_text(before);
            self.mustache(&mustache, escape);
            written = span.end - after.len();
        }
        self.push_text(&self.text[written..span.end]);
    }

    /// Every closed pair of braces in raw text that could be a binding, or the start of a block.
    fn raw_mustaches(&self, span: &Span) -> Vec<Mustache> {
        let verbatim = Opener::Tag("verbatim".to_owned());
        if self.outer_frames.last().is_some_and(|frame| frame.opener == verbatim) {
            return Vec::new();
        }
        let text = &self.text[..span.end];
        let mut found = Vec::new();
        let mut at = span.start;
        while let Some(offset) = text[at..].find("{{") {
            at += offset;
            let rest = &text[at + 2..];
            let is_candidate = !rest.starts_with('!') && !rest.starts_with("~!");
            match is_candidate.then(|| Mustache::scan(text, at, false)) {
                Some(mustache) if mustache.is_binding() || mustache.sigil == Sigil::Open => {
                    at = mustache.span.end;
                    found.push(mustache);
                }
                _ => at += 1,
            }
        }
        found
    }

    fn warn_if_binding(&mut self, mustache: &Mustache, element: &str, help: &str) {
        let content = self.text[mustache.content.clone()].trim();
        let (name, arguments) = split_name(content);
        let is_expression = |code: &str| count_operands(code).is_some() && !code.contains(':');
        let is_call = is_path(name) && arguments.starts_with(char::is_whitespace) && is_expression(arguments);
        // `{{ return a }}` is code, but hardly with a third brace or a `#`.
        if is_path(content) || is_expression(content) || (is_call && mustache.sigil != Sigil::Escaped) {
            let message = format!("braces in {element} are written as they are");
            self.warn(Diagnostic::new(Code::IgnoredBinding, message, help), &mustache.span);
        }
    }
}

fn is_json_call(content: &str) -> bool {
    let (name, argument) = split_name(content);
    name == "json" && argument.starts_with(|next: char| next.is_whitespace() || next == '(')
}

fn is_path(content: &str) -> bool {
    matches!(next_word(content), Ok((Word::Term(Term::Path(_)), "")))
}
