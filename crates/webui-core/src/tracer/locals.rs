//! Gives each path that a program reads a JavaScript local, so that a getter runs once however often it is read.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;

use crate::link::Program;
use crate::link::program::flow::{Flow, VariableId};
use crate::link::program::{Address, Base, Fact, Op, OperandId, Step};
use crate::pack::plan::{Member, ShapeId};
use crate::wire::SLOT;

pub(super) type LocalId = usize;

#[derive(Default)]
pub(super) struct Local {
    /// The instruction at which it gets its value. An input of the entry or of a function has none.
    set_at: Option<Address>,
    pub(super) shape: Option<ShapeId>,
    /// The members that are read from it, by name.
    pub(super) members: BTreeMap<String, LocalId>,
    /// Whether reading it may call a helper, which must not happen before the output needs the value.
    pub(super) is_lazy: bool,
}

/// Where an operand is.
#[derive(Clone, Copy)]
pub(super) struct Reading {
    pub(super) value: LocalId,
    /// The local that is missing when the next operand applies.
    pub(super) guard: Option<LocalId>,
}

#[derive(Default)]
pub(super) struct Locals {
    pub(super) all: Vec<Local>,
    by_variable: HashMap<VariableId, LocalId>,
    /// The facts that are read of each loop, by the variable of its item.
    pub(super) facts: HashMap<VariableId, Vec<(Fact, LocalId)>>,
    /// Whether a loop had rows, by the address of its `NextRow`.
    pub(super) had_rows: HashMap<Address, LocalId>,
    /// Operands that start from a constant have none.
    readings: HashMap<OperandId, Reading>,
    /// The instructions that only give a path another name, and so need no code.
    pub(super) aliases: BTreeSet<Address>,
}

impl Locals {
    pub(super) fn of(program: &Program) -> Self {
        let (mut locals, flow) = (Self::default(), program.flow());
        let mut open_lazies: Vec<Address> = Vec::new();
        for (&op, address) in program.ops.iter().zip(0..) {
            for operand in program.operands_read_at(address) {
                locals.read(program, operand);
            }
            match op {
                Op::Move { value, .. } => locals.alias(program, address, value),
                Op::Loop { target, .. } => {
                    let had_rows = locals.add(Some(address));
                    locals.had_rows.insert(target, had_rows);
                }
                Op::Lazy { .. } => open_lazies.push(address),
                Op::Yield { value } => {
                    if let Some(start) = open_lazies.pop() {
                        locals.end_lazy(program, start..address, value);
                    }
                }
                _ => {}
            }
            if let Some(variable) = flow.targets[address as usize].filter(|_| !matches!(op, Op::Lazy { .. })) {
                locals.for_variable(flow, variable);
            }
        }
        for &variable in flow.inputs.keys().collect::<BTreeSet<_>>().into_iter().flat_map(|it| &flow.inputs[it]) {
            locals.for_variable(flow, variable);
        }
        locals
    }

    fn add(&mut self, set_at: Option<Address>) -> LocalId {
        self.all.push(Local { set_at, ..Local::default() });
        self.all.len() - 1
    }

    fn for_variable(&mut self, flow: &Flow, variable: VariableId) -> LocalId {
        if let Some(&local) = self.by_variable.get(&variable) {
            return local;
        }
        let set_at = flow.variables[variable as usize].set_at;
        let local = self.add(set_at);
        // A caller may pass a function one of its own lazy attributes.
        self.all[local].is_lazy = set_at.is_none() && !flow.inputs[&0].contains(&variable);
        self.by_variable.insert(variable, local);
        local
    }

    fn for_fact(&mut self, flow: &Flow, item: VariableId, fact: Fact) -> LocalId {
        if let Some(&(_, local)) = self.facts.entry(item).or_default().iter().find(|(own, _)| *own == fact) {
            return local;
        }
        let local = self.add(flow.variables[item as usize].set_at);
        self.facts.entry(item).or_default().push((fact, local));
        local
    }

    fn member(&mut self, program: &Program, owner: LocalId, step: Step) -> LocalId {
        let Member { name, shape } = member_at(program, step);
        self.all[owner].shape = Some(step.owner);
        if let Some(&member) = self.all[owner].members.get(name) {
            return member;
        }
        let member = self.add(self.all[owner].set_at);
        (self.all[member].shape, self.all[member].is_lazy) = (Some(*shape), self.all[owner].is_lazy);
        self.all[owner].members.insert(name.clone(), member);
        member
    }

    fn read(&mut self, program: &Program, id: OperandId) {
        let (flow, operand) = (program.flow(), &program.operands[id as usize]);
        let Some(variable) = flow.bases[id as usize] else { return };
        let mut path = vec![match operand.base {
            Base::Fact(_, fact) => self.for_fact(flow, variable, fact),
            Base::Register(_) | Base::Constant(_) => self.for_variable(flow, variable),
        }];
        for &step in &operand.path {
            path.push(self.member(program, path[path.len() - 1], step));
        }
        let value = path[operand.path.len()];
        self.all[value].shape = self.all[value].shape.or(operand.shape);
        self.readings.insert(id, Reading { value, guard: operand.falls_back_after.map(|steps| path[steps]) });
    }

    /// Lets the variable that is set at `address` share the local of `value`, if that is all it ever holds.
    fn alias(&mut self, program: &Program, address: Address, value: OperandId) {
        let flow = program.flow();
        let variable = flow.targets[address as usize].filter(|&id| !flow.variables[id as usize].is_chosen);
        if let (Some(variable), Some(Reading { value, guard: None })) = (variable, self.reading(value)) {
            self.by_variable.insert(variable, value);
            self.aliases.insert(address);
        }
    }

    /// A lazy value is computed at once unless that could call a helper, or take long.
    fn end_lazy(&mut self, program: &Program, code: Range<Address>, value: OperandId) {
        let inside = code.start + 1..code.end;
        if inside.clone().all(|address| self.aliases.contains(&address)) {
            self.alias(program, code.start, value);
        }
        let Some(variable) = program.flow().targets[code.start as usize] else { return };
        if self.aliases.contains(&code.start) {
            return;
        }
        let is_costly = |address: Address| {
            let reads_lazy = |id| self.reading(id).is_some_and(|it| self.all[it.value].is_lazy);
            matches!(program.ops[address as usize], Op::Helper { .. } | Op::Builtin { .. } | Op::Loop { .. })
                || program.operands_read_at(address).into_iter().any(reads_lazy)
        };
        let is_lazy = (inside.start..=inside.end).any(is_costly);
        let local = self.for_variable(program.flow(), variable);
        self.all[local].is_lazy = is_lazy;
    }

    pub(super) fn of_variable(&self, variable: VariableId) -> LocalId {
        self.by_variable[&variable]
    }

    pub(super) fn reading(&self, operand: OperandId) -> Option<Reading> {
        self.readings.get(&operand).copied()
    }

    /// The locals that `code` reads and that were set before `since`. Also gives how many instructions it looked at.
    pub(super) fn captured(&self, program: &Program, code: Range<Address>, since: Address) -> (Vec<LocalId>, usize) {
        let (mut read, mut work, mut sections) = (BTreeSet::new(), 0, vec![code]);
        while let Some(section) = sections.pop() {
            work += section.len();
            for address in section {
                let readings = program.operands_read_at(address).into_iter().filter_map(|id| self.reading(id));
                read.extend(readings.flat_map(|it| [Some(it.value), it.guard]).flatten());
                read.extend(self.had_rows.get(&address));
                if let Op::Call { call } = program.ops[address as usize] {
                    sections.extend(program.calls[call as usize].children().map(|start| program.section(start)));
                }
            }
        }
        read.retain(|&local| self.all[local].set_at.is_none_or(|address| address < since));
        (read.into_iter().collect(), work)
    }
}

pub(super) fn member_at(program: &Program, step: Step) -> &Member {
    &program.plan.shapes[step.owner as usize].members[(step.offset / SLOT) as usize]
}
