//! Templates that are called rather than written in place: those that recurse, and all of them when
//! writing in place would make the program too large.
//!
//! A function is linked once, knowing nothing of its callers. Each name or slot that it cannot
//! resolve becomes a parameter, and each caller then passes what its own scope has for it.

use std::rc::Rc;

use indexmap::IndexMap;

use super::program::{Address, Call, CallArgument, Op, Register, Site};
use super::slots::{Children, Filling, Opening};
use super::values::ValueRef;
use super::{CallFrame, LinkPoint, Linker, Mode};
use crate::pack::plan::ShapeId;
use crate::resolve::{Attributes, Caller, Head, Scope};
use crate::tree::Host;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Parameter<'a> {
    Value(Head<'a>),
    Children(Opening<'a>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct FunctionKey {
    template: u32,
    host: Host,
    mode: Mode,
    level: usize,
    owner: Option<u32>,
    is_marked: bool,
}

#[derive(Default)]
pub(super) struct Function<'a> {
    start: Address,
    pub(super) locals: usize,
    parameters: IndexMap<Parameter<'a>, ShapeId>,
}

pub(super) struct CallSite<'a> {
    function: usize,
    /// The scope and the children that the template would have had in place.
    inside: LinkPoint<'a>,
    frame: CallFrame,
    site: Site,
    arguments: Vec<CallArgument>,
}

impl<'a> Linker<'a> {
    /// Notes a call, and gives its index.
    pub(super) fn call(&mut self, inside: LinkPoint<'a>) -> u32 {
        let LinkPoint { template, host, mode, level, owner, is_marked, .. } = inside;
        // Only a plugin tells the uses of one include apart by their component.
        let key =
            FunctionKey { template, host, mode, level, owner: owner.filter(|_| self.page.plugin.is_some()), is_marked };
        // The entry is the first function, and has no key.
        let function = self.function_keys.insert_full(key).0 + 1;
        if function == self.functions.len() {
            self.functions.push(Function::default());
        }
        let (frame, site) = (self.frame, self.code.site);
        self.call_sites.push(CallSite { function, inside, frame, site, arguments: Vec::new() });
        self.call_sites.len() as u32 - 1
    }

    pub(super) fn declare(&mut self, function: usize, parameter: Parameter<'a>) -> ValueRef {
        let entry = self.functions[function].parameters.entry(parameter);
        let register = -1 - entry.index() as Register;
        ValueRef::register(register, vec![*entry.or_insert_with(|| self.shapes.add())])
    }

    /// Links every function that is called, and every argument. Either may add more of both.
    pub(super) fn link_functions(&mut self) {
        let mut linked = 0;
        loop {
            let ops_before = self.code.ops.len();
            while let Some(&key) = self.function_keys.get_index(linked) {
                linked += 1;
                self.link_function(linked, key);
            }
            // Callees come after their callers, so going backward settles a chain in one pass.
            for call in (0..self.call_sites.len()).rev() {
                self.link_arguments(call);
            }
            self.work += self.call_sites.len() / 16;
            if self.code.ops.len() == ops_before || self.is_exhausted() {
                return;
            }
        }
    }

    fn link_function(&mut self, function: usize, key: FunctionKey) {
        let FunctionKey { template, host, mode, level, owner, is_marked } = key;
        self.frame = CallFrame { function, next: 0 };
        self.functions[function].start = self.code.label();
        self.inlining = vec![template];
        let scope = Scope::new(self.resolver.names(template), Attributes::new(), Caller::Unknown(function));
        let children = Some(Rc::new(Children::Unknown(function)));
        let point = LinkPoint { template, scope, children, host, mode, slot: None, level, owner, is_marked };
        self.numbered_apart(|linker| linker.block(linker.template(&point).content(), &point));
        self.code.emit(Op::Return);
    }

    fn link_arguments(&mut self, call: usize) {
        while !self.is_exhausted() {
            let CallSite { function, inside, frame, site, arguments } = &self.call_sites[call];
            let next = self.functions[*function].parameters.get_index(arguments.len());
            let Some((&parameter, &shape)) = next else { return };
            (self.frame, self.code.site) = (*frame, *site);
            self.work += 1;
            let argument = self.argument_for(parameter, shape, &inside.clone());
            self.call_sites[call].arguments.push(argument);
        }
    }

    fn argument_for(&mut self, parameter: Parameter<'a>, shape: ShapeId, inside: &LinkPoint<'a>) -> CallArgument {
        let value_ref = match parameter {
            Parameter::Value(head) => self.lookup(head, &inside.scope),
            Parameter::Children(opening) => match self.filling(opening, inside) {
                Filling::Nothing => return CallArgument::Nothing,
                Filling::FromCaller(function) => self.declare(function, parameter),
                Filling::Children(children, there) => {
                    let start = self.code.label();
                    self.block(children, &there);
                    self.code.emit(Op::Return);
                    return CallArgument::Children(start);
                }
            },
        };
        self.shapes.flow(&value_ref.shapes(), shape);
        let value = self.operand(&value_ref);
        CallArgument::Value(value, self.code.emit(Op::Yield { value }))
    }

    pub(super) fn finish_calls(&mut self) -> Vec<Call> {
        let finish = |CallSite { function, arguments, .. }| {
            let Function { start, locals, .. } = self.functions[function];
            Call { start, locals, arguments }
        };
        std::mem::take(&mut self.call_sites).into_iter().map(finish).collect()
    }
}
