//! Generates the code that reads the state into locals.
//!
//! All that is read of a value is loaded as soon as the value is known, whichever branches are then taken. That guards
//! its promises against unhandled rejections. What a getter throws is kept, and surfaces only if the output reaches it.

use super::locals::LocalId;
use super::quoted;
use super::units::Generator;
use crate::link::program::{Address, Op, OperandId};
use crate::pack::plan::ShapeId;

impl Generator<'_> {
    /// Sets a local to a value that needs no check, and loads its members.
    pub(super) fn assign(&mut self, local: LocalId, value: &str) {
        self.unit.assigned.insert(local);
        self.unit.listing.push(format!("v{local} = {value};"));
        self.load_members(local, false);
    }

    pub(super) fn load_row(&mut self, local: LocalId, shape: Option<ShapeId>) {
        let load = self.load(local, "list[index]", &format!("run.admit(v{local}, {})", shape_argument(shape)));
        self.unit.listing.push(load);
        self.load_members(local, false);
    }

    /// Code that sets `local` to `source`, or to `admitted` if the value may be a promise, a function or a symbol.
    fn load(&mut self, local: LocalId, source: &str, admitted: &str) -> String {
        self.unit.assigned.insert(local);
        let is_unusual = match self.locals.all[local].members.is_empty() || self.program.sends_state {
            true => is_no_scalar(&format!("v{local}")),
            false => {
                format!("typeof v{local} !== 'object' || v{local} === null || typeof v{local}.then === 'function'")
            }
        };
        format!(
            "try {{ v{local} = {source}; if ({is_unusual}) v{local} = {admitted}; }} \
             catch (error) {{ v{local} = run.failed(error); }}"
        )
    }

    /// Loads the members of `first`, and theirs. `may_be_state` says that it is a parameter, as the state can be.
    pub(super) fn load_members(&mut self, first: LocalId, may_be_state: bool) {
        let mut owners = vec![first];
        while let Some(owner) = owners.pop() {
            let members = &self.locals.all[owner].members;
            if !members.is_empty() {
                self.load_own_members(owner, may_be_state && owner == first);
            }
            owners.extend(members.values().rev());
        }
    }

    /// `run.member` reads any value, and remembers what will be read again. Direct reads are the shortcut for objects.
    fn load_own_members(&mut self, owner: LocalId, may_be_state: bool) {
        let (mut direct, mut general) = (String::new(), String::new());
        for (name, &member) in &self.locals.all[owner].members {
            self.names.insert(name);
            let (name, shape) = (quoted(name), shape_argument(self.locals.all[member].shape));
            let admitted = match self.program.sends_state {
                true => format!("run.admitMember(v{owner}, {name}, v{member}, {shape})"),
                false => format!("run.admit(v{member}, {shape})"),
            };
            direct += &format!("{}\n", self.load(member, &format!("v{owner}[{name}]"), &admitted));
            general += &format!("v{member} = run.member(v{owner}, {name}, {shape});\n");
        }
        if self.program.rereads_state() && !self.unit.is_in_loop {
            return self.unit.listing.push(general);
        }
        let is_other = if may_be_state { format!(" && v{owner} !== run.state") } else { String::new() };
        self.unit.listing.push(format!(
            "if (typeof v{owner} === 'object' && v{owner} !== null && !run.isShadowed{is_other}) {{\n{direct}}} \
             else {{\n{general}}}"
        ));
    }

    /// The shape of the list of the loop at `address`.
    pub(super) fn shape_of_list(&self, address: Address) -> Option<ShapeId> {
        let Op::Loop { source, .. } = self.program.ops[address as usize] else { return None };
        self.program.alternatives(source).find_map(|id| self.program.operands[id as usize].shape)
    }

    pub(super) fn shape_of_rows(&self, address: Address) -> Option<ShapeId> {
        self.shape_of_list(address).and_then(|list| self.program.plan.shapes[list as usize].rows)
    }

    /// Notes that the instruction at `address` goes on to read the members or rows of `operand`. If the unit ends
    /// without reaching the instruction, nothing has loaded those, so their promises are guarded then.
    pub(super) fn hand_on(&mut self, address: Address, operand: OperandId) {
        let flag = format!("reached{address}");
        for id in self.program.alternatives(operand) {
            let (Some(reading), Some(shape)) = (self.locals.reading(id), self.program.operands[id as usize].shape)
            else {
                continue;
            };
            let inside = &self.program.plan.shapes[shape as usize];
            if inside.members.is_empty() && inside.rows.is_none() {
                continue;
            }
            if self.unit.scratch.insert(flag.clone()) {
                self.unit.listing.push(format!("{flag} = true;"));
            }
            self.unit.guards.push(format!("if ({flag} !== true) run.guard(v{}, {shape});\n", reading.value));
        }
    }
}

/// A test for the values that `run.admit` may change.
pub(super) fn is_no_scalar(local: &str) -> String {
    let types = ["string", "number", "boolean", "undefined"].map(|name| format!("typeof {local} !== '{name}'"));
    types.join(" && ")
}

/// A value of which nothing is read has no shape.
pub(super) fn shape_argument(shape: Option<ShapeId>) -> String {
    shape.map_or("undefined".to_owned(), |shape| shape.to_string())
}
