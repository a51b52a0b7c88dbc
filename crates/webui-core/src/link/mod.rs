//! Stage 3: turns one entry of a protocol into a program and a state plan.

mod arguments;
pub(crate) mod boundary_names;
mod budget;
mod calls;
mod code;
mod components;
mod document;
mod expressions;
mod finish;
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

use std::rc::Rc;

pub use program::Program;

use crate::resolve::{Resolver, Scope};
use crate::tree::{App, Host, Template};
use crate::{Code, Error, Result};
use budget::Budget;
use code::Assembly;
use document::Additions;
use functions::Functions;
use hydration::markers::Markers;
use page::Page;
use program::Register;
use slots::Children;
use trail::Trail;
pub(crate) use trail::fragments_of;
use values::{ValueRef, ValueTable};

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
    /// The nodes on the way to a fragment or a level, of which nothing is written.
    Seek,
}

/// Where the linker is in the tree, and what surrounds the nodes there.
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
    /// How many routes are around this point.
    level: usize,
    /// The component whose template holds this point, directly or through includes.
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

/// Walks the tree, in one file for each family of nodes. What the walk collects is in the parts that it holds.
struct Linker<'a> {
    app: &'a App,
    page: &'a Page<'a>,
    resolver: &'a Resolver<'a>,
    additions: &'a Additions,
    request_names: &'a [&'a str],
    trail: Trail,
    budget: Budget,
    code: Assembly,
    values: ValueTable,
    functions: Functions<'a>,
    markers: Markers<'a>,
}

pub(crate) fn link(page: &Page<'_>) -> Result<Program> {
    let (trail, additions) = (Trail::of(page)?, Additions::of(page)?);
    let (resolver, request_names) = (Resolver::new(page.app), page.request_names());
    for budget in Budget::attempts(page.app) {
        let mut linker = Linker {
            app: page.app,
            page,
            resolver: &resolver,
            additions: &additions,
            request_names: &request_names,
            trail: trail.clone(),
            budget,
            code: Assembly::default(),
            values: ValueTable::default(),
            functions: Functions::new(),
            markers: Markers::new(page.plugin),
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
    fn template(&self, point: &LinkPoint<'a>) -> &'a Template {
        &self.app.templates[point.template as usize]
    }

    /// Reserves a register for a new value.
    fn register(&mut self) -> Register {
        let register = self.functions.register();
        self.code.reservations.push((self.code.ops.len() as u32, register));
        register
    }

    /// Once this is true, the walk winds down, and what it has collected is thrown away.
    fn is_exhausted(&mut self) -> bool {
        self.budget.is_exhausted(self.values.work())
    }
}
