//! Finds the custom properties that styles use and define.

use std::collections::{BTreeMap, BTreeSet};

use cssparser::{ParseError, Parser, Token};

use crate::limits;

/// The custom properties of one stylesheet, by their names without `--`.
#[derive(Default)]
pub(crate) struct Properties {
    /// Each that `var()` reads, with where it is first read without a fallback.
    pub(crate) used: BTreeMap<String, Option<usize>>,
    pub(crate) defined: BTreeSet<String>,
}

pub(crate) fn properties(css: &str) -> Properties {
    let mut found = Properties::default();
    found.scan(&mut Parser::new(css), 0, false);
    found
}

impl Properties {
    /// Only braces hold declarations. A query, such as `style(--a: 1)`, defines nothing.
    fn scan(&mut self, parser: &mut Parser<'_>, depth: usize, declares: bool) {
        let mut previous: Option<Token<'_>> = None;
        loop {
            parser.skip_whitespace();
            let start = parser.position().byte_index();
            let Ok(token) = parser.next().cloned() else { return };
            match (&previous, &token) {
                (Some(Token::Ident(name)), Token::Colon) if declares => {
                    self.defined.extend(name.strip_prefix("--").map(str::to_owned));
                }
                (Some(Token::AtKeyword(rule)), Token::Ident(name)) if rule.eq_ignore_ascii_case("property") => {
                    self.defined.extend(name.strip_prefix("--").map(str::to_owned));
                }
                (_, Token::Function(_) | Token::ParenthesisBlock | Token::CurlyBracketBlock) => {
                    self.nested(parser, depth, &token, start);
                }
                _ => {}
            }
            previous = Some(token);
        }
    }

    /// Scans the block that `opener` begins at `start`.
    fn nested(&mut self, parser: &mut Parser<'_>, depth: usize, opener: &Token<'_>, start: usize) {
        let variable = matches!(opener, Token::Function(name) if name.eq_ignore_ascii_case("var")).then_some(start);
        if depth == limits::DEPTH {
            return;
        }
        let _: Result<(), ParseError<()>> = parser.parse_nested_block(|inner| {
            if variable.is_some()
                && let Ok(name) = inner.expect_ident_cloned()
                && let Some(name) = name.strip_prefix("--")
            {
                let bare = self.used.entry(name.to_owned()).or_default();
                *bare = bare.or(variable.filter(|_| inner.is_exhausted()));
            }
            self.scan(inner, depth + 1, *opener == Token::CurlyBracketBlock);
            Ok(())
        });
    }
}
