//! Works out which parts of the state go to the browser.
//!
//! Merged shapes cannot say: where `a || b` gives two values one layout, a field that is read of `a` alone must not be
//! sent of `b`. So each read is noted on the unmerged shape, along with which values flow into which.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::{IndexMap, IndexSet};

use crate::pack::plan::{Plan, Sent, SentField, SentId, ShapeId};
use crate::value::write::script_string;
use crate::{Code, Error, Result};

/// Recursion can combine reads in very many ways. Following them may take the first number of steps for each shape, plus the second.
const BUDGET: (usize, usize) = (64, 1_000_000);

/// What is read through one unmerged shape.
#[derive(Default)]
pub(in crate::link) struct Reads {
    pub(in crate::link) members: IndexMap<String, ShapeId>,
    pub(in crate::link) rows: Option<ShapeId>,
    /// The shapes that this value flows into. Whatever is read through them is read of this value too.
    pub(in crate::link) flows_into: Vec<ShapeId>,
    pub(in crate::link) is_read: bool,
    pub(in crate::link) is_counted: bool,
    pub(in crate::link) is_whole: bool,
}

impl Reads {
    fn fields(&self) -> impl Iterator<Item = (&String, ShapeId)> {
        self.members.iter().map(|(name, &shape)| (name, shape))
    }
}

/// Marks every shape on the way to one that the browser reads.
fn leading_to_reads(all: &[Reads]) -> Vec<bool> {
    let mut sources = vec![Vec::new(); all.len()];
    for (source, reads) in all.iter().enumerate() {
        let onward = reads.fields().map(|(_, shape)| shape).chain(reads.rows).chain(reads.flows_into.iter().copied());
        onward.for_each(|shape| sources[shape as usize].push(source));
    }
    let mut leads = vec![false; all.len()];
    let mut waiting: Vec<usize> = (0..all.len()).filter(|&shape| all[shape].is_read || all[shape].is_counted).collect();
    while let Some(shape) = waiting.pop() {
        if !std::mem::replace(&mut leads[shape], true) {
            waiting.extend(&sources[shape]);
        }
    }
    leads
}

struct Grouper<'a> {
    all: &'a [Reads],
    leads: Vec<bool>,
    /// For each [`Sent`], the shapes through which its values are read.
    groups: IndexSet<BTreeSet<ShapeId>>,
    work: usize,
}

impl Grouper<'_> {
    /// The group of these shapes and all that they flow into, unless the browser reads through none.
    fn group(&mut self, mut waiting: Vec<ShapeId>) -> Option<SentId> {
        let mut group = BTreeSet::new();
        while let Some(shape) = waiting.pop() {
            self.work += 1;
            if self.leads[shape as usize] && group.insert(shape) {
                waiting.extend(&self.all[shape as usize].flows_into);
            }
        }
        (!group.is_empty()).then(|| self.groups.insert_full(group).0 as SentId)
    }

    fn describe(&mut self, group: &[ShapeId], shape: ShapeId, plan: &Plan) -> Sent {
        let all = self.all;
        let reads = || group.iter().map(|&shape| &all[shape as usize]);
        let mut by_slot = BTreeMap::<_, Vec<ShapeId>>::new();
        for (name, inner) in reads().flat_map(Reads::fields) {
            if let Some((slot, _)) = plan.shapes[shape as usize].field(name.as_bytes()) {
                by_slot.entry((slot as u32, name)).or_default().push(inner);
            }
        }
        let field = |((slot, name), shapes): ((u32, &String), _)| {
            let label = [script_string(&name.encode_utf16().collect::<Vec<_>>()), vec![b':']].concat();
            Some(SentField { name: name.clone(), label, slot, sent: self.group(shapes)? })
        };
        Sent {
            shape,
            fields: by_slot.into_iter().filter_map(field).collect(),
            rows: self.group(reads().filter_map(|it| it.rows).collect()),
            is_read: reads().any(|it| it.is_read),
            is_counted: reads().any(|it| it.is_counted),
            is_whole: reads().any(|it| it.is_whole),
        }
    }
}

/// What is sent of the state, first, and of each value inside it. `merged` gives each shape's index in the plan.
/// The second list says where each of the other `roots` is in the first.
pub(in crate::link) fn find_sent(
    all: &[Reads],
    roots: Vec<ShapeId>,
    merged: &[ShapeId],
    plan: &Plan,
) -> Result<(Vec<Sent>, Vec<Option<SentId>>)> {
    if !all.iter().any(|reads| reads.is_read) {
        return Ok((vec![Sent::default()], vec![None; roots.len()]));
    }
    let mut grouper = Grouper { all, leads: leading_to_reads(all), groups: IndexSet::new(), work: 0 };
    grouper.leads[0] = true;
    grouper.group(vec![0]);
    let roots = roots.into_iter().map(|shape| grouper.group(vec![shape])).collect();
    let mut sent = Vec::new();
    while let Some(group) = grouper.groups.get_index(sent.len()) {
        if grouper.work > all.len() * BUDGET.0 + BUDGET.1 {
            let message = "components that use themselves pass the state on in too many ways";
            return Err(Error::new(Code::LimitExceeded, message, "pass each of them one object"));
        }
        let group = Vec::from_iter(group.iter().copied());
        sent.push(grouper.describe(&group, merged[group[0] as usize], plan));
    }
    Ok((sent, roots))
}
