//! Writes an expression back as source text, for messages.

use super::{Origin, Path, Template, Term};

pub(crate) fn expression(template: &Template, index: u32) -> String {
    let operand = |index: u32| match template.term(index) {
        Term::Named(_) => expression(template, index),
        Term::Binary(_) | Term::Choice(_) | Term::Call(_) => {
            format!("({})", expression(template, index))
        }
        Term::Path(_) | Term::Text(_) | Term::Number(_) | Term::Boolean(_) | Term::Null(_) | Term::Not(_) => {
            expression(template, index)
        }
    };
    match template.term(index) {
        Term::Path(read) => path(read),
        Term::Text(text) if text.contains('\'') => format!("\"{text}\""),
        Term::Text(text) => format!("'{text}'"),
        Term::Number(number) => number.clone(),
        Term::Boolean(boolean) => boolean.to_string(),
        Term::Null(_) => "null".to_owned(),
        Term::Not(inner) => format!("!{}", operand(*inner)),
        Term::Binary(binary) => {
            let symbol = binary.operator().symbol();
            format!("{} {symbol} {}", operand(binary.left), operand(binary.right))
        }
        Term::Choice(choice) => {
            let parts = [choice.condition, choice.then, choice.otherwise];
            let [condition, then, otherwise] = parts.map(operand);
            format!("{condition} ? {then} : {otherwise}")
        }
        Term::Call(call) => {
            let arguments: Vec<String> = call.arguments.iter().copied().map(operand).collect();
            format!("{} {}", call.helper, arguments.join(" "))
        }
        Term::Named(named) => {
            let pair = |(name, &value): (&String, &u32)| format!("{name}={}", operand(value));
            named.names.iter().zip(&named.values).map(pair).collect::<Vec<_>>().join(" ")
        }
    }
}

fn path(path: &Path) -> String {
    let origin = match path.origin() {
        Origin::Scope => None,
        Origin::This => Some("this"),
        Origin::Root => Some("@root"),
        Origin::Index => Some("$index"),
        Origin::First => Some("$first"),
        Origin::Last => Some("$last"),
        Origin::Key => Some("$key"),
    };
    let names: Vec<&str> = origin.into_iter().chain(path.names.iter().map(String::as_str)).collect();
    "../".repeat(path.up as usize) + &names.join(".")
}
