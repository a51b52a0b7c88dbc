//! Stage 3: turns one entry of a protocol into a program and a state plan.

mod arguments;
pub(crate) mod boundary_names;
mod code;
mod components;
mod expressions;
mod functions;
mod graph;
mod nodes;
mod output;
mod place;
pub(crate) mod program;
mod scope;
mod shapes;
mod slots;
mod styles;
mod trail;

use std::collections::HashMap;
use std::sync::Arc;

use indexmap::IndexSet;
pub use program::Program;

use crate::engine::value::Value;
use crate::pack::json;
use crate::protocol::tree::{App, Host, Kind, Template};
use crate::{Code, Error, Result, limits};
use arguments::Mentions;
use code::Assembly;
use functions::{CallSite, Function, FunctionKey};
use place::{Candidate, Constant, Place};
use program::{HelperCall, Op, Operand, Register, TEXT_BLOCK};
use scope::{Layer, Scope};
use shapes::Shapes;
use styles::Styles;
use trail::Trail;

/// Work is counted in nodes, steps of paths, and runs of this many bytes of text.
const TEXT_PER_WORK: usize = 32;
/// The work that linking may take is a base, plus a multiple of the app's size. Past the first pair,
/// templates are called instead of written in place. Past the second, linking fails.
const INLINE_BUDGET: (usize, usize) = (100_000, 8);
const CALL_BUDGET: (usize, usize) = (2_000_000, 64);

/// What to link.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Target {
    pub(crate) entry: u32,
    pub(crate) fragment: Option<String>,
    /// Without a nonce, the elements that would carry it are plain text.
    pub(crate) has_nonce: bool,
}

/// What the nodes being linked are for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Mode {
    Write,
    /// The attributes of a component, where objects are not written.
    HostAttributes,
    /// The attributes of a shadow root, where listeners are not written.
    RootAttributes,
    /// A string for a component to read, so with entities decoded and nothing escaped.
    Capture,
    /// The way to a fragment. Nothing is written.
    Seek,
}

/// Where the linker is.
#[derive(Clone)]
struct Cursor<'a> {
    template: u32,
    scope: Scope<'a>,
    /// What surrounds the template.
    host: Host,
    mode: Mode,
    /// Among a caller's direct children, the slot that is being filled.
    slot: Option<&'a str>,
}

impl Cursor<'_> {
    fn unfiltered(&self) -> Self {
        Self { slot: None, ..self.clone() }
    }
}

/// The function being linked, and its first free register.
#[derive(Clone, Copy)]
struct Frame {
    function: usize,
    next: Register,
}

struct Linker<'a> {
    app: &'a App,
    target: &'a Target,
    styles: &'a Styles,
    trail: Trail,
    has_fallbacks: bool,
    code: Assembly,
    shapes: Shapes,
    operands: Vec<Candidate>,
    constants: Vec<Constant>,
    helper_calls: Vec<HelperCall>,
    mentions: HashMap<u32, Mentions>,
    frame: Frame,
    functions: Vec<Function<'a>>,
    function_keys: IndexSet<FunctionKey>,
    call_sites: Vec<CallSite<'a>>,
    may_inline: bool,
    /// The templates that are being written in place.
    inlining: Vec<u32>,
    depth: usize,
    work: usize,
    budget: usize,
}

pub(crate) fn link(app: &Arc<App>, target: &Target) -> Result<Program> {
    let trail = target.fragment.as_deref().map(|name| Trail::to(name, app, target.entry)).transpose()?;
    let styles = Styles::of(app, target.entry);
    let size = prost::Message::encoded_len(&**app) / 8;
    for (may_inline, (base, factor)) in [(true, INLINE_BUDGET), (false, CALL_BUDGET)] {
        let mut linker = Linker::new(app, target, &styles, may_inline, base + size * factor);
        linker.entry(target.entry, trail.clone());
        if !linker.is_exhausted() {
            return linker.finish(app);
        }
    }
    Err(Error::new(
        Code::LimitExceeded,
        "linking this entry takes more than the limit of 64 times its size",
        "nest fewer includes that each read many names, or pass those names in one object",
    ))
}

impl<'a> Linker<'a> {
    fn new(app: &'a App, target: &'a Target, styles: &'a Styles, may_inline: bool, budget: usize) -> Self {
        let mut kinds = app.templates.iter().flat_map(Template::all_nodes);
        Self {
            app,
            target,
            styles,
            trail: Trail::default(),
            has_fallbacks: kinds.any(|kind| matches!(kind, Kind::Boundary(it) if it.fallback.is_some())),
            code: Assembly::default(),
            shapes: Shapes::default(),
            operands: Vec::new(),
            constants: Vec::new(),
            helper_calls: Vec::new(),
            mentions: HashMap::new(),
            frame: Frame { function: 0, next: 0 },
            functions: vec![Function::default()],
            function_keys: IndexSet::new(),
            call_sites: Vec::new(),
            may_inline,
            inlining: Vec::new(),
            depth: 0,
            work: 0,
            budget,
        }
    }

    fn entry(&mut self, template: u32, trail: Option<Trail>) {
        let mode = if trail.is_some() { Mode::Seek } else { Mode::Write };
        self.trail = trail.unwrap_or_default();
        let state = Place::register(self.register(), vec![self.shapes.add()]);
        let cursor = Cursor { template, scope: Scope::new(Layer::State(state)), host: Host::Html, mode, slot: None };
        self.add(self.styles.first(), &cursor);
        self.block(self.template(&cursor).content(), &cursor);
        self.code.site.host = Host::Html;
        if self.has_fallbacks {
            self.code.emit(Op::Settle);
        }
        self.code.emit(Op::End);
        self.link_functions();
    }

    fn template(&self, cursor: &Cursor<'a>) -> &'a Template {
        &self.app.templates[cursor.template as usize]
    }

    /// A register that stays reserved until the current node ends.
    fn register(&mut self) -> Register {
        self.frame.next += 1;
        let locals = &mut self.functions[self.frame.function].locals;
        *locals = (*locals).max(self.frame.next as usize);
        self.frame.next - 1
    }

    fn spend_on_text(&mut self, text: &str) {
        self.work += text.len() / TEXT_PER_WORK;
    }

    /// Once true it stays true, and linking winds down with a result that is thrown away.
    fn is_exhausted(&mut self) -> bool {
        if self.depth > limits::BLOCK_DEPTH || self.inlining.len() > limits::DEPTH {
            self.budget = 0;
        }
        self.work > self.budget
    }

    fn finish(mut self, app: &Arc<App>) -> Result<Program> {
        let calls = self.finish_calls();
        let operand = |candidate: &Candidate| Operand {
            base: candidate.base,
            path: candidate.path.iter().map(|access| self.shapes.step(access)).collect(),
            falls_back_after: candidate.falls_back_after,
        };
        let operands = self.operands.iter().map(operand).collect();
        let (plan, shape_indexes) = self.shapes.finish();
        for call in &mut self.helper_calls {
            call.result = shape_indexes[call.result as usize];
        }
        let constant = |constant| match constant {
            Constant::Value(value) => Ok(value),
            Constant::Json(text, shape) => {
                json::pack(text, shape_indexes[shape as usize], &plan).map(|tape| Value::Slot(tape, 0))
            }
        };
        let constants = self.constants.into_iter().map(constant).collect::<Result<_>>()?;
        self.code.text.extend([0; TEXT_BLOCK]);
        Ok(Program {
            app: Arc::clone(app),
            ops: self.code.ops,
            sites: self.code.sites,
            text: self.code.text,
            operands,
            constants,
            calls,
            helper_calls: self.helper_calls,
            locals: self.functions[0].locals,
            plan,
        })
    }
}
