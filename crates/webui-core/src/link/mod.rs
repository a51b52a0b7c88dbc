//! Stage 3: turns one entry of a protocol into a program and a state plan.

mod arguments;
pub(crate) mod boundary_names;
mod code;
mod components;
mod document;
mod expressions;
mod functions;
mod hydration;
mod nodes;
mod output;
pub(crate) mod page;
mod paths;
pub(crate) mod program;
mod routes;
pub(crate) mod scripts;
mod shapes;
mod slots;
pub(crate) mod styles;
mod trail;
mod values;

use std::collections::HashSet;
use std::rc::Rc;
use std::sync::Arc;

use indexmap::IndexSet;
pub use program::Program;

use crate::pack::json;
use crate::pack::plan::ShapeId;
use crate::plugin::ComponentSource;
use crate::resolve::{Resolver, Scope};
use crate::tree::{App, Host, Template};
use crate::value::Value;
use crate::{Code, Error, Result, limits};
use code::Assembly;
use functions::{CallSite, Function, FunctionKey};
use hydration::markers::Numbering;
use page::Page;
use program::{Address, Gift, HelperCall, Op, Operand, Register, RequestValue, TEXT_BLOCK, flat, quick};
use shapes::Shapes;
use slots::Children;
use styles::DocumentHead;
use trail::Trail;
pub(crate) use trail::fragments_of;
use values::{Alternative, Constant, ValueRef};

/// Work is counted in nodes, steps of paths, and runs of this many bytes of text.
const TEXT_PER_WORK: usize = 32;
/// The work that linking may take is a base, plus a multiple of the app's size. Past the first pair,
/// templates are called instead of written in place. Past the second, linking fails.
const INLINE_BUDGET: (usize, usize) = (100_000, 8);
const CALL_BUDGET: (usize, usize) = (2_000_000, 64);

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
    /// The way to a fragment or a level. Nothing is written.
    Seek,
}

/// Where the linker is.
#[derive(Clone)]
struct LinkPoint<'a> {
    template: u32,
    scope: Scope<'a, ValueRef>,
    /// What fills the template's slots.
    children: Option<Rc<Children<'a>>>,
    /// What surrounds the template.
    host: Host,
    mode: Mode,
    /// Among a caller's direct children, the slot that is being filled.
    slot: Option<&'a str>,
    /// How many routes are around it.
    level: usize,
    /// The component whose template this is, or is included in.
    owner: Option<u32>,
    /// Whether a plugin's markers could stand here.
    is_marked: bool,
}

impl<'a> LinkPoint<'a> {
    fn at_start(template: u32, scope: Scope<'a, ValueRef>) -> Self {
        let (host, mode) = (Host::Html, Mode::Write);
        Self { template, scope, children: None, host, mode, slot: None, level: 0, owner: None, is_marked: true }
    }

    fn unfiltered(&self) -> Self {
        Self { slot: None, ..self.clone() }
    }
}

/// The function being linked, and its first free register.
#[derive(Clone, Copy)]
struct CallFrame {
    function: usize,
    next: Register,
}

struct Linker<'a> {
    app: &'a App,
    page: &'a Page<'a>,
    resolver: &'a Resolver<'a>,
    head: &'a DocumentHead,
    client_templates: &'a [String],
    request_names: &'a [&'a str],
    numbering: Numbering,
    /// Each `Loop` instruction, with the shape of its list.
    loops: Vec<(Address, ShapeId)>,
    trail: Trail,
    has_fallbacks: bool,
    code: Assembly,
    shapes: Shapes,
    operands: Vec<Alternative>,
    constants: Vec<Constant>,
    helper_calls: Vec<HelperCall>,
    gifts: Vec<Vec<Gift>>,
    frame: CallFrame,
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

pub(crate) fn link(page: &Page<'_>) -> Result<Program> {
    let (trail, head, request_names) = (Trail::of(page)?, DocumentHead::of(page), page.request_names());
    let mut client_templates = Vec::new();
    if let Some(plugin) = page.plugin.filter(|plugin| plugin.templates().is_some() && page.is_whole()) {
        for index in page.reachable() {
            client_templates.push(plugin.client_template(ComponentSource { app: page.app, index })?);
        }
    }
    let resolver = Resolver::new(page.app);
    let size = prost::Message::encoded_len(&**page.app) / 8;
    for (may_inline, (base, factor)) in [(true, INLINE_BUDGET), (false, CALL_BUDGET)] {
        let mut linker = Linker {
            trail: trail.clone(),
            may_inline,
            budget: base + size * factor,
            ..Linker::new(page, &resolver, &head, &client_templates, &request_names)
        };
        linker.entry();
        if !linker.is_exhausted() {
            return linker.finish();
        }
    }
    Err(Error::new(
        Code::LimitExceeded,
        "linking this entry takes more than the limit of 64 times its size",
        "nest fewer includes that each read many names, or pass those names in one object",
    ))
}

impl<'a> Linker<'a> {
    fn new(
        page: &'a Page<'a>,
        resolver: &'a Resolver<'a>,
        head: &'a DocumentHead,
        client_templates: &'a [String],
        request_names: &'a [&'a str],
    ) -> Self {
        let app = &**page.app;
        Self {
            app,
            page,
            resolver,
            head,
            client_templates,
            request_names,
            numbering: Numbering::default(),
            loops: Vec::new(),
            trail: Trail::default(),
            has_fallbacks: app.has_fallbacks(),
            code: Assembly::default(),
            shapes: Shapes::default(),
            operands: Vec::new(),
            constants: Vec::new(),
            helper_calls: Vec::new(),
            gifts: Vec::new(),
            frame: CallFrame { function: 0, next: 0 },
            functions: vec![Function::default()],
            function_keys: IndexSet::new(),
            call_sites: Vec::new(),
            may_inline: true,
            inlining: Vec::new(),
            depth: 0,
            work: 0,
            budget: 0,
        }
    }

    fn template(&self, point: &LinkPoint<'a>) -> &'a Template {
        &self.app.templates[point.template as usize]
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

    fn finish(mut self) -> Result<Program> {
        let calls = self.finish_calls();
        let operand = |alternative: &Alternative| Operand {
            base: alternative.base,
            path: alternative.path.iter().map(|access| self.shapes.step(access)).collect(),
            falls_back_after: alternative.falls_back_after,
        };
        let operands: Vec<Operand> = self.operands.iter().map(operand).collect();
        let (plan, shape_indexes) = self.shapes.finish()?;
        for call in &mut self.helper_calls {
            call.result = shape_indexes[call.result as usize];
        }
        let kept: HashSet<ShapeId> = plan.sent.iter().filter(|it| it.rows.is_some()).map(|it| it.shape).collect();
        for (address, list) in self.loops {
            if let Op::Loop { keeps, .. } = &mut self.code.ops[address as usize] {
                *keeps = kept.contains(&shape_indexes[list as usize]);
            }
        }
        // Query keys are for components, so they go to the browser only along with those.
        let request_value = |name: &&str| RequestValue {
            name: (*name).to_owned(),
            is_sent: self.page.templates_kind().is_some() || self.page.is_parameter(name),
        };
        let constant = |constant| match constant {
            Constant::Value(value) => Ok(value),
            Constant::Json(text, shape) => {
                json::pack(text, shape_indexes[shape as usize], &plan).map(|tape| Value::Slot(tape, 0))
            }
        };
        let constants: Vec<Value> = self.constants.into_iter().map(constant).collect::<Result<_>>()?;
        self.code.text.extend([0; TEXT_BLOCK]);
        let integer = |index: u32| match constants[index as usize] {
            Value::Number(number) if f64::from(number as i32) == number => Some(number as i32),
            _ => None,
        };
        let flat_loops = flat::find(&self.code.ops, &operands);
        let tables =
            quick::Tables { ops: &self.code.ops, operands: &operands, flat_loops: &flat_loops, integer: &integer };
        Ok(Program {
            quick: tables.quicken(),
            flat_loops,
            app: Arc::clone(self.page.app),
            routes: Arc::clone(self.page.routes),
            request: self.request_names.iter().map(request_value).collect(),
            ops: self.code.ops,
            sites: self.code.sites,
            text: self.code.text,
            operands,
            constants,
            calls,
            helper_calls: self.helper_calls,
            gifts: self.gifts,
            locals: self.functions[0].locals,
            plan,
        })
    }
}
