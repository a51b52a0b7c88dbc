//! How values flow through a program: which instruction sets each one, and how far it is read.
//!
//! The engine needs none of this to run instructions in order. It is for running them out of order: when an
//! instruction has to wait, its *statement* is set aside, and the page goes on after it.

use std::collections::HashMap;
use std::ops::Range;

use super::{Address, Base, CallArgument, Op, OperandId, Program, Register};

/// A register holds many values in its life. A variable is one of them.
pub(crate) type VariableId = u32;

#[derive(Clone, Copy, Default)]
pub(crate) struct Variable {
    /// The first instruction that sets it. The state and a function's parameters have none.
    pub(crate) set_at: Option<Address>,
    /// Whether several instructions set it, as the branches of `a ? b : c` do.
    pub(crate) is_chosen: bool,
    last_read: Address,
}

#[derive(Default)]
pub(crate) struct Flow {
    pub(crate) variables: Vec<Variable>,
    /// For each instruction, the variable that it sets.
    pub(crate) targets: Vec<Option<VariableId>>,
    /// For each operand, the variable that it starts from.
    pub(crate) bases: Vec<Option<VariableId>>,
    /// What each function is called with, by its first address. The entry gets the state and the request's values.
    pub(crate) inputs: HashMap<Address, Vec<VariableId>>,
    /// The `Capture` that ends each `Hold` that has one.
    pub(crate) captures: HashMap<Address, Address>,
}

/// Code that is still to be scanned: a function, or the children that a call passes.
struct Section {
    start: Address,
    registers: HashMap<Register, VariableId>,
    /// The calls that pass these children, from the outermost, each with the count of variables that came before it.
    calls: Vec<(Address, VariableId)>,
}

impl Flow {
    pub(crate) fn of(program: &Program) -> Self {
        let mut flow = Self {
            targets: vec![None; program.ops.len()],
            bases: vec![None; program.operands.len()],
            ..Self::default()
        };
        let mut sections = vec![flow.function(0, 0..=program.request.len() as Register)];
        while let Some(section) = sections.pop() {
            flow.scan(program, section, &mut sections);
        }
        flow
    }

    fn add_variable(&mut self) -> VariableId {
        self.variables.push(Variable::default());
        self.variables.len() as VariableId - 1
    }

    fn function(&mut self, start: Address, inputs: impl Iterator<Item = Register>) -> Section {
        let inputs: Vec<_> = inputs.map(|register| (register, self.add_variable())).collect();
        self.inputs.insert(start, inputs.iter().map(|&(_, variable)| variable).collect());
        Section { start, registers: inputs.into_iter().collect(), calls: Vec::new() }
    }

    fn scan(&mut self, program: &Program, mut section: Section, sections: &mut Vec<Section>) {
        // The entry's inputs are the first reservations, and have their variables already.
        let reservations = &program.reservations[program.request.len() + 1..];
        let first = reservations.partition_point(|&(address, _)| address < section.start);
        let mut reservations = reservations[first..].iter().peekable();
        let mut holds = Vec::new();
        for address in program.section(section.start) {
            while let Some((_, register)) = reservations.next_if(|&&(reserved_at, _)| reserved_at == address) {
                section.registers.remove(register);
            }
            for operand in program.operands_read_at(address) {
                self.note_read(program, operand, address, &section);
            }
            let op = program.ops[address as usize];
            if let Some(register) = op.register_set() {
                let id = *section.registers.entry(register).or_insert_with(|| self.add_variable());
                let variable = &mut self.variables[id as usize];
                variable.is_chosen = variable.set_at.is_some();
                variable.set_at.get_or_insert(address);
                self.targets[address as usize] = Some(id);
            }
            match op {
                Op::Hold => holds.push(address),
                Op::CheckUrl { .. } | Op::Quote => drop(holds.pop()),
                Op::Capture { .. } => self.captures.extend(holds.pop().map(|hold| (hold, address))),
                Op::Call { call } => self.note_call(program, call, address, &section, sections),
                _ => {}
            }
        }
    }

    fn note_read(&mut self, program: &Program, operand: OperandId, address: Address, section: &Section) {
        let (Base::Register(register) | Base::Fact(register, _)) = program.operands[operand as usize].base else {
            return;
        };
        let Some(&id) = section.registers.get(&register) else { return };
        // Children read their caller's variables on behalf of the call that passes them.
        let call = section.calls.iter().find(|&&(_, variables_before)| id < variables_before);
        let variable = &mut self.variables[id as usize];
        variable.last_read = variable.last_read.max(call.map_or(address, |&(call, _)| call));
        self.bases[operand as usize] = Some(id);
    }

    fn note_call(&mut self, program: &Program, call: u32, address: Address, from: &Section, todo: &mut Vec<Section>) {
        let call = &program.calls[call as usize];
        if !self.inputs.contains_key(&call.start) {
            todo.push(self.function(call.start, (1..=call.arguments.len() as Register).map(|number| -number)));
        }
        for start in call.children() {
            let calls = [&from.calls[..], &[(address, self.variables.len() as VariableId)]].concat();
            todo.push(Section { start, registers: from.registers.clone(), calls });
        }
    }

    /// The end of the statement at `start`: the first address that every path from `start` reaches, and at which
    /// nothing that was set since is still needed.
    pub(crate) fn statement_end(&self, program: &Program, start: Address) -> Address {
        let (mut address, mut end) = (start, start + 1);
        while address < end {
            let op = program.ops[address as usize];
            let last_read = self.targets[address as usize].map(|id| self.variables[id as usize].last_read + 1);
            let rest = match op {
                // The instruction that a loop jumps to belongs to the loop.
                Op::Loop { target, .. } => Some(target + 1),
                Op::Hold => self.captures.get(&address).map(|capture| capture + 1),
                _ => op.target(),
            };
            let url = program.sole_url_check(address + 1).map(|_| address + 3);
            end = [last_read, rest, url].into_iter().flatten().fold(end, Address::max);
            address += 1;
        }
        end
    }
}

impl Program {
    /// The entry, function or children that begin at `start`, with the instruction that ends them.
    pub(crate) fn section(&self, start: Address) -> Range<Address> {
        let length = self.ops[start as usize..].iter().position(|op| matches!(op, Op::Return | Op::End));
        start..length.map_or(self.ops.len() as Address, |length| start + length as Address + 1)
    }

    /// An operand, and those that are tried after it while the value is missing.
    pub(crate) fn alternatives(&self, first: OperandId) -> Range<OperandId> {
        let fallbacks = self.operands[first as usize..].iter().take_while(|it| it.falls_back_after.is_some());
        first..first + fallbacks.count() as OperandId + 1
    }

    /// Every operand that an instruction may read, with its alternatives.
    pub(crate) fn operands_read_at(&self, address: Address) -> Vec<OperandId> {
        let firsts = match self.ops[address as usize] {
            Op::Write { value, .. }
            | Op::JumpIf { value, .. }
            | Op::Move { value, .. }
            | Op::Not { value, .. }
            | Op::Builtin { value, .. }
            | Op::Yield { value }
            | Op::Loop { source: value, .. }
            | Op::Fill { children: value, .. } => vec![value],
            Op::Binary { left, right, .. } | Op::Compare { left, right, .. } => vec![left, right],
            Op::Helper { call, .. } => self.helper_calls[call as usize].arguments.clone(),
            Op::Give { gifts } => self.gifts[gifts as usize].iter().map(|gift| gift.value).collect(),
            Op::Call { call } => {
                let value = |argument: &CallArgument| match *argument {
                    CallArgument::Value(operand, _) => Some(operand),
                    CallArgument::Children(_) | CallArgument::Nothing => None,
                };
                self.calls[call as usize].arguments.iter().filter_map(value).collect()
            }
            Op::Text { .. } | Op::Jump { .. } | Op::NextRow { .. } | Op::Lazy { .. } | Op::Return | Op::End => vec![],
            Op::Hold | Op::CheckUrl { .. } | Op::Capture { .. } | Op::Quote | Op::Nonce | Op::Once { .. } => vec![],
            Op::Boundary { .. } | Op::EndContent | Op::EndFallback { .. } | Op::Settle => vec![],
            Op::Inventory | Op::BrowserState { .. } | Op::HasGiven { .. } | Op::BrowserGiven => vec![],
        };
        firsts.into_iter().flat_map(|first| self.alternatives(first)).collect()
    }
}
