//! The table of functions, their registers and parameters, and the places that call them.
//!
//! A template becomes a function if it recurses, or if writing every template in place would make the program too
//! large. The entry is the first function.

use indexmap::{IndexMap, IndexSet};

use super::program::{Address, Call, CallArgument, Register, Site};
use super::shapes::Shapes;
use super::slots::Opening;
use super::values::ValueRef;
use super::{LinkPoint, Mode};
use crate::pack::plan::ShapeId;
use crate::resolve::Head;
use crate::tree::Host;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Parameter<'a> {
    Value(Head<'a>),
    Children(Opening<'a>),
}

/// Uses of a template share a function if they agree on all of this.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct FunctionKey {
    pub(super) template: u32,
    pub(super) host: Host,
    pub(super) mode: Mode,
    pub(super) level: usize,
    pub(super) owner: Option<u32>,
    pub(super) is_marked: bool,
}

#[derive(Default)]
struct Function<'a> {
    start: Address,
    locals: usize,
    parameters: IndexMap<Parameter<'a>, ShapeId>,
}

/// The function being linked, and its first free register.
#[derive(Clone, Copy, Default)]
pub(super) struct CallFrame {
    function: usize,
    next: Register,
}

struct CallSite<'a> {
    function: usize,
    /// The scope and the children that the template would have had in place.
    inside: LinkPoint<'a>,
    frame: CallFrame,
    site: Site,
    arguments: Vec<CallArgument>,
}

/// A parameter that one call does not pass yet.
pub(super) struct MissingArgument<'a> {
    pub(super) parameter: Parameter<'a>,
    pub(super) shape: ShapeId,
    pub(super) inside: LinkPoint<'a>,
    pub(super) frame: CallFrame,
    pub(super) site: Site,
}

pub(super) struct Functions<'a> {
    all: Vec<Function<'a>>,
    /// The key of each function after the entry.
    keys: IndexSet<FunctionKey>,
    /// How many of the keys have had their function begun.
    begun: usize,
    call_sites: Vec<CallSite<'a>>,
    frame: CallFrame,
    /// The register after the highest that has been reserved since the innermost lazy value began.
    peak: Register,
}

impl<'a> Functions<'a> {
    pub(super) fn new() -> Self {
        let (all, frame) = (vec![Function::default()], CallFrame::default());
        Self { all, keys: IndexSet::new(), begun: 0, call_sites: Vec::new(), frame, peak: 0 }
    }

    /// Reserves a register until an earlier frame is restored, which happens at the end of the current node.
    pub(super) fn register(&mut self) -> Register {
        self.frame.next += 1;
        self.peak = self.peak.max(self.frame.next);
        let locals = &mut self.all[self.frame.function].locals;
        *locals = (*locals).max(self.frame.next as usize);
        self.frame.next - 1
    }

    /// Begins the code of a lazy value. The result is for [`Self::end_lazy`].
    pub(super) fn begin_lazy(&mut self) -> Register {
        std::mem::replace(&mut self.peak, self.frame.next)
    }

    /// A lazy value's code runs in the middle of later nodes, so none of them may use any register that it has used.
    pub(super) fn end_lazy(&mut self, outer_peak: Register) {
        self.frame.next = self.frame.next.max(self.peak);
        self.peak = self.peak.max(outer_peak);
    }

    pub(super) fn frame(&self) -> CallFrame {
        self.frame
    }

    pub(super) fn restore(&mut self, frame: CallFrame) {
        self.frame = frame;
    }

    /// Notes a call from the current frame, and returns the call's index.
    pub(super) fn add_call(&mut self, key: FunctionKey, inside: LinkPoint<'a>, site: Site) -> u32 {
        let function = self.keys.insert_full(key).0 + 1;
        if function == self.all.len() {
            self.all.push(Function::default());
        }
        self.call_sites.push(CallSite { function, inside, frame: self.frame, site, arguments: Vec::new() });
        self.call_sites.len() as u32 - 1
    }

    pub(super) fn call_count(&self) -> usize {
        self.call_sites.len()
    }

    /// The value of a function's parameter, which is added if it is new.
    pub(super) fn declare(&mut self, function: usize, parameter: Parameter<'a>, shapes: &mut Shapes) -> ValueRef {
        let entry = self.all[function].parameters.entry(parameter);
        let register = -1 - entry.index() as Register;
        ValueRef::register(register, vec![*entry.or_insert_with(|| shapes.add())])
    }

    /// The key of the first function that is called and not yet linked.
    pub(super) fn next_unlinked(&self) -> Option<FunctionKey> {
        self.keys.get_index(self.begun).copied()
    }

    /// Makes the first unlinked function the current one, and returns its index.
    pub(super) fn begin_next(&mut self, start: Address) -> usize {
        self.begun += 1;
        self.all[self.begun].start = start;
        self.frame = CallFrame { function: self.begun, next: 0 };
        self.begun
    }

    pub(super) fn missing_argument(&self, call: usize) -> Option<MissingArgument<'a>> {
        let CallSite { function, inside, frame, site, arguments } = &self.call_sites[call];
        let (&parameter, &shape) = self.all[*function].parameters.get_index(arguments.len())?;
        Some(MissingArgument { parameter, shape, inside: inside.clone(), frame: *frame, site: *site })
    }

    pub(super) fn add_argument(&mut self, call: usize, argument: CallArgument) {
        self.call_sites[call].arguments.push(argument);
    }

    /// The program's calls, and how many registers the entry needs.
    pub(super) fn finish(self) -> (Vec<Call>, usize) {
        let call = |CallSite { function, arguments, .. }| {
            let Function { start, locals, .. } = self.all[function];
            Call { start, locals, arguments }
        };
        (self.call_sites.into_iter().map(call).collect(), self.all[0].locals)
    }
}
