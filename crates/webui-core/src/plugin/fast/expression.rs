//! Writes expressions in the part of the language that FAST has.

use crate::tree::{Operator, Origin, Path, Template, Term};

/// What FAST lacks, to end the sentence "FAST cannot express …".
pub(super) type Printed = Result<String, &'static str>;

/// The names of the items of the loops around a place, from the outermost.
#[derive(Clone, Copy)]
pub(super) struct Expressions<'a> {
    pub(super) template: &'a Template,
    pub(super) items: &'a [&'a str],
}

/// The way from a loop's context to the source of the view that is `levels` further out.
pub(super) fn outer_source(levels: usize) -> String {
    format!("$c.{}parent", "parentContext.".repeat(levels.saturating_sub(1)))
}

/// FAST knows the innermost item by its name, and those further out only by their distance.
pub(super) fn scoped(names: &[&str], items: &[&str]) -> String {
    match items.iter().rev().position(|item| names.first() == Some(item)) {
        None | Some(0) => names.join("."),
        Some(levels) => [&[outer_source(levels).as_str()], &names[1..]].concat().join("."),
    }
}

impl Expressions<'_> {
    pub(super) fn path(&self, expression: u32) -> Printed {
        match self.template.term(expression) {
            Term::Path(path) => self.names(path),
            Term::Call(_) | Term::Named(_) => Err("a helper"),
            Term::Text(_)
            | Term::Number(_)
            | Term::Boolean(_)
            | Term::Null(_)
            | Term::Not(_)
            | Term::Binary(_)
            | Term::Choice(_) => Err("a value that is more than a path"),
        }
    }

    fn names(&self, path: &Path) -> Printed {
        match path.origin() {
            // FAST looks these up in its own context.
            _ if path.names.first().is_some_and(|it| matches!(it.as_str(), "parent" | "parentContext")) => {
                Err("a path that starts with `parent`")
            }
            Origin::Scope if path.up == 0 => {
                Ok(scoped(&path.names.iter().map(String::as_str).collect::<Vec<_>>(), self.items))
            }
            Origin::Scope | Origin::This | Origin::Root => Err("`this`, `../` or `@root`"),
            _ => Err("the position or key of an item"),
        }
    }

    /// A condition, or its opposite. FAST has no parentheses, and reads a chain from the right.
    pub(super) fn condition(&self, expression: u32, truth: bool) -> Printed {
        let mut alternatives = Vec::new();
        self.split(expression, truth, Operator::Or, &mut alternatives);
        let mut groups = Vec::new();
        for (alternative, truth) in alternatives {
            let mut tests = Vec::new();
            self.split(alternative, truth, Operator::And, &mut tests);
            groups.push(tests.into_iter().map(|(test, truth)| self.test(test, truth)).collect::<Result<Vec<_>, _>>()?);
        }
        groups.sort_by_key(|group| group.len() > 1);
        if groups.iter().filter(|group| group.len() > 1).count() > 1 {
            return Err("a condition with `&&` on both sides of `||`");
        }
        Ok(groups.iter().map(|group| group.join(" && ")).collect::<Vec<_>>().join(" || "))
    }

    /// Flattens a chain of one operator, and moves negation inward.
    fn split(&self, expression: u32, truth: bool, joiner: Operator, parts: &mut Vec<(u32, bool)>) {
        let opposite = if joiner == Operator::Or { Operator::And } else { Operator::Or };
        match self.template.term(expression) {
            Term::Not(inner) => self.split(*inner, !truth, joiner, parts),
            Term::Binary(binary) if binary.operator() == if truth { joiner } else { opposite } => {
                self.split(binary.left, truth, joiner, parts);
                self.split(binary.right, truth, joiner, parts);
            }
            Term::Path(_)
            | Term::Text(_)
            | Term::Number(_)
            | Term::Boolean(_)
            | Term::Null(_)
            | Term::Binary(_)
            | Term::Choice(_)
            | Term::Call(_)
            | Term::Named(_) => parts.push((expression, truth)),
        }
    }

    fn test(&self, expression: u32, truth: bool) -> Printed {
        let Term::Binary(binary) = self.template.term(expression) else {
            let length = if self.is_looped_over(expression) { ".length" } else { "" };
            return Ok(format!("{}{}{length}", if truth { "" } else { "!" }, self.path(expression)?));
        };
        let (symbol, opposite, mirrored) = match binary.operator() {
            Operator::Equal | Operator::Identical => ("==", "!=", ["==", "!="]),
            Operator::NotEqual | Operator::NotIdentical => ("!=", "==", ["!=", "=="]),
            Operator::Less => ("<", ">=", [">", "<="]),
            Operator::LessOrEqual => ("<=", ">", [">=", "<"]),
            Operator::Greater => (">", "<=", ["<", ">="]),
            Operator::GreaterOrEqual => (">=", "<", ["<=", ">"]),
            Operator::And | Operator::Or => return Err("a condition that needs parentheses"),
            _ => return Err("arithmetic"),
        };
        // Only the right side may be a literal.
        let (left, right, symbols) = if matches!(self.template.term(binary.left), Term::Path(_)) {
            (binary.left, binary.right, [symbol, opposite])
        } else {
            (binary.right, binary.left, mirrored)
        };
        Ok(format!("{} {} {}", self.path(left)?, symbols[usize::from(!truth)], self.operand(right)?))
    }

    fn operand(&self, expression: u32) -> Printed {
        match self.template.term(expression) {
            Term::Text(text) if text.contains(|it: char| "'\"\\&|<>={}\u{A0}".contains(it) || it.is_control()) => {
                Err("a string that holds quotes, braces or operators")
            }
            Term::Text(text) => Ok(format!("'{text}'")),
            Term::Number(number) => Ok(number.clone()),
            Term::Boolean(boolean) => Ok(boolean.to_string()),
            Term::Null(_) => Ok("null".to_owned()),
            Term::Path(_) | Term::Not(_) | Term::Binary(_) | Term::Choice(_) | Term::Call(_) | Term::Named(_) => {
                self.path(expression)
            }
        }
    }

    /// An empty array is true to FAST, so what is known to be a list is tested by its length.
    fn is_looped_over(&self, expression: u32) -> bool {
        let term = self.template.term(expression);
        self.template.loops().any(|repeat| self.template.term(repeat.source) == term)
    }
}
