//! Links expressions: to an operand where that is enough, and otherwise to instructions.

use super::place::{Candidate, Place};
use super::program::{Address, HelperCall, Op, Register, Test};
use super::{Cursor, Linker};
use crate::helpers::Builtin;
use crate::pack::plan::{CallArgument, MemberKey, ShapeId};
use crate::tree::{Binary, Call, Operator, Term};
use crate::value::operators;
use crate::value::{Value, View};

impl<'a> Linker<'a> {
    /// Links an expression as the subject of the instructions that follow.
    pub(super) fn subject(&mut self, expression: u32, cursor: &Cursor<'a>) -> Place {
        self.code.site.expression = Some(expression);
        self.value(expression, cursor)
    }

    pub(super) fn value(&mut self, expression: u32, cursor: &Cursor<'a>) -> Place {
        self.work += 1;
        match self.template(cursor).term(expression) {
            _ if self.is_exhausted() => self.constant(Value::Missing),
            Term::Path(path) => {
                let place = self.path(path, &cursor.scope);
                self.send_if_in_browser(&place, cursor);
                place
            }
            Term::Text(text) => self.text_constant(text),
            Term::Number(spelling) => self.constant(Value::from_spelling(spelling)),
            Term::Boolean(boolean) => self.constant(Value::Boolean(*boolean)),
            Term::Null(_) => self.constant(Value::Null),
            Term::Not(inner) => {
                let inner = self.value(*inner, cursor);
                self.negation(&inner)
            }
            Term::Binary(binary) => self.binary(binary, cursor),
            Term::Choice(choice) => {
                let to = self.register();
                let otherwise = self.jump_if(false, choice.condition, cursor);
                let mut shapes = self.move_to(to, choice.then, cursor);
                let done = self.code.emit(Op::Jump { target: 0 });
                self.code.land(otherwise);
                shapes.extend(self.move_to(to, choice.otherwise, cursor));
                self.code.land([done]);
                self.chosen(to, shapes, cursor)
            }
            Term::Call(call) => match self.app.helpers.binary_search(&call.helper) {
                Ok(helper) => self.user_helper(helper as u32, call, cursor),
                Err(_) => self.builtin(call, cursor),
            },
        }
    }

    pub(super) fn text_constant(&mut self, text: &str) -> Place {
        self.spend_on_text(text);
        self.constant(Value::from_text(text))
    }

    pub(super) fn negation(&mut self, place: &Place) -> Place {
        if let Some(known) = self.known(place) {
            return self.constant(Value::Boolean(!known.view().is_truthy()));
        }
        let (to, value) = (self.register(), self.operand(place));
        self.code.emit(Op::Not { to, value });
        Place::register(to, Vec::new())
    }

    /// Links a condition, and gives the jumps that are taken when its truth is `truth`.
    pub(super) fn jump_if(&mut self, truth: bool, expression: u32, cursor: &Cursor<'a>) -> Vec<Address> {
        match self.template(cursor).term(expression) {
            Term::Not(inner) => self.jump_if(!truth, *inner, cursor),
            Term::Binary(binary) if matches!(binary.operator(), Operator::And | Operator::Or) => {
                let deciding = binary.operator() == Operator::Or;
                let mut early = self.jump_if(deciding, binary.left, cursor);
                let late = self.jump_if(truth, binary.right, cursor);
                if deciding != truth {
                    self.code.land(std::mem::take(&mut early));
                }
                [early, late].concat()
            }
            _ => {
                let place = self.value(expression, cursor);
                match self.known(&place).map(|known| known.view().is_truthy()) {
                    Some(known) if known == truth => vec![self.code.emit(Op::Jump { target: 0 })],
                    Some(_) => Vec::new(),
                    None if self.fuse_comparison(expression, truth, cursor) => vec![self.code.ops.len() as Address - 1],
                    None => vec![self.test(if truth { Test::Truthy } else { Test::Falsy }, &place)],
                }
            }
        }
    }

    /// Turns the comparison that has just been linked into a jump, which needs no register.
    fn fuse_comparison(&mut self, expression: u32, truth: bool, cursor: &Cursor<'a>) -> bool {
        let is_comparison =
            matches!(self.template(cursor).term(expression), Term::Binary(it) if it.operator().compares());
        let Some(op) = self.code.ops.last_mut().filter(|_| is_comparison) else { return false };
        let Op::Binary { operator, left, right, .. } = *op else { return false };
        *op = Op::Compare { operator, left, right, truth, target: 0 };
        true
    }

    pub(super) fn test(&mut self, test: Test, place: &Place) -> Address {
        let value = self.operand(place);
        self.code.emit(Op::JumpIf { test, value, target: 0 })
    }

    fn move_to(&mut self, to: Register, expression: u32, cursor: &Cursor<'a>) -> Vec<ShapeId> {
        let place = self.value(expression, cursor);
        self.copy(to, &place).shapes()
    }

    /// One of several values. If only the server chooses, the browser gets the result and none of the others.
    fn chosen(&mut self, to: Register, shapes: Vec<ShapeId>, cursor: &Cursor<'a>) -> Place {
        Place::register(to, if self.is_in_browser(cursor) { shapes } else { self.shapes.detached(&shapes) })
    }

    /// Reads a value into a register.
    pub(super) fn copy(&mut self, to: Register, place: &Place) -> Place {
        let value = self.operand(place);
        self.code.emit(Op::Move { to, value });
        Place::register(to, place.shapes())
    }

    fn binary(&mut self, binary: &Binary, cursor: &Cursor<'a>) -> Place {
        let (operator, to) = (binary.operator(), self.register());
        if matches!(operator, Operator::And | Operator::Or) {
            let mut shapes = self.move_to(to, binary.left, cursor);
            // The left side of `&&` is the result only when it is falsy, and then has nothing to send.
            if operator == Operator::And {
                shapes = self.shapes.detached(&shapes);
            }
            let test = if operator == Operator::Or { Test::Truthy } else { Test::Falsy };
            let decided = self.test(test, &Place::register(to, Vec::new()));
            shapes.extend(self.move_to(to, binary.right, cursor));
            self.code.land([decided]);
            return self.chosen(to, shapes, cursor);
        }
        let places = [binary.left, binary.right].map(|side| self.value(side, cursor));
        if let [Some(left), Some(right)] = places.each_ref().map(|place| self.known(place)) {
            return self.constant(operators::apply(operator, left.view(), right.view()));
        }
        let [left, right] = places.map(|place| {
            self.need_plain(&place);
            self.operand(&place)
        });
        self.code.emit(Op::Binary { to, operator, left, right });
        Place::register(to, Vec::new())
    }

    fn builtin(&mut self, call: &Call, cursor: &Cursor<'a>) -> Place {
        let (Some(helper), [argument]) = (Builtin::named(&call.helper), &call.arguments[..]) else {
            return self.constant(Value::Missing);
        };
        let argument = self.value(*argument, cursor);
        self.need_whole(&argument);
        if self.is_in_browser(cursor) {
            self.send_whole(&argument);
        }
        if helper != Builtin::Json {
            self.need_plain(&argument);
        }
        let (to, value) = (self.register(), self.operand(&argument));
        self.code.emit(Op::Builtin { to, helper, value });
        Place::register(to, Vec::new())
    }

    fn user_helper(&mut self, helper: u32, call: &Call, cursor: &Cursor<'a>) -> Place {
        let places: Vec<Place> = call.arguments.iter().map(|&each| self.value(each, cursor)).collect();
        let to = self.register();
        let prepared = self.prepared_call(helper, &places).map(|prepared| self.copy(to, &prepared));
        let skip = prepared.as_ref().map(|prepared| self.test(Test::Present, prepared));
        let result = self.shapes.merge(&prepared.map(|it| it.shapes()).unwrap_or_default());
        places.iter().for_each(|place| self.need_whole(place));
        let arguments = places.iter().map(|place| self.operand(place)).collect();
        self.helper_calls.push(HelperCall { helper, arguments, result });
        self.code.emit(Op::Helper { to, call: self.helper_calls.len() as u32 - 1 });
        self.code.land(skip);
        Place::register(to, vec![result])
    }

    /// Where the packer may leave the result of a call whose arguments are literals, or paths from
    /// one value.
    fn prepared_call(&mut self, helper: u32, places: &[Place]) -> Option<Place> {
        let first = &places.iter().find(|place| self.known(place).is_none())?.0[0];
        let owner = Place::new(first.base, vec![first.path.first()?.owner]);
        let argument = |place: &Place| match self.known(place) {
            Some(known) => literal(known.view()).map(CallArgument::Literal),
            None if place.0[0].base == first.base => field_names(&place.0[0]).map(CallArgument::Path),
            None => None,
        };
        let arguments = places.iter().map(argument).collect::<Option<_>>()?;
        Some(self.member(owner, &MemberKey::Call { helper, arguments }))
    }
}

fn field_names(candidate: &Candidate) -> Option<Vec<String>> {
    let name = |key: &MemberKey| match key {
        MemberKey::Field(name) => Some(name.clone()),
        MemberKey::Call { .. } => None,
    };
    candidate.path.iter().map(|access| name(&access.key)).collect()
}

/// A known value as JSON, if that loses nothing.
fn literal(view: View<'_>) -> Option<String> {
    match view {
        View::Missing | View::BigInteger(_) => None,
        View::Number(number) if !number.is_finite() => None,
        _ => Some(String::from_utf16_lossy(&view.to_json())),
    }
}
