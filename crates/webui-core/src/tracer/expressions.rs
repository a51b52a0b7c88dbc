//! Generates JavaScript expressions: operands, operators and calls.

use super::loads::{is_no_scalar, shape_argument};
use super::locals::member_at;
use super::quoted;
use super::units::Generator;
use crate::helpers::Builtin;
use crate::link::program::{Address, Base, HelperCall, OperandId, Test};
use crate::number;
use crate::tree::Operator;
use crate::value::View;
use crate::wire::LONG_TEXT;

impl Generator<'_> {
    /// An operand with its alternatives. The value may not be at hand.
    pub(super) fn operand(&self, first: OperandId) -> String {
        let mut alternatives = self.program.alternatives(first).rev().map(|id| self.alternative(id));
        let last = alternatives.next().map(|(value, _)| value).unwrap_or_default();
        alternatives.enumerate().fold(last, |otherwise, (index, (value, guard))| {
            let general = format!("run.either({guard}, {value}, {otherwise})");
            // The shortcut repeats the later alternatives, so only the last choice gets it.
            match index {
                0 => format!(
                    "({guard} === undefined ? {otherwise} : typeof {guard} !== 'function' ? {value} : {general})"
                ),
                _ => general,
            }
        })
    }

    /// One alternative's value, and the value that is missing when the next alternative applies.
    fn alternative(&self, id: OperandId) -> (String, String) {
        if let Some(reading) = self.locals.reading(id) {
            return (format!("v{}", reading.value), format!("v{}", reading.guard.unwrap_or(reading.value)));
        }
        let operand = &self.program.operands[id as usize];
        let Base::Constant(index) = operand.base else { return ("undefined".to_owned(), "undefined".to_owned()) };
        let follow = |steps: usize| {
            operand.path[..steps].iter().fold(self.constant(index), |owner, &step| {
                format!("run.member({owner}, {}, undefined)", quoted(&member_at(self.program, step).name))
            })
        };
        (follow(operand.path.len()), follow(operand.falls_back_after.unwrap_or(0)))
    }

    fn constant(&self, index: u32) -> String {
        let text = |view: View<'_>| String::from_utf16_lossy(&view.to_text());
        match self.program.constants[index as usize].view() {
            View::Missing => "undefined".to_owned(),
            View::Null => "null".to_owned(),
            View::Boolean(boolean) => boolean.to_string(),
            // The parentheses let an operator or a dot stand beside it.
            View::Number(number) => {
                let sign = if number.is_sign_negative() { "-" } else { "" };
                number::format(number.abs(), |digits| format!("({sign}{digits})"))
            }
            view @ View::BigInteger(_) => format!("BigInt({})", quoted(&text(view))),
            view @ View::Text(_) => quoted(&text(view)),
            // It is parsed for each use, since a helper may change the object that it is given.
            View::Record { .. } => {
                let json = self.program.json_constants[index as usize].as_deref();
                format!("run.parse({})", quoted(json.unwrap_or_default()))
            }
        }
    }

    /// The JavaScript type of an operand, if it is a constant string or number.
    pub(super) fn known_type(&self, id: OperandId) -> Option<&'static str> {
        let operand = &self.program.operands[id as usize];
        let Base::Constant(index) = operand.base else { return None };
        match self.program.constants[index as usize].view() {
            _ if !operand.path.is_empty() || operand.falls_back_after.is_some() => None,
            View::Number(_) => Some("number"),
            View::Text(_) => Some("string"),
            _ => None,
        }
    }

    /// Calls a user helper. Its result is not checked yet.
    pub(super) fn helper_call(&mut self, call: &HelperCall, values: &[String]) -> String {
        self.helpers.insert(call.helper);
        let (positional, named) = values.split_at(values.len() - call.names.len());
        let mut arguments: String = positional.iter().map(|value| format!(", {value}")).collect();
        if !named.is_empty() {
            // A computed key makes a property even of `__proto__`.
            let key = |name: &String| if name == "__proto__" { format!("[{}]", quoted(name)) } else { quoted(name) };
            let members: Vec<_> =
                call.names.iter().zip(named).map(|(name, it)| format!("{}: {it}", key(name))).collect();
            arguments += &format!(", {{ {} }}", members.join(", "));
        }
        format!("h{}.call(run.context{arguments})", call.helper)
    }

    pub(super) fn admit_result(&self, local: &str, call: &HelperCall) -> String {
        let shape = shape_argument(Some(call.result));
        format!("if ({}) {local} = run.admitResult({local}, {shape});", is_no_scalar(local))
    }
}

/// Whether a value that is at hand passes a test.
pub(super) fn test(address: Address, test: Test, value: &str) -> String {
    match test {
        Test::Truthy => format!("{value} === true || ({value} !== false && isTruthy({value}))"),
        Test::Falsy => format!("{value} === false || ({value} !== true && !isTruthy({value}))"),
        Test::Structured => format!("typeof {value} === 'object' && run.isStructured({address}, {value})"),
    }
}

/// Applies an operator to values that are at hand. `known` is the type of one that is a constant.
pub(super) fn binary(address: Address, operator: Operator, [left, right]: [&str; 2], known: Option<&str>) -> String {
    let symbol = match operator {
        Operator::Equal => "===",
        Operator::NotEqual => "!==",
        _ => operator.symbol(),
    };
    let both = |kind: &str| format!("(typeof {left} === '{kind}' && typeof {right} === '{kind}')");
    let is_usual = match known {
        _ if !operator.compares() => both("number"),
        Some(kind) => both(kind),
        None => format!("({} || {})", both("string"), both("number")),
    };
    let apply = format!("(left, right) => left {symbol} right");
    let otherwise = match operator {
        Operator::Identical | Operator::NotIdentical => format!("compareStrictly(run, {address}, {apply}"),
        Operator::Equal | Operator::NotEqual => format!("compare(run, {address}, {apply}, false"),
        _ if operator.compares() => format!("compare(run, {address}, {apply}, true"),
        _ => format!("calculate(run, {address}, {apply}"),
    };
    format!("({is_usual} ? {left} {symbol} {right} : {otherwise}, {left}, {right}))")
}

/// Applies a built-in helper to a value that is at hand. The result may not be.
pub(super) fn builtin(address: Address, helper: Builtin, value: &str) -> String {
    let general = format!("run.builtin({address}, {value})");
    let text = format!("{value}.toWellFormed()");
    let shortcut = match helper {
        Builtin::Json => return format!("run.json({address}, {value})"),
        Builtin::TitleCase => return general,
        Builtin::Lower => format!("{text}.toLowerCase()"),
        Builtin::Upper => format!("{text}.toUpperCase()"),
        Builtin::UrlEncode => format!("encodeURIComponent({text})"),
    };
    format!("typeof {value} === 'string' && {value}.length <= {LONG_TEXT} ? {shortcut} : {general}")
}
