//! Rewrites a shadow root's stylesheet so that it applies to a tag in the light DOM.

use cssparser::{ParseError, Parser, SourcePosition, Token};

/// At-rules whose blocks hold style rules.
const GROUPS: [&str; 5] = ["media", "supports", "layer", "container", "starting-style"];

type Nested<T> = Result<T, ParseError<()>>;

pub(crate) fn scope(css: &str, tag: &str) -> String {
    let mut scoper = Scoper { tag: String::new(), output: String::new() };
    // Writing to a string cannot fail.
    let _ = cssparser::serialize_identifier(tag, &mut scoper.tag);
    scoper.rules(&mut Parser::new(css));
    scoper.output
}

struct Scoper {
    tag: String,
    output: String,
}

impl Scoper {
    fn rules(&mut self, parser: &mut Parser<'_>) {
        loop {
            let start = parser.position();
            parser.skip_whitespace();
            self.output.push_str(parser.slice_from(start));
            let before = parser.state();
            let Ok(token) = parser.next().cloned() else { return };
            if let Token::AtKeyword(name) = token {
                let is_group = GROUPS.iter().any(|group| name.eq_ignore_ascii_case(group));
                self.at_rule(parser, before.position(), is_group);
            } else {
                parser.reset(&before);
                while self.selector(parser) {}
            }
        }
    }

    fn at_rule(&mut self, parser: &mut Parser<'_>, start: SourcePosition, is_group: bool) {
        let ends = |token: &Token<'_>| matches!(token, Token::Semicolon | Token::CurlyBracketBlock);
        let mut last = parser.next().cloned();
        while last.as_ref().is_ok_and(|token| !ends(token)) {
            last = parser.next().cloned();
        }
        let has_block = matches!(last, Ok(Token::CurlyBracketBlock));
        if has_block && !is_group {
            block_content(parser);
        }
        self.output.push_str(parser.slice_from(start));
        if has_block && is_group {
            let _: Nested<()> = parser.parse_nested_block(|inner| {
                self.rules(inner);
                Ok(())
            });
            self.output.push('}');
        }
    }

    /// Writes one selector and the comma or the declarations after it. True if another follows.
    fn selector(&mut self, parser: &mut Parser<'_>) -> bool {
        parser.skip_whitespace();
        let (mut selector, mut has_host) = (String::new(), false);
        let more = loop {
            let start = parser.position();
            let Ok(token) = parser.next_including_whitespace_and_comments().cloned() else {
                break false;
            };
            if token == Token::Colon
                && let Ok((replacement, is_host)) = parser.try_parse(|it| self.shadow_selector(it))
            {
                selector.push_str(&replacement);
                has_host |= is_host;
                continue;
            }
            if matches!(token, Token::CurlyBracketBlock | Token::SquareBracketBlock | Token::Function(_)) {
                block_content(parser);
            }
            selector.push_str(parser.slice_from(start));
            if matches!(token, Token::Comma | Token::CurlyBracketBlock) {
                break token == Token::Comma;
            }
        };
        if !has_host {
            self.output.push_str(&self.tag);
            self.output.push(' ');
        }
        self.output.push_str(&selector);
        more
    }

    /// Translates what follows a colon, if only a shadow root gives it meaning.
    fn shadow_selector(&self, parser: &mut Parser<'_>) -> Result<(String, bool), ()> {
        let tag = &self.tag;
        let mut token = parser.next_including_whitespace().map_err(drop)?.clone();
        if token == Token::Colon {
            token = parser.next_including_whitespace().map_err(drop)?.clone();
        }
        match token {
            Token::Ident(name) if name.eq_ignore_ascii_case("host") => Ok((tag.clone(), true)),
            Token::Function(name) => {
                let inner = block_content(parser);
                match name.to_ascii_lowercase().as_str() {
                    "host" => Ok((format!("{tag}:is({inner})"), true)),
                    "host-context" => Ok((format!("{tag}:is({inner},{inner} *)"), true)),
                    "slotted" => Ok((format!(":is({inner})"), false)),
                    _ => Err(()),
                }
            }
            _ => Err(()),
        }
    }
}

/// Passes over the block that was just opened, and gives what it holds.
fn block_content<'i>(parser: &mut Parser<'i>) -> &'i str {
    let content: Nested<&str> = parser.parse_nested_block(|inner| {
        let start = inner.position();
        while inner.next_including_whitespace_and_comments().is_ok() {}
        Ok(inner.slice_from(start))
    });
    content.unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::scope;

    #[test]
    fn selectors_are_confined_to_the_tag() {
        let cases = [
            ("p, a:hover{color:red}", "x-a p,x-a a:hover{color:red}"),
            (":host{a:b} :host(.on) > p{a:b}", "x-a{a:b} x-a:is(.on) > p{a:b}"),
            ("::slotted(b){a:b}", "x-a :is(b){a:b}"),
            (":is(a, b)[c=',']{d:'}'}", "x-a :is(a, b)[c=',']{d:'}'}"),
            ("@media (a:b){p{c:d}}", "@media (a:b){x-a p{c:d}}"),
            ("@import 'a';@keyframes k{from{a:b}}p{}", "@import 'a';@keyframes k{from{a:b}}x-a p{}"),
        ];
        for (css, scoped) in cases {
            assert_eq!(scope(css, "x-a"), scoped);
        }
    }
}
