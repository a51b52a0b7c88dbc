//! The way from an entry to the one boundary that a fragment renders.

use std::collections::{HashMap, HashSet};

use super::boundary_names::{entered_blocks, fragments, name_of};
use super::graph::callees_first;
use crate::protocol::tree::{App, Branch, Kind};
use crate::{Code, Error, Result, suggest};

#[derive(Clone, Default)]
pub(super) struct Trail {
    name: String,
    /// The templates that hold the boundary, or use one that does.
    templates: HashSet<u32>,
    blocks: HashMap<(u32, u32), bool>,
}

impl Trail {
    pub(super) fn to(name: &str, app: &App, entry: u32) -> Result<Self> {
        let known = fragments(app, entry);
        if !known.contains(&name) {
            let otherwise = "write <boundary name=\"…\"> around that part, outside any loop";
            let message = format!("the entry has no fragment `{name}`");
            return Err(Error::new(Code::UnknownFragment, message, suggest::hint(name, known, otherwise)));
        }
        let mut trail = Self { name: name.to_owned(), ..Self::default() };
        for template in callees_first(app, &[entry]) {
            if app.templates[template as usize].all_nodes().any(|kind| trail.holds_it(app, kind)) {
                trail.templates.insert(template);
            }
        }
        Ok(trail)
    }

    pub(super) fn name(&self) -> &str {
        &self.name
    }

    fn holds_it(&self, app: &App, kind: &Kind) -> bool {
        name_of(kind) == Some(&self.name) || app.callee(kind).is_some_and(|it| self.templates.contains(&it))
    }

    /// Whether the boundary may be at or under a node. A slot may be filled with it.
    pub(super) fn leads_on(&mut self, app: &App, template: u32, kind: &Kind) -> bool {
        matches!(kind, Kind::Slot(_))
            || self.holds_it(app, kind)
            || entered_blocks(kind).into_iter().any(|block| self.passes_through(app, template, block))
    }

    /// How many of a chain's branches must be tested to reach the last that may hold the boundary.
    pub(super) fn branches_needed(&mut self, app: &App, template: u32, branches: &[Branch]) -> usize {
        let last = branches.iter().rposition(|branch| self.passes_through(app, template, branch.body));
        last.map_or(0, |last| last + 1)
    }

    fn passes_through(&mut self, app: &App, template: u32, block: u32) -> bool {
        if let Some(&known) = self.blocks.get(&(template, block)) {
            return known;
        }
        let mut kinds = app.templates[template as usize].nodes(block).iter().filter_map(|it| it.kind.as_ref());
        let passes = kinds.any(|kind| self.leads_on(app, template, kind));
        self.blocks.insert((template, block), passes);
        passes
    }
}
