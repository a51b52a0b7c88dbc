//! Collects what a program reads into the state plan.
//!
//! An instruction finds a member at a fixed slot, so all values that can reach it need one layout.
//! Their shapes are therefore merged. That may pack a field that only some of them need, but it
//! keeps the plan no larger than the program.

use indexmap::IndexMap;

use super::hydration::reads::{self, Reads};
use super::program::Step;
use crate::Result;
use crate::pack::plan::{Member, Plan, Shape, ShapeId};
use crate::pack::tape::SLOT;

/// A member of a shape, before slots are assigned.
#[derive(Clone, Debug)]
pub(super) struct Access {
    pub(super) owner: ShapeId,
    pub(super) name: String,
}

#[derive(Default)]
pub(super) struct Draft {
    members: IndexMap<String, ShapeId>,
    rows: Option<ShapeId>,
    pub(super) row_weight: usize,
    pub(super) plain: bool,
    pub(super) whole: bool,
}

/// A union-find forest of shapes.
#[derive(Default)]
pub(super) struct Shapes {
    parents: Vec<ShapeId>,
    drafts: Vec<Draft>,
    /// These are never merged.
    pub(super) reads: Vec<Reads>,
    /// The shape of each value that is sent besides the state.
    pub(super) roots: Vec<ShapeId>,
}

impl Shapes {
    pub(super) fn add(&mut self) -> ShapeId {
        let shape = self.parents.len() as ShapeId;
        self.parents.push(shape);
        self.drafts.push(Draft::default());
        self.reads.push(Reads::default());
        shape
    }

    fn find(&mut self, mut shape: ShapeId) -> ShapeId {
        while self.parents[shape as usize] != shape {
            let grandparent = self.parents[self.parents[shape as usize] as usize];
            self.parents[shape as usize] = grandparent;
            shape = grandparent;
        }
        shape
    }

    pub(super) fn get(&mut self, shape: ShapeId) -> &mut Draft {
        let shape = self.find(shape);
        &mut self.drafts[shape as usize]
    }

    pub(super) fn member(&mut self, access: &Access) -> ShapeId {
        if let Some(&member) = self.reads[access.owner as usize].members.get(&access.name) {
            return member;
        }
        let member = self.add();
        self.reads[access.owner as usize].members.insert(access.name.clone(), member);
        let shared = *self.get(access.owner).members.entry(access.name.clone()).or_insert(member);
        self.unite(member, shared);
        member
    }

    pub(super) fn rows(&mut self, owner: ShapeId) -> ShapeId {
        let rows = self.reads[owner as usize].rows.unwrap_or_else(|| self.add());
        self.reads[owner as usize].rows = Some(rows);
        let shared = *self.get(owner).rows.get_or_insert(rows);
        self.unite(rows, shared);
        rows
    }

    /// The shape of a value that may have any of `shapes`.
    pub(super) fn merge(&mut self, shapes: &[ShapeId]) -> ShapeId {
        if let [only] = shapes {
            return *only;
        }
        let any = self.add();
        self.flow(shapes, any);
        any
    }

    /// A shape with the layout of `shapes`. What the browser reads through it is not sent of them.
    pub(super) fn detached(&mut self, shapes: &[ShapeId]) -> Vec<ShapeId> {
        if shapes.is_empty() {
            return Vec::new();
        }
        let detached = self.add();
        shapes.iter().for_each(|&shape| self.unite(detached, shape));
        vec![detached]
    }

    /// Notes that values of `shapes` are also read as `target`.
    pub(super) fn flow(&mut self, shapes: &[ShapeId], target: ShapeId) {
        for &shape in shapes {
            self.reads[shape as usize].flows_into.push(target);
            self.unite(target, shape);
        }
    }

    fn unite(&mut self, left: ShapeId, right: ShapeId) {
        let mut pairs = vec![(left, right)];
        while let Some((left, right)) = pairs.pop() {
            let mut both = [self.find(left), self.find(right)];
            both.sort_by_key(|&shape| self.drafts[shape as usize].members.len());
            let [smaller, larger] = both;
            if smaller == larger {
                continue;
            }
            self.parents[smaller as usize] = larger;
            let gone = std::mem::take(&mut self.drafts[smaller as usize]);
            let kept = &mut self.drafts[larger as usize];
            kept.plain |= gone.plain;
            kept.whole |= gone.whole;
            kept.row_weight = kept.row_weight.max(gone.row_weight);
            pairs.extend(gone.rows.map(|rows| (*kept.rows.get_or_insert(rows), rows)));
            for (key, member) in gone.members {
                pairs.push((*kept.members.entry(key).or_insert(member), member));
            }
        }
    }

    /// Where a member is. Valid only once nothing more is merged.
    pub(super) fn step(&mut self, access: &Access) -> Step {
        let slot = self.get(access.owner).members.get_index_of(&access.name).unwrap_or_default();
        Step { owner: access.owner, offset: slot as u32 * SLOT, is_length: access.name == "length" }
    }

    /// The plan, and for each shape its index there. The first shape that was added stays first.
    pub(super) fn finish(mut self) -> Result<(Plan, Vec<ShapeId>)> {
        let mut kept = indexmap::IndexSet::new();
        let all = 0..self.parents.len() as ShapeId;
        let indexes: Vec<_> = all.map(|shape| kept.insert_full(self.find(shape)).0 as ShapeId).collect();
        let finish = |shape: ShapeId| {
            let Draft { members, rows, row_weight, plain, whole } = std::mem::take(&mut self.drafts[shape as usize]);
            let member = |(name, shape)| Member { name, shape: indexes[shape as usize] };
            let members = members.into_iter().map(member).collect();
            let rows = rows.map(|rows| indexes[rows as usize]);
            let mut shape = Shape { members, rows, row_weight, plain, whole, ..Shape::default() };
            shape.index_names();
            shape
        };
        let mut plan = Plan { shapes: kept.into_iter().map(finish).collect(), ..Plan::default() };
        (plan.sent, plan.sent_roots) = reads::find_sent(&self.reads, self.roots, &indexes, &plan)?;
        Ok((plan, indexes))
    }
}
