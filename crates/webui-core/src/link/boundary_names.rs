//! Which named boundaries a page reaches outside loops. Those are its fragments.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use crate::route::{Declared, RouteTable};
use crate::tree::graph::callees_first;
use crate::tree::{App, Kind, Node};
use crate::{Code, Diagnostic};

#[derive(Clone, Copy)]
struct Reach<'a> {
    template: u32,
    node: &'a Node,
    is_repeated: bool,
}

type Names<'a> = BTreeMap<&'a str, Reach<'a>>;

/// The names that each template reaches.
struct Census<'a> {
    app: &'a App,
    templates: HashMap<u32, Names<'a>>,
}

impl<'a> Census<'a> {
    fn take(app: &'a App, entries: &[u32]) -> Self {
        let mut census = Self { app, templates: HashMap::new() };
        for template in callees_first(app, entries) {
            let names = census.block(template, app.templates[template as usize].content());
            census.templates.insert(template, names);
        }
        census
    }

    fn block(&self, template: u32, block: u32) -> Names<'a> {
        let mut names = Names::new();
        for node in self.app.templates[template as usize].nodes(block) {
            let Some(kind) = &node.kind else { continue };
            let mut alternatives = Names::new();
            for block in entered_blocks(kind) {
                for (name, reach) in self.block(template, block) {
                    if !alternatives.get(name).is_some_and(|earlier| earlier.is_repeated) {
                        alternatives.insert(name, reach);
                    }
                }
            }
            let own = name_of(kind).map(|name| (name, Reach { template, node, is_repeated: false }));
            let callee = self.app.callee(kind).and_then(|callee| self.templates.get(&callee));
            let called = callee.into_iter().flatten().map(|(name, reach)| (*name, *reach));
            for (name, reach) in own.into_iter().chain(called).chain(alternatives) {
                let is_repeated = reach.is_repeated || names.contains_key(name);
                names.insert(name, Reach { is_repeated, ..reach });
            }
        }
        names
    }
}

pub(super) fn name_of(kind: &Kind) -> Option<&str> {
    if let Kind::Boundary(boundary) = kind { boundary.name.as_deref() } else { None }
}

/// The blocks of a node in which a fragment may stand. A page takes at most one of them.
pub(super) fn entered_blocks(kind: &Kind) -> Vec<u32> {
    match kind {
        Kind::Loop(repeat) => repeat.otherwise.iter().map(|branch| branch.body).collect(),
        Kind::Boundary(boundary) => vec![boundary.content],
        Kind::Include(include) => vec![include.children],
        Kind::Instance(instance) => vec![instance.children],
        Kind::Tag(_) | Kind::Attribute(_) => Vec::new(),
        Kind::Text(_) | Kind::Binding(_) | Kind::Condition(_) | Kind::With(_) | Kind::Slot(_) => kind.blocks(),
        Kind::Slotted(_) | Kind::Landmark(_) | Kind::Route(_) | Kind::Outlet(_) => kind.blocks(),
    }
}

/// The fragments of some templates.
pub(super) fn fragments<'a>(app: &'a App, templates: &[u32]) -> BTreeSet<&'a str> {
    let census = Census::take(app, templates);
    templates.iter().filter_map(|template| census.templates.get(template)).flat_map(Names::keys).copied().collect()
}

/// Reports each name that one page reaches twice. `tables` has the routes of each entry.
pub(crate) fn check(app: &App, tables: &[RouteTable]) -> Vec<Diagnostic> {
    let template_of = |route: &Declared| app.components[route.route.component as usize].template;
    let routed = tables.iter().flat_map(|table| &table.declared).map(template_of);
    let census = Census::take(app, &app.entries.iter().copied().chain(routed).collect::<Vec<_>>());
    let mut problems = Vec::new();
    let mut check_last = |templates: Vec<u32>| {
        let mut levels = templates.iter().rev().filter_map(|template| census.templates.get(template));
        for (name, Reach { template, node, is_repeated }) in levels.next().into_iter().flatten() {
            if *is_repeated || levels.clone().any(|outer| outer.contains_key(name)) {
                let message = format!("one page reaches the boundary name `{name}` twice");
                let help = "give each boundary its own name, or none if it is not used as a fragment";
                let location = app.templates[*template as usize].location(node);
                problems.push(Diagnostic::new(Code::InvalidDirective, message, help).at(location));
            }
        }
    };
    for (&entry, table) in app.entries.iter().zip(tables) {
        for leaf in std::iter::once(None).chain((0..table.declared.len() as u32).map(Some)) {
            let chain = table.chain_to(leaf).into_iter().map(|id| template_of(table.get(id)));
            check_last(std::iter::once(entry).chain(chain).collect());
        }
    }
    problems
}
