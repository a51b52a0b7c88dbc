//! Links the templates that are called rather than written in place, and the arguments of each call.
//!
//! A function is linked once, knowing nothing of its callers. Each name or slot that it cannot
//! resolve becomes a parameter, and each caller then passes what its own scope has for that parameter.

use std::rc::Rc;

use super::functions::{FunctionKey, MissingArgument, Parameter};
use super::program::{CallArgument, Op};
use super::slots::{Children, Filling};
use super::values::ValueRef;
use super::{LinkPoint, Linker};
use crate::pack::plan::ShapeId;
use crate::resolve::{Attributes, Caller, Scope};

impl<'a> Linker<'a> {
    /// Calls the template of `inside`. Its function and the call's arguments are linked later.
    pub(super) fn call(&mut self, inside: LinkPoint<'a>) {
        let LinkPoint { template, host, mode, level, owner, is_marked, .. } = inside;
        // Only a plugin tells the uses of one include apart by their component.
        let owner = owner.filter(|_| self.page.plugin.is_some());
        let key = FunctionKey { template, host, mode, level, owner, is_marked };
        let call = self.functions.add_call(key, inside, self.code.site);
        self.code.emit(Op::Call { call });
    }

    pub(super) fn parameter(&mut self, function: usize, parameter: Parameter<'a>) -> ValueRef {
        self.functions.declare(function, parameter, &mut self.values.shapes)
    }

    /// Links every function that is called, and every argument. Either may add more of both.
    pub(super) fn link_functions(&mut self) {
        loop {
            let ops_before = self.code.ops.len();
            while let Some(key) = self.functions.next_unlinked() {
                self.link_function(key);
            }
            // Callees come after their callers, so going backward settles a chain in one pass.
            for call in (0..self.functions.call_count()).rev() {
                self.link_arguments(call);
            }
            self.budget.spend(self.functions.call_count() / 16);
            if self.code.ops.len() == ops_before || self.is_exhausted() {
                return;
            }
        }
    }

    fn link_function(&mut self, key: FunctionKey) {
        let FunctionKey { template, host, mode, level, owner, is_marked } = key;
        let function = self.functions.begin_next(self.code.label());
        self.budget.begin_function(template);
        let scope = Scope::new(self.resolver.names(template), Attributes::new(), Caller::Unknown(function));
        let children = Some(Rc::new(Children::Unknown(function)));
        let point = LinkPoint { template, scope, children, host, mode, slot: None, level, owner, is_marked };
        self.numbered_apart(|linker| linker.block(linker.template(&point).content(), &point));
        self.code.emit(Op::Return);
    }

    fn link_arguments(&mut self, call: usize) {
        while !self.is_exhausted() {
            let Some(missing) = self.functions.missing_argument(call) else { return };
            let MissingArgument { parameter, shape, inside, frame, site } = missing;
            self.functions.restore(frame);
            self.code.site = site;
            self.budget.spend(1);
            let argument = self.argument_for(parameter, shape, &inside);
            self.functions.add_argument(call, argument);
        }
    }

    fn argument_for(&mut self, parameter: Parameter<'a>, shape: ShapeId, inside: &LinkPoint<'a>) -> CallArgument {
        let value_ref = match parameter {
            Parameter::Value(head) => self.lookup(head, &inside.scope),
            Parameter::Children(opening) => match self.filling(opening, inside) {
                Filling::Nothing => return CallArgument::Nothing,
                Filling::FromCaller(function) => self.parameter(function, parameter),
                Filling::Children(children, there) => {
                    let start = self.code.label();
                    self.block(children, &there);
                    self.code.emit(Op::Return);
                    return CallArgument::Children(start);
                }
            },
        };
        self.values.shapes.flow(&value_ref.shapes(), shape);
        let value = self.values.operand(&value_ref);
        CallArgument::Value(value, self.code.emit(Op::Yield { value }))
    }
}
