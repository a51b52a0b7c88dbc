//! Links expressions: to an operand where that is enough, and otherwise to instructions.

use super::program::{Address, HelperCall, Op, Register, Test};
use super::values::ValueRef;
use super::{LinkPoint, Linker};
use crate::helpers::Builtin;
use crate::pack::plan::ShapeId;
use crate::tree::{Binary, Call, Operator, Term};
use crate::value::Value;
use crate::value::operators;

impl<'a> Linker<'a> {
    /// Links an expression as the subject of the instructions that follow.
    pub(super) fn subject(&mut self, expression: u32, point: &LinkPoint<'a>) -> ValueRef {
        self.code.site.expression = Some(expression);
        self.value(expression, point)
    }

    pub(super) fn value(&mut self, expression: u32, point: &LinkPoint<'a>) -> ValueRef {
        self.budget.spend(1);
        if self.is_exhausted() {
            return self.values.constant(Value::Missing);
        }
        match self.template(point).term(expression) {
            Term::Path(path) => {
                let value_ref = self.path(expression, path, &point.scope);
                self.send_if_in_browser(&value_ref, point);
                value_ref
            }
            Term::Text(text) => self.values.text_constant(text),
            Term::Number(spelling) => self.values.constant(Value::from_spelling(spelling)),
            Term::Boolean(boolean) => self.values.constant(Value::Boolean(*boolean)),
            Term::Null(_) => self.values.constant(Value::Null),
            Term::Not(inner) => {
                let inner = self.value(*inner, point);
                self.negation(&inner)
            }
            Term::Binary(binary) => self.binary(binary, point),
            Term::Choice(choice) => {
                let to = self.register();
                let otherwise = self.jump_if(false, choice.condition, point);
                let mut shapes = self.move_to(to, choice.then, point);
                let done = self.code.emit(Op::Jump { target: 0 });
                self.code.land(otherwise);
                shapes.extend(self.move_to(to, choice.otherwise, point));
                self.code.land([done]);
                self.chosen(to, shapes, point)
            }
            Term::Call(call) => match self.app.helpers.binary_search(&call.helper) {
                Ok(helper) => self.user_helper(helper as u32, call, point),
                Err(_) => self.builtin(call, point),
            },
            // Named arguments stand only in a user helper's call, which links them itself.
            Term::Named(_) => self.values.constant(Value::Missing),
        }
    }

    pub(super) fn negation(&mut self, value_ref: &ValueRef) -> ValueRef {
        if let Some(known) = self.values.known(value_ref) {
            return self.values.constant(Value::Boolean(!known.view().is_truthy()));
        }
        let (to, value) = (self.register(), self.values.operand(value_ref));
        self.code.emit(Op::Not { to, value });
        ValueRef::register(to, Vec::new())
    }

    /// Links a condition, and gives the jumps that are taken when its truth is `truth`.
    pub(super) fn jump_if(&mut self, truth: bool, expression: u32, point: &LinkPoint<'a>) -> Vec<Address> {
        match self.template(point).term(expression) {
            Term::Not(inner) => self.jump_if(!truth, *inner, point),
            Term::Binary(binary) if matches!(binary.operator(), Operator::And | Operator::Or) => {
                let deciding = binary.operator() == Operator::Or;
                let mut early = self.jump_if(deciding, binary.left, point);
                let late = self.jump_if(truth, binary.right, point);
                if deciding != truth {
                    self.code.land(std::mem::take(&mut early));
                }
                [early, late].concat()
            }
            Term::Path(_)
            | Term::Text(_)
            | Term::Number(_)
            | Term::Boolean(_)
            | Term::Null(_)
            | Term::Binary(_)
            | Term::Choice(_)
            | Term::Call(_)
            | Term::Named(_) => {
                let value_ref = self.value(expression, point);
                match self.values.known(&value_ref).map(|known| known.view().is_truthy()) {
                    Some(known) if known == truth => vec![self.code.emit(Op::Jump { target: 0 })],
                    Some(_) => Vec::new(),
                    None if self.fuse_comparison(expression, truth, point) => vec![self.code.ops.len() as Address - 1],
                    None => vec![self.test(if truth { Test::Truthy } else { Test::Falsy }, &value_ref)],
                }
            }
        }
    }

    /// Turns the comparison that has just been linked into a jump, which needs no register.
    fn fuse_comparison(&mut self, expression: u32, truth: bool, point: &LinkPoint<'a>) -> bool {
        let is_comparison =
            matches!(self.template(point).term(expression), Term::Binary(it) if it.operator().compares());
        let Some(op) = self.code.ops.last_mut().filter(|_| is_comparison) else { return false };
        let Op::Binary { operator, left, right, .. } = *op else { return false };
        *op = Op::Compare { operator, left, right, truth, target: 0 };
        true
    }

    pub(super) fn test(&mut self, test: Test, value_ref: &ValueRef) -> Address {
        let value = self.values.operand(value_ref);
        self.code.emit(Op::JumpIf { test, value, target: 0 })
    }

    fn move_to(&mut self, to: Register, expression: u32, point: &LinkPoint<'a>) -> Vec<ShapeId> {
        let value_ref = self.value(expression, point);
        self.copy(to, &value_ref).shapes()
    }

    /// One of several values. If only the server chooses, the browser gets the result and none of the others.
    fn chosen(&mut self, to: Register, shapes: Vec<ShapeId>, point: &LinkPoint<'a>) -> ValueRef {
        ValueRef::register(to, if self.is_in_browser(point) { shapes } else { self.values.shapes.detached(&shapes) })
    }

    /// Reads a value into a register.
    pub(super) fn copy(&mut self, to: Register, value_ref: &ValueRef) -> ValueRef {
        let value = self.values.operand(value_ref);
        self.code.emit(Op::Move { to, value });
        ValueRef::register(to, value_ref.shapes())
    }

    fn binary(&mut self, binary: &Binary, point: &LinkPoint<'a>) -> ValueRef {
        let (operator, to) = (binary.operator(), self.register());
        if matches!(operator, Operator::And | Operator::Or) {
            let mut shapes = self.move_to(to, binary.left, point);
            // The left side of `&&` is the result only when it is falsy, and then has nothing to send.
            if operator == Operator::And {
                shapes = self.values.shapes.detached(&shapes);
            }
            let test = if operator == Operator::Or { Test::Truthy } else { Test::Falsy };
            let decided = self.test(test, &ValueRef::register(to, Vec::new()));
            shapes.extend(self.move_to(to, binary.right, point));
            self.code.land([decided]);
            return self.chosen(to, shapes, point);
        }
        let value_refs = [binary.left, binary.right].map(|side| self.value(side, point));
        if let [Some(left), Some(right)] = value_refs.each_ref().map(|value_ref| self.values.known(value_ref)) {
            return self.values.constant(operators::apply(operator, left.view(), right.view()));
        }
        let [left, right] = value_refs.map(|value_ref| {
            self.values.need_plain(&value_ref);
            self.values.operand(&value_ref)
        });
        self.code.emit(Op::Binary { to, operator, left, right });
        ValueRef::register(to, Vec::new())
    }

    fn builtin(&mut self, call: &Call, point: &LinkPoint<'a>) -> ValueRef {
        let (Some(helper), [argument]) = (Builtin::named(&call.helper), &call.arguments[..]) else {
            return self.values.constant(Value::Missing);
        };
        let argument = self.value(*argument, point);
        self.values.need_whole(&argument);
        if self.is_in_browser(point) {
            self.values.send_whole(&argument);
        }
        if helper != Builtin::Json {
            self.values.need_plain(&argument);
        }
        let (to, value) = (self.register(), self.values.operand(&argument));
        self.code.emit(Op::Builtin { to, helper, value });
        ValueRef::register(to, Vec::new())
    }

    fn user_helper(&mut self, helper: u32, call: &Call, point: &LinkPoint<'a>) -> ValueRef {
        let (expressions, names) = self.template(point).arguments_of(call);
        let value_refs: Vec<ValueRef> = expressions.into_iter().map(|each| self.value(each, point)).collect();
        value_refs.iter().for_each(|value_ref| self.values.need_whole(value_ref));
        let arguments = value_refs.iter().map(|value_ref| self.values.operand(value_ref)).collect();
        let (to, result) = (self.register(), self.values.shapes.add());
        self.code.helper_calls.push(HelperCall { helper, arguments, names: names.to_vec(), result });
        self.code.emit(Op::Helper { to, call: self.code.helper_calls.len() as u32 - 1 });
        ValueRef::register(to, vec![result])
    }
}
