//! What the linker makes and the engine runs: instructions for a register machine.

pub(crate) mod cues;
pub(crate) mod flat;
pub(crate) mod flow;
pub(crate) mod quick;

use std::sync::{Arc, OnceLock};

use crate::Location;
use crate::helpers::Builtin;
use crate::pack::json;
use crate::pack::plan::{Plan, ShapeId};
pub(crate) use crate::resolve::Fact;
use crate::route::RouteTable;
use crate::tracer::Analysis;
use crate::tree::print;
use crate::tree::{App, Escape, Host, Operator, UrlCheck};
pub(crate) use crate::value::Address;
use crate::value::Value;
use cues::Cue;
use flat::FlatLoop;
use flow::Flow;
use quick::Quick;

/// Counts from the base of a frame: upward for locals, and down from -1 for parameters.
pub(crate) type Register = i32;
/// The index of an operand.
pub(crate) type OperandId = u32;

/// Bytes after the static text, so that a short run can be copied as one block.
pub(crate) const TEXT_BLOCK: usize = crate::escape::pen::BLOCK;

/// One entry of a protocol, ready to run.
pub struct Program {
    pub(crate) app: Arc<App>,
    pub(crate) routes: Arc<RouteTable>,
    /// What the registers after the first hold.
    pub(crate) request: Vec<RequestValue>,
    pub(crate) ops: Vec<Op>,
    pub(crate) quick: Vec<Quick>,
    pub(crate) flat_loops: Vec<FlatLoop>,
    /// Where each instruction came from.
    pub(crate) sites: Vec<Site>,
    pub(crate) text: Vec<u8>,
    pub(crate) operands: Vec<Operand>,
    pub(crate) constants: Vec<Value>,
    /// The source of each constant that is an array or an object.
    pub(crate) json_constants: Vec<Option<Box<str>>>,
    pub(crate) calls: Vec<Call>,
    pub(crate) gifts: Vec<Vec<Gift>>,
    pub(crate) helper_calls: Vec<HelperCall>,
    /// How many registers the entry's own frame has. The first holds the state.
    pub(crate) locals: usize,
    pub(crate) plan: Plan,
    /// Whether it writes state for the browser.
    pub(crate) sends_state: bool,
    /// Each time that a register was given a new job, with the address of the next instruction. In order.
    pub(super) reservations: Vec<(Address, Register)>,
    // Only a JavaScript host needs these three, so they are made on first use.
    pub(super) flow: OnceLock<Flow>,
    pub(super) cues: OnceLock<Vec<Cue>>,
    pub(crate) analysis: OnceLock<Analysis>,
}

/// An attribute that the entry gives a component.
pub(crate) struct Gift {
    pub(crate) key: String,
    pub(crate) value: OperandId,
    /// Its index in the plan's `sent_roots`.
    pub(crate) root: usize,
}

/// A parameter or a query key of the matched routes.
pub(crate) struct RequestValue {
    pub(crate) name: String,
    /// Whether it goes to the browser, on top of the state.
    pub(crate) is_sent: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Op {
    Text {
        start: u32,
        length: u32,
    },
    Write {
        value: OperandId,
        escape: Escape,
    },
    Jump {
        target: Address,
    },
    JumpIf {
        test: Test,
        value: OperandId,
        target: Address,
    },
    Move {
        to: Register,
        value: OperandId,
    },
    Not {
        to: Register,
        value: OperandId,
    },
    Binary {
        to: Register,
        operator: Operator,
        left: OperandId,
        right: OperandId,
    },
    Builtin {
        to: Register,
        helper: Builtin,
        value: OperandId,
    },
    Helper {
        to: Register,
        call: u32,
    },
    /// Goes to `target` if a comparison comes out as `truth`.
    Compare {
        operator: Operator,
        left: OperandId,
        right: OperandId,
        truth: bool,
        target: Address,
    },
    /// Begins a loop, and goes to its `NextRow`. It `keeps` rows that go to the browser afterwards.
    Loop {
        item: Register,
        source: OperandId,
        keeps: bool,
        target: Address,
    },
    /// Goes to `body` with the next row. With none left it goes to `target`, or on if there was none.
    NextRow {
        body: Address,
        target: Address,
    },
    /// Makes the code that follows a value, computed when it is first read, and goes past it.
    Lazy {
        to: Register,
        target: Address,
    },
    /// Ends the code of a lazy value.
    Yield {
        value: OperandId,
    },
    Call {
        call: u32,
    },
    /// Runs the children that an operand holds and goes to `target`, or on if it holds none.
    Fill {
        children: OperandId,
        target: Address,
    },
    Return,
    /// Keeps what follows from the sink, until a `CheckUrl` or a `Capture`.
    Hold,
    CheckUrl {
        check: UrlCheck,
    },
    /// Takes the held output back, as a string.
    Capture {
        to: Register,
    },
    /// Runs the content that follows in a fiber of its own. An address of zero means none.
    Boundary {
        fallback: Address,
        catch: Address,
        target: Address,
    },
    /// Ends a boundary's content or its catch.
    EndContent,
    /// Ends a fallback, and goes to `target`.
    EndFallback {
        target: Address,
    },
    /// Takes the held output back, and writes it as a JSON string.
    Quote,
    /// Adds a component to the inventory, or goes to `target` if it is there already.
    Once {
        component: u32,
        target: Address,
    },
    /// Writes the inventory.
    Inventory,
    /// Writes the browser's state. Unless it `waits`, what the output never reached is left out.
    BrowserState {
        waits: bool,
    },
    /// Keeps what the entry gives a component, and writes the number of that use.
    Give {
        gifts: u32,
    },
    /// Jumps to `target` if no `Give` has run.
    HasGiven {
        target: Address,
    },
    /// Writes, as JSON, the values that every `Give` has kept.
    BrowserGiven,
    /// Writes the `nonce` attribute, if the render has one.
    Nonce,
    /// Waits for every boundary that is behind its fallback.
    Settle,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Test {
    Truthy,
    Falsy,
    /// An object or an array, with no `toJSON` that makes it anything else.
    Structured,
}

/// Where reading an operand starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Base {
    Register(Register),
    Constant(u32),
    /// A fact about the loop whose item is in this register.
    Fact(Register, Fact),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    /// The shape of the record.
    pub(crate) owner: ShapeId,
    /// Words from the start of the record.
    pub(crate) offset: u32,
    /// Strings have this one member too.
    pub(crate) is_length: bool,
}

/// A way to read a value.
#[derive(Debug)]
pub(crate) struct Operand {
    pub(crate) base: Base,
    pub(crate) path: Box<[Step]>,
    /// If the value after this many steps is missing, the next operand is read instead.
    pub(crate) falls_back_after: Option<usize>,
    /// The shape of the value, if it can be a record.
    pub(crate) shape: Option<ShapeId>,
}

/// A use of an include or a component that is not written in place.
#[derive(Debug)]
pub(crate) struct Call {
    pub(crate) start: Address,
    pub(crate) locals: usize,
    pub(crate) arguments: Vec<CallArgument>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum CallArgument {
    /// A value, and the `Yield` of it for when it cannot be read at once.
    Value(OperandId, Address),
    Children(Address),
    Nothing,
}

#[derive(Debug, serde::Serialize)]
pub(crate) struct HelperCall {
    pub(crate) helper: u32,
    #[serde(skip)]
    pub(crate) arguments: Vec<OperandId>,
    /// The names of the last arguments, which the helper gets together as one object.
    pub(crate) names: Vec<String>,
    pub(crate) result: ShapeId,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Site {
    pub(crate) template: u32,
    pub(crate) line: u32,
    pub(crate) column: u32,
    pub(crate) expression: Option<u32>,
    pub(crate) host: Host,
}

impl Call {
    /// Where each block of children that this call passes starts.
    pub(crate) fn children(&self) -> impl Iterator<Item = Address> {
        self.arguments.iter().filter_map(|argument| match *argument {
            CallArgument::Children(start) => Some(start),
            CallArgument::Value(..) | CallArgument::Nothing => None,
        })
    }
}

impl Op {
    /// The register that this instruction sets.
    pub(crate) fn register_set(self) -> Option<Register> {
        match self {
            Op::Move { to, .. }
            | Op::Not { to, .. }
            | Op::Binary { to, .. }
            | Op::Builtin { to, .. }
            | Op::Helper { to, .. }
            | Op::Lazy { to, .. }
            | Op::Capture { to }
            | Op::Loop { item: to, .. } => Some(to),
            _ => None,
        }
    }

    /// The later address that this instruction may go to.
    pub(crate) fn target(mut self) -> Option<Address> {
        self.target_mut().copied()
    }

    /// The address that is filled in once the code after this instruction is known.
    pub(super) fn target_mut(&mut self) -> Option<&mut Address> {
        match self {
            Op::Jump { target }
            | Op::JumpIf { target, .. }
            | Op::Loop { target, .. }
            | Op::NextRow { target, .. }
            | Op::Lazy { target, .. }
            | Op::Compare { target, .. }
            | Op::Fill { target, .. }
            | Op::HasGiven { target }
            | Op::Once { target, .. }
            | Op::Boundary { target, .. }
            | Op::EndFallback { target } => Some(target),
            _ => None,
        }
    }
}

impl Program {
    /// The state plan and the helper calls, as the JSON that `js/pack/plan.ts` reads.
    pub fn plan_json(&self) -> String {
        let (shapes, calls) = (&self.plan.shapes, &self.helper_calls);
        let (sends_state, has_calls) = (self.sends_state, !self.calls.is_empty());
        serde_json::json!({ "shapes": shapes, "calls": calls, "sendsState": sends_state, "hasCalls": has_calls })
            .to_string()
    }

    /// Whether a tracer's reads of the state are repeated: for the browser, or by a template that is called.
    pub(crate) fn rereads_state(&self) -> bool {
        self.sends_state || !self.calls.is_empty()
    }

    pub(crate) fn flow(&self) -> &Flow {
        self.flow.get_or_init(|| Flow::of(self))
    }

    /// The values of the route parameters and query keys that it reads, for a request's path.
    pub fn request_values(&self, path: &str) -> Vec<Option<String>> {
        let matched = self.routes.matching(path);
        self.request.iter().map(|request| matched.value(&request.name).map(str::to_owned)).collect()
    }

    /// Checks state that is JSON as a render would, and gives its text.
    pub fn state_text(&self, json: Vec<u8>) -> crate::Result<String> {
        let text = json::decode_state(json)?;
        json::pack_state_text(text.clone(), &self.plan).map(|_| text)
    }

    /// Whether it reads route parameters or query keys, and so needs the request's path.
    pub fn reads_request(&self) -> bool {
        !self.request.is_empty()
    }

    /// How many bytes of static text the program has.
    pub fn static_bytes(&self) -> usize {
        self.text.len() - TEXT_BLOCK
    }

    /// Whether there is a catch at this address that reads no value, and so cannot fail itself.
    pub(crate) fn is_certain_catch(&self, catch: Address) -> bool {
        let may_fail = |op: &&Op| !matches!(op, Op::Text { .. } | Op::Nonce | Op::Once { .. });
        catch != 0 && matches!(self.ops[catch as usize..].iter().find(may_fail), Some(Op::EndContent))
    }

    /// Where in the templates an instruction is, and its expression.
    pub fn place(&self, address: Address) -> Option<(Location, String)> {
        ((address as usize) < self.sites.len()).then(|| (self.location(address), self.expression(address)))
    }

    pub(crate) fn location(&self, address: Address) -> Location {
        let Site { template, line, column, .. } = self.sites[address as usize];
        let file = self.app.templates[template as usize].file.clone();
        Location { file, line: line.max(1), column: column.max(1) }
    }

    /// The expression that an instruction belongs to, as source text.
    pub(crate) fn expression(&self, address: Address) -> String {
        let site = self.sites[address as usize];
        let template = &self.app.templates[site.template as usize];
        site.expression.map(|index| print::expression(template, index)).unwrap_or_default()
    }
}
