//! The values that templates read, as a tree from the state, with links where they recurse.

use std::collections::BTreeMap;

use serde::Serialize;

/// A name may stand for several values. Past this many, the rest are not followed.
const MOST_SOURCES: usize = 32;

pub(super) type Id = usize;

/// The state itself.
pub(super) const STATE: Id = 0;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Need {
    #[default]
    Never,
    /// Under a condition on something else.
    Sometimes,
    Always,
}

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Value {
    need: Need,
    fields: BTreeMap<String, Id>,
    rows: Option<Id>,
    /// Whether it is written, or given to a helper.
    is_whole: bool,
    /// Whether recursion goes on through its rows, and so ends where it is missing.
    is_recursive: bool,
    /// The parameters of recursive templates that it is passed to.
    passed_to: Vec<Id>,
    #[serde(skip)]
    parent: Option<Id>,
    /// How many of the enclosing conditions test it, or something in it.
    #[serde(skip)]
    guards: usize,
}

/// A value that an expression may give.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Source {
    id: Id,
    /// How many values a use of it needs: itself, its parent, and so on.
    steps: usize,
    /// The most that a use can need.
    most: Need,
}

/// The values that an expression may give. Empty for a value that is not from the state.
#[derive(Clone, Default)]
pub(super) struct Sources(Vec<Source>);

impl Sources {
    pub(super) fn of(id: Id) -> Self {
        Self(vec![Source { id, steps: 0, most: Need::Always }])
    }

    pub(super) fn or(mut self, other: Self) -> Self {
        for source in other.0 {
            if self.0.len() < MOST_SOURCES && !self.0.contains(&source) {
                self.0.push(source);
            }
        }
        self
    }

    /// Makes the value optional. Where the value is present, the fields that are read from it are still needed.
    pub(super) fn optional(self) -> Self {
        Self(self.0.into_iter().map(|source| Source { steps: 0, ..source }).collect())
    }

    pub(super) fn at_most(self, need: Need) -> Self {
        Self(self.0.into_iter().map(|source| Source { most: source.most.min(need), ..source }).collect())
    }
}

pub(super) struct Values(pub(super) Vec<Value>);

impl Values {
    pub(super) fn new() -> Self {
        Self(vec![Value::default()])
    }

    pub(super) fn add(&mut self, parent: Option<Id>) -> Id {
        self.0.push(Value { parent, ..Value::default() });
        self.0.len() - 1
    }

    pub(super) fn field(&mut self, sources: &Sources, name: &str) -> Sources {
        self.inside(sources, Some(name))
    }

    pub(super) fn rows(&mut self, sources: &Sources) -> Sources {
        self.inside(sources, None).optional()
    }

    fn inside(&mut self, sources: &Sources, name: Option<&str>) -> Sources {
        let step = |source: &Source| {
            let outer = &self.0[source.id];
            let known = name.map_or(outer.rows, |name| outer.fields.get(name).copied());
            let id = known.unwrap_or_else(|| self.add(Some(source.id)));
            match name {
                Some(name) => _ = self.0[source.id].fields.insert(name.to_owned(), id),
                None => self.0[source.id].rows = Some(id),
            }
            Source { id, steps: source.steps + 1, most: source.most }
        };
        Sources(sources.0.iter().map(step).collect())
    }

    /// A value, its parent, and so on up to the state.
    fn lineage(&self, id: Id) -> impl Iterator<Item = Id> {
        std::iter::successors(Some(id), |&id| self.0[id].parent)
    }

    /// Stops requiring the values that the enclosing conditions have tested.
    pub(super) fn unguarded(&self, sources: &Sources) -> Sources {
        let steps = |it: &Source| self.lineage(it.id).take(it.steps).take_while(|&id| self.0[id].guards == 0).count();
        Sources(sources.0.iter().map(|source| Source { steps: steps(source), ..*source }).collect())
    }

    pub(super) fn require(&mut self, sources: &Sources, need: Need) {
        for source in self.unguarded(sources).0 {
            for id in self.lineage(source.id).take(source.steps).collect::<Vec<_>>() {
                self.0[id].need = self.0[id].need.max(need.min(source.most));
            }
        }
    }

    pub(super) fn require_whole(&mut self, sources: &Sources, need: Need) {
        self.require(sources, need);
        sources.0.iter().for_each(|source| self.0[source.id].is_whole = true);
    }

    /// Notes that a condition tests these sources. Pass the result to `release` where the condition ends.
    pub(super) fn guard(&mut self, sources: &Sources) -> Vec<Id> {
        let guarded: Vec<Id> = sources.0.iter().flat_map(|source| self.lineage(source.id)).collect();
        guarded.iter().for_each(|&id| self.0[id].guards += 1);
        guarded
    }

    pub(super) fn release(&mut self, guarded: Vec<Id>) {
        guarded.into_iter().for_each(|id| self.0[id].guards -= 1);
    }

    pub(super) fn pass(&mut self, sources: &Sources, parameter: Id) {
        for &Source { id, .. } in sources.0.iter().filter(|source| source.most > Need::Never && source.id != STATE) {
            if !self.0[id].passed_to.contains(&parameter) {
                self.0[id].passed_to.push(parameter);
            }
            if let Some(list) = self.0[id].parent.filter(|&parent| self.0[parent].rows == Some(id)) {
                self.0[list].is_recursive = true;
            }
        }
    }
}
