//! Splits an expression into literals, paths and symbols.

use crate::names::{is_name_part, is_name_start};
use crate::parse::tokenizer::mustache::string_length;
use crate::tree::{Null, Operator, Origin, Path, Term};
use crate::{Code, Error, Result, limits};

#[derive(Clone, Debug, PartialEq)]
pub(in crate::parse) enum Word {
    Term(Term),
    Operator(Operator),
    Symbol(char),
    End,
}

/// Longer symbols come before those that they start with.
const OPERATORS: [Operator; 15] = {
    use Operator::*;
    [
        Identical,
        NotIdentical,
        Equal,
        NotEqual,
        LessOrEqual,
        GreaterOrEqual,
        Or,
        And,
        Less,
        Greater,
        Add,
        Subtract,
        Multiply,
        Divide,
        Remainder,
    ]
};

pub(in crate::parse) fn invalid(message: impl Into<String>, help: impl Into<String>) -> Error {
    Error::new(Code::InvalidExpression, message, help)
}

pub(in crate::parse) fn too_deep() -> Error {
    Error::new(
        Code::LimitExceeded,
        "the expression is deeper than the limit of 256 levels",
        "compute the value in the state, or in a helper",
    )
}

pub(in crate::parse) fn split_name(text: &str) -> (&str, &str) {
    text.split_at(text.find(|next| !is_name_part(next)).unwrap_or(text.len()))
}

/// Reads the word that `text` starts with, and gives what follows it.
pub(in crate::parse) fn next_word(text: &str) -> Result<(Word, &str)> {
    let Some(first) = text.chars().next() else { return Ok((Word::End, text)) };
    let term = |(term, rest)| (Word::Term(term), rest);
    if text.strip_prefix('-').unwrap_or(text).starts_with(|next: char| next.is_ascii_digit()) {
        return number(text).map(term);
    }
    if let Some(operator) = OPERATORS.into_iter().find(|each| text.starts_with(each.symbol())) {
        return Ok((Word::Operator(operator), &text[operator.symbol().len()..]));
    }
    match first {
        '"' | '\'' => string(text).map(term),
        '(' | ')' | '?' | ':' | '!' | '=' => Ok((Word::Symbol(first), &text[1..])),
        _ if is_name_start(first) || matches!(first, '@' | '.') => path(text).map(term),
        _ => Err(invalid(format!("`{first}` cannot stand in an expression"), hint_for(first))),
    }
}

/// How many operands `text` has, or `None` if it reads as prose rather than as an expression.
pub(in crate::parse) fn count_operands(mut text: &str) -> Option<usize> {
    let (mut operands, mut parentheses, mut after_operand) = (0, 0, false);
    loop {
        let (word, rest) = next_word(text.trim_start()).ok()?;
        match word {
            Word::End => return after_operand.then_some(operands),
            Word::Term(_) | Word::Symbol('(') if after_operand && parentheses == 0 => return None,
            Word::Symbol(':') if operands < 2 => return None,
            Word::Term(_) => operands += 1,
            Word::Symbol('(') => parentheses += 1,
            Word::Symbol(')') => parentheses -= 1,
            _ => {}
        }
        after_operand = matches!(word, Word::Term(_) | Word::Symbol(')'));
        text = rest;
    }
}

fn hint_for(character: char) -> &'static str {
    match character {
        '[' | ']' => "write an index after a dot, as in `rows.0.id`",
        '|' => "write `||` for a default, or call a helper as in `{{upper name}}`",
        '&' => "write `&&`",
        '‘' | '’' | '“' | '”' => "use straight quotes",
        ',' => "separate a helper's arguments with spaces",
        _ => "an expression has paths, literals and operators; write `\\{{` for literal braces",
    }
}

fn number(text: &str) -> Result<(Term, &str)> {
    let length = crate::pack::json::number_length(text.as_bytes()).unwrap_or(0);
    let (spelling, rest) = text.split_at(length);
    if length == 0 || rest.starts_with(|next| is_name_part(next) || next == '.') {
        return Err(invalid(
            format!("`{spelling}{}` is neither a number nor a name", split_name(rest).0),
            "a path cannot start with a digit, and subtraction needs spaces: `2 - 1`",
        ));
    }
    Ok((Term::Number(spelling.to_owned()), rest))
}

fn string(text: &str) -> Result<(Term, &str)> {
    let length = string_length(text.as_bytes())
        .ok_or_else(|| invalid("a string is never closed", "add the closing quote on this line"))?;
    let mut value = String::new();
    let mut characters = text[1..length - 1].chars().peekable();
    while let Some(character) = characters.next() {
        let escaped = characters.next_if(|next| character == '\\' && "\\'\"".contains(*next));
        value.push(escaped.unwrap_or(character));
    }
    Ok((Term::Text(value), &text[length..]))
}

fn path(text: &str) -> Result<(Term, &str)> {
    let is_marked = text.starts_with('@');
    let mut rest = text.strip_prefix('@').unwrap_or(text);
    let mut path = Path::default();
    while let Some(after) = rest.strip_prefix("..") {
        path.up += 1;
        rest = after.strip_prefix('/').unwrap_or(after);
    }
    let (first, after) = match rest.strip_prefix('.') {
        Some(after) => ("this", after),
        None => split_name(rest),
    };
    rest = after;
    path.set_origin(origin(first, is_marked)?);
    if path.origin() == Origin::Scope {
        path.names.push(first.to_owned());
    } else if let Some(after) = rest.strip_prefix('/').filter(|_| text.starts_with("./")) {
        rest = read_name(after, &mut path)?;
    }
    while let Some(after) = rest.strip_prefix('.') {
        rest = read_name(after, &mut path)?;
    }
    if path.names.len().max(path.up as usize) > limits::DEPTH {
        return Err(too_deep());
    }
    let term = match &text[..text.len() - rest.len()] {
        "true" => Term::Boolean(true),
        "false" => Term::Boolean(false),
        "null" => Term::Null(Null {}),
        _ => Term::Path(path),
    };
    Ok((term, rest))
}

fn origin(name: &str, is_marked: bool) -> Result<Origin> {
    Ok(match (is_marked, name) {
        (false, "this" | "") => Origin::This,
        (true, "root") => Origin::Root,
        (true, "index") | (false, "$index") => Origin::Index,
        (true, "first") | (false, "$first") => Origin::First,
        (true, "last") | (false, "$last") => Origin::Last,
        (true, "key") | (false, "$key") => Origin::Key,
        (false, _) => Origin::Scope,
        (true, _) => {
            return Err(invalid(format!("`@{name}` is not known"), "use @index, @first, @last, @key or @root"));
        }
    })
}

/// Reads a name after a dot. In brackets, as Handlebars allows, it may hold any character.
fn read_name<'a>(text: &'a str, path: &mut Path) -> Result<&'a str> {
    let bracketed = text.strip_prefix('[').and_then(|inner| inner.split_once(']'));
    let (name, rest) = bracketed.unwrap_or_else(|| split_name(text));
    if name.is_empty() {
        return Err(invalid("a path ends with a dot", "add a name after the dot, or remove it"));
    }
    path.names.push(name.to_owned());
    Ok(rest)
}
