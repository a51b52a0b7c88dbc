//! Parses expressions into a template's flat list of them.

pub(super) mod words;

use std::collections::BTreeSet;

use super::Helpers;
use crate::helpers::Builtin;
use crate::tree::{Binary, Call, Choice, Expression, Named, Null, Operator, Origin, Term};
use crate::{Code, Error, Result, limits, suggest};
use words::{Word, invalid, next_word, split_name, too_deep};

/// The expressions of one template.
#[derive(Default)]
pub(super) struct Expressions {
    pub(super) list: Vec<Expression>,
    heights: Vec<usize>,
}

impl Expressions {
    pub(super) fn add(&mut self, term: Term) -> Result<u32> {
        let operands = term.operands().into_iter();
        let height = operands.map(|index| self.heights[index as usize] + 1).max().unwrap_or(0);
        if height > limits::DEPTH {
            return Err(too_deep());
        }
        Ok(self.push(term, height))
    }

    /// Stands in for an expression that could not be read, so that parsing can go on.
    pub(super) fn placeholder(&mut self) -> u32 {
        self.push(Term::Null(Null {}), 0)
    }

    pub(super) fn term(&self, index: u32) -> Option<&Term> {
        self.list[index as usize].term.as_ref()
    }

    fn push(&mut self, term: Term, height: usize) -> u32 {
        self.list.push(Expression { term: Some(term) });
        self.heights.push(height);
        self.list.len() as u32 - 1
    }
}

pub(super) struct ExpressionParser<'a> {
    rest: &'a str,
    depth: usize,
    expressions: &'a mut Expressions,
    user_helpers: &'a Helpers,
}

/// The arguments of a partial: perhaps a context, and then `name=value` pairs.
pub(super) type PartialArguments = (Option<u32>, Vec<(String, u32)>);

impl<'a> ExpressionParser<'a> {
    pub(super) fn new(text: &'a str, expressions: &'a mut Expressions, user_helpers: &'a Helpers) -> Self {
        Self { rest: text.trim(), depth: 0, expressions, user_helpers }
    }

    /// Parses the whole text as one expression or helper call.
    pub(super) fn whole(mut self) -> Result<u32> {
        let expression = self.call_or_choice()?;
        self.expect(&Word::End, "the end of the expression")?;
        Ok(expression)
    }

    pub(super) fn partial_arguments(mut self) -> Result<PartialArguments> {
        let (mut context, mut pairs) = (None, Vec::new());
        while !self.rest.is_empty() {
            match self.argument_name() {
                Some(name) => pairs.push((name.to_owned(), self.operand()?)),
                None if context.is_none() && pairs.is_empty() => context = Some(self.operand()?),
                None => return Err(self.unexpected("`name=value`")),
            }
        }
        Ok((context, pairs))
    }

    /// Takes the `name=` that starts a named argument, if one comes next.
    fn argument_name(&mut self) -> Option<&'a str> {
        let (name, after) = split_name(self.rest);
        let value = after.trim_start().strip_prefix('=').filter(|value| !name.is_empty() && !value.starts_with('='))?;
        self.rest = value.trim_start();
        Some(name)
    }

    fn peek(&self) -> Result<Word> {
        Ok(next_word(self.rest)?.0)
    }

    fn take(&mut self) -> Result<Word> {
        let (word, rest) = next_word(self.rest)?;
        self.rest = rest.trim_start();
        Ok(word)
    }

    fn expect(&mut self, word: &Word, description: &str) -> Result<()> {
        if self.peek()? != *word {
            return Err(self.unexpected(description));
        }
        self.take().map(drop)
    }

    fn unexpected(&self, wanted: &str) -> Error {
        let Some(found) = self.rest.split_whitespace().next() else {
            return invalid(format!("the expression ends before {wanted}"), format!("add {wanted}"));
        };
        let help = match found.bytes().next() {
            Some(b'=') => "compare with `==`; `name=value` stands only after a helper or a partial",
            Some(b'?' | b'.') => "write `||` for a default; a plain dot already allows a missing value",
            _ if matches!(found, "and" | "or") => "write `&&` and `||`",
            Some(b'-') => "subtraction needs spaces on both sides, as in `a - 1`",
            _ => "check the operators; a helper call inside an expression needs parentheses",
        };
        invalid(format!("expected {wanted}, but found `{found}`"), help)
    }

    fn nested(&mut self, parse: fn(&mut Self) -> Result<u32>) -> Result<u32> {
        if self.depth == limits::DEPTH {
            return Err(too_deep());
        }
        self.depth += 1;
        let expression = parse(self);
        self.depth -= 1;
        expression
    }

    fn call_or_choice(&mut self) -> Result<u32> {
        let (first, after) = next_word(self.rest)?;
        match first {
            Word::Term(Term::Path(mut path))
                if path.origin() == Origin::Scope
                    && (path.up, path.names.len()) == (0, 1)
                    && self.is_call(&path.names[0], &next_word(after.trim_start())?.0) =>
            {
                self.take()?;
                self.call(path.names.remove(0))
            }
            _ => self.choice(),
        }
    }

    fn is_call(&self, name: &str, next: &Word) -> bool {
        let stands_alone = matches!(next, Word::End | Word::Symbol(')'));
        starts_operand(next) || (stands_alone && self.user_helpers.get(name) == Some(&true))
    }

    fn call(&mut self, helper: String) -> Result<u32> {
        let is_builtin = !self.user_helpers.contains_key(&helper);
        if is_builtin && Builtin::named(&helper).is_none() {
            return Err(self.unknown_helper(&helper));
        }
        let (mut arguments, named) = self.arguments()?;
        if is_builtin && (arguments.len() != 1 || !named.names.is_empty()) {
            let help = format!("write `{helper} value`");
            return Err(invalid(format!("`{helper}` takes one argument"), help));
        }
        if !named.names.is_empty() {
            arguments.push(self.expressions.add(Term::Named(named))?);
        }
        self.expressions.add(Term::Call(Call { helper, arguments }))
    }

    /// A helper's arguments: those that go by position, and then those that have names.
    fn arguments(&mut self) -> Result<(Vec<u32>, Named)> {
        let (mut positional, mut named) = (Vec::new(), Named::default());
        let mut seen = BTreeSet::new();
        loop {
            if let Some(name) = self.argument_name() {
                if !seen.insert(name) {
                    return Err(invalid(format!("the argument `{name}` is given twice"), "remove one of the two"));
                }
                named.names.push(name.to_owned());
                named.values.push(self.operand()?);
            } else if !starts_operand(&self.peek()?) {
                return Ok((positional, named));
            } else if seen.is_empty() {
                positional.push(self.operand()?);
            } else {
                let help = "put the arguments without a name first, and a call that is a value in parentheses";
                return Err(invalid("an argument without a name follows a named one", help));
            }
        }
    }

    fn unknown_helper(&self, name: &str) -> Error {
        if self.rest.starts_with('-') || ["in ", "and ", "or "].iter().any(|word| self.rest.starts_with(word)) {
            return self.unexpected("an operator");
        }
        let builtin = Builtin::ALL.iter().map(|(name, _)| *name);
        let known = builtin.chain(self.user_helpers.keys().map(String::as_str));
        Error::new(
            Code::UnknownHelper,
            format!("there is no helper `{name}`"),
            suggest::hint(name, known, "give the function in the `helpers` option"),
        )
    }

    fn choice(&mut self) -> Result<u32> {
        let condition = self.binary()?;
        if self.peek()? != Word::Symbol('?') {
            return Ok(condition);
        }
        self.take()?;
        let then = self.nested(Self::choice)?;
        self.expect(&Word::Symbol(':'), "`:`")?;
        let otherwise = self.nested(Self::choice)?;
        self.expressions.add(Term::Choice(Choice { condition, then, otherwise }))
    }

    /// Operators wait on a list rather than on the call stack, which only parentheses deepen.
    fn binary(&mut self) -> Result<u32> {
        let mut waiting: Vec<(u32, Operator)> = Vec::new();
        loop {
            let mut right = self.operand()?;
            let next = match self.peek()? {
                Word::Operator(operator) => Some(operator),
                _ => None,
            };
            let precedence = next.map_or(0, Operator::precedence);
            while let Some((left, operator)) = waiting.pop_if(|(_, it)| it.precedence() >= precedence) {
                right = self.combine(left, operator, right)?;
            }
            let Some(operator) = next else { return Ok(right) };
            self.take()?;
            waiting.push((right, operator));
        }
    }

    fn combine(&mut self, left: u32, operator: Operator, right: u32) -> Result<u32> {
        let is_text = |index| matches!(self.expressions.term(index), Some(Term::Text(_)));
        if operator == Operator::Add && (is_text(left) || is_text(right)) {
            let help = "write two bindings instead, as in `{{first}} {{last}}`";
            return Err(invalid("`+` adds numbers, and does not join text", help));
        }
        self.expressions.add(Term::Binary(Binary { operator: operator.into(), left, right }))
    }

    fn operand(&mut self) -> Result<u32> {
        if !starts_operand(&self.peek()?) {
            return Err(self.unexpected("a value"));
        }
        match self.take()? {
            Word::Term(term) => self.expressions.add(term),
            Word::Symbol('!') => {
                let operand = self.nested(Self::operand)?;
                self.expressions.add(Term::Not(operand))
            }
            _ => {
                let inner = self.nested(Self::call_or_choice)?;
                self.expect(&Word::Symbol(')'), "`)`")?;
                Ok(inner)
            }
        }
    }
}

fn starts_operand(word: &Word) -> bool {
    matches!(word, Word::Term(_) | Word::Symbol('(' | '!'))
}
