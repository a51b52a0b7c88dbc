//! The text of a template as it is being written, in which braces mean what the place makes of them.

use super::messages::Signal;

const LANDMARKS: [&str; 3] = ["head_end", "body_start", "body_end"];

#[derive(Default)]
pub(super) struct Markup {
    pub(super) text: String,
    /// These two are kept up as the text grows. Looking back for each binding would take quadratic time.
    is_in_script: bool,
    is_in_style: bool,
}

impl Markup {
    pub(super) fn push(&mut self, markup: &str) {
        // A tag may have begun in the last piece.
        let start = self.text.len().saturating_sub("</script".len());
        self.text.push_str(markup);
        let bytes = &self.text.as_bytes()[start..];
        for at in memchr::memchr_iter(b'<', bytes) {
            let tag = &bytes[at + 1..];
            let (name, opens) = tag.strip_prefix(b"/").map_or((tag, true), |name| (name, false));
            if name.starts_with(b"script") {
                self.is_in_script = opens;
            } else if name.starts_with(b"style") {
                self.is_in_style = opens;
            }
        }
    }

    /// Text, with its braces kept from becoming bindings. Those in a script or style are already.
    pub(super) fn push_literal(&mut self, text: &str) {
        for part in text.split_inclusive("{{") {
            let Some(start) = part.strip_suffix("{{") else { return self.push(part) };
            self.push(start);
            self.push(if self.is_in_script || self.is_in_style { "{{" } else { "\\{{" });
        }
    }

    pub(super) fn push_binding(&mut self, Signal { path, is_raw }: &Signal) {
        if *is_raw && LANDMARKS.contains(&path.as_str()) {
            return;
        }
        // A backslash would make the braces literal.
        if !self.is_in_script && !self.is_in_style && self.text.ends_with('\\') {
            self.text.pop();
            self.push(r"{{{'\\'}}}");
        }
        let binding = if *is_raw { format!("{{{{{{{path}}}}}}}") } else { format!("{{{{{path}}}}}") };
        self.push(&if self.is_in_style { format!("/*{binding}*/") } else { binding });
    }
}
