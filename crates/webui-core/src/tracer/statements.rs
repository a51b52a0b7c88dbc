//! Generates the JavaScript for each instruction.

use std::ops::Range;

use super::expressions::{binary, builtin, test};
use super::locals::LocalId;
use super::quoted;
use super::units::{Callee, Generator, Product, array_of};
use crate::link::program::{Address, Base, CallArgument, Fact, Op, OperandId, Test};
use crate::tree::Operator;
use crate::wire::{MOST_LEVELS, cue};

/// Where the code goes after an instruction.
enum Onward {
    /// On to this address, past any instructions that became a unit of their own.
    To(Address),
    /// Nowhere, since it has jumped or returned.
    Away,
}

impl Generator<'_> {
    pub(super) fn statements(&mut self, code: Range<Address>) -> Option<()> {
        let (mut address, mut is_reached) = (code.start, true);
        // The static text of the previous instruction, if it is still to be written. A cue can carry it.
        let mut has_text = false;
        while address < code.end {
            let op = self.program.ops[address as usize];
            let carries_text = matches!(op, Op::Write { .. } | Op::CheckUrl { .. } | Op::Hold)
                && !self.unit.listing.is_target(address)
                && !self.program.flow().captures.contains_key(&address);
            if has_text && !carries_text {
                self.mark(address, true, cue::TEXT);
            }
            is_reached |= self.unit.listing.arrive(address);
            let onward = if is_reached { self.statement(address, has_text && carries_text)? } else { Onward::Away };
            has_text = is_reached && matches!(op, Op::Text { .. }) && self.unit.product == Product::Cues;
            (address, is_reached) = match onward {
                Onward::To(next) => (next, true),
                Onward::Away => (address + 1, false),
            };
        }
        if has_text {
            self.mark(address, true, cue::TEXT);
        }
        self.unit.listing.arrive(code.end);
        Some(())
    }

    fn statement(&mut self, address: Address, has_text: bool) -> Option<Onward> {
        let program = self.program;
        match program.ops[address as usize] {
            Op::Text { start, length } => self.text(start as usize..(start + length) as usize),
            Op::Write { value, escape } => self.write(address, has_text, value, escape.is_json()),
            Op::Jump { target } => {
                let jump = self.unit.listing.jump(target);
                self.unit.listing.push(jump);
                return Some(Onward::Away);
            }
            Op::JumpIf { test: kind, value, target } => {
                let value = self.ready(address, value, 0)?;
                self.jump_if(&test(address, kind, &value), target);
            }
            Op::Compare { operator, left, right, truth, target } => {
                let holds = self.operation(address, operator, [left, right])?;
                self.jump_if(&format!("{}{holds}", if truth { "" } else { "!" }), target);
            }
            Op::Move { .. } if self.locals.aliases.contains(&address) => {}
            Op::Move { value, .. } => {
                let ready = self.ready(address, value, 0)?;
                self.hand_on(address, value);
                self.set(address, &ready)?;
            }
            Op::Not { value, .. } => {
                let value = self.ready(address, value, 0)?;
                self.set(address, &test(address, Test::Falsy, &value))?;
            }
            Op::Binary { operator, left, right, .. } => {
                let result = self.operation(address, operator, [left, right])?;
                self.set(address, &result)?;
            }
            Op::Builtin { helper, value, .. } => {
                let value = self.ready(address, value, 0)?;
                self.set(address, &builtin(address, helper, &value))?;
            }
            Op::Helper { call, .. } => self.helper(address, call)?,
            Op::Loop { source, keeps, target, .. } => return self.repeat(address, source, keeps, target),
            Op::NextRow { target, .. } if target == address + 1 => {}
            Op::NextRow { target, .. } => {
                let had_rows = format!("v{}", self.locals.had_rows[&address]);
                self.await_local(address, &had_rows)?;
                self.jump_if(&had_rows, target);
            }
            Op::Lazy { target, .. } => return self.lazy(address, target),
            Op::Yield { value } => {
                self.unit.listing.push(format!("return {};", self.operand(value)));
                return Some(Onward::Away);
            }
            Op::Call { call } => self.call(address, call)?,
            Op::Fill { children, target } => {
                let (children, jump) = (self.operand(children), self.unit.listing.jump(target));
                let fill = format!("{children}.unit(run, out, depth, ...{children}.locals);");
                self.unit.listing.push(format!("if ({children} !== undefined) {{ {fill} {jump} }}"));
            }
            Op::Hold => return self.hold(address, has_text),
            Op::CheckUrl { .. } => self.mark(address, has_text, cue::CHECK_URL),
            Op::Boundary { fallback, catch, target } => return self.boundary(address, fallback, catch, target),
            Op::Give { gifts } => self.give(address, gifts)?,
            Op::Once { target, .. } | Op::HasGiven { target } => return Some(self.leave_to_engine(address..target)),
            Op::Quote | Op::Inventory | Op::BrowserState { .. } | Op::BrowserGiven | Op::Nonce | Op::Settle => {
                return Some(self.leave_to_engine(address..address + 1));
            }
            // Each of these is where a unit ends.
            Op::Capture { .. } | Op::EndContent | Op::EndFallback { .. } | Op::Return | Op::End => {}
        }
        Some(Onward::To(address + 1))
    }

    fn text(&mut self, span: Range<usize>) {
        self.unit.weight += span.len();
        if self.unit.product == Product::Text {
            let text = quoted(&String::from_utf8_lossy(&self.program.text[span]));
            self.unit.listing.push(format!("out.add({text});"));
        }
    }

    fn leave_to_engine(&mut self, code: Range<Address>) -> Onward {
        self.unit.listing.push(format!("out.leaveToEngine({}, {});", code.start, code.end));
        Onward::To(code.end)
    }

    fn jump_if(&mut self, condition: &str, target: Address) {
        let jump = self.unit.listing.jump(target);
        self.unit.listing.push(format!("if ({condition}) {jump}"));
    }

    fn target(&self, address: Address) -> Option<LocalId> {
        self.program.flow().targets[address as usize].map(|variable| self.locals.of_variable(variable))
    }

    fn set(&mut self, address: Address, value: &str) -> Option<()> {
        self.target(address).map(|local| self.assign(local, value))
    }

    /// The `position`th operand of the instruction at `address`, once it is at hand.
    fn ready(&mut self, address: Address, operand: OperandId, position: usize) -> Option<String> {
        let mut value = self.operand(operand);
        if self.known_type(operand).is_some() {
            return Some(value);
        }
        if self.locals.reading(operand).is_none_or(|reading| reading.guard.is_some()) {
            let scratch = format!("operand{position}");
            self.unit.listing.push(format!("{scratch} = {value};"));
            self.unit.scratch.insert(scratch.clone());
            value = scratch;
        }
        self.await_local(address, &value)?;
        Some(value)
    }

    /// Sets the statement at `address` aside unless `local` is at hand.
    fn await_local(&mut self, address: Address, local: &str) -> Option<()> {
        let end = self.statement_end(address, self.unit.product);
        let arguments = array_of(&self.arguments_for(address..end)?);
        let set_aside = match self.unit.product {
            Product::Value(_) => format!("return run.resume({address}, {local}, {arguments});"),
            Product::Cues | Product::Text => {
                // The helpers of such a statement run as soon as they can, so that those of all rows overlap.
                let calls_helper = |op: &Op| matches!(op, Op::Helper { .. });
                let is_eager =
                    self.unit.is_in_loop && self.program.ops[address as usize..end as usize].iter().any(calls_helper);
                let jump = self.unit.listing.jump(end);
                format!("out.defer({address}, {local}, {arguments}, {is_eager}); {jump}")
            }
        };
        let is_absent = format!("typeof {local} === 'function' && typeof ({local} = {local}()) === 'function'");
        self.unit.listing.push(format!("if ({is_absent}) {{ {set_aside} }}"));
        Some(())
    }

    fn operation(&mut self, address: Address, operator: Operator, [left, right]: [OperandId; 2]) -> Option<String> {
        let known = self.known_type(left).or(self.known_type(right));
        let (left, right) = (self.ready(address, left, 0)?, self.ready(address, right, 1)?);
        Some(binary(address, operator, [&left, &right], known))
    }

    fn helper(&mut self, address: Address, call: u32) -> Option<()> {
        let call = &self.program.helper_calls[call as usize];
        let arguments = call.arguments.iter().enumerate().map(|(at, &operand)| self.ready(address, operand, at));
        let arguments: Vec<String> = arguments.collect::<Option<_>>()?;
        let (local, result) = (self.target(address)?, self.helper_call(call, &arguments));
        let admit = self.admit_result(&format!("v{local}"), call);
        self.unit.assigned.insert(local);
        self.unit.listing.push(format!("run.at = {address}; v{local} = {result}; {admit}"));
        self.load_members(local, false);
        Some(())
    }

    fn repeat(&mut self, address: Address, source: OperandId, keeps: bool, next_row: Address) -> Option<Onward> {
        let list = self.ready(address, source, 0)?;
        self.hand_on(address, source);
        let Callee { name, arguments } = self.rows(address, next_row)?;
        let facts = self.program.flow().targets[address as usize].and_then(|item| self.locals.facts.get(&item));
        let reads_last = facts.into_iter().flatten().any(|&(fact, _)| fact == Fact::Last);
        let shape = self.shape_of_list(address);
        let description = format!(
            "{{ address: {address}, nextRow: {next_row}, shape: {}, keeps: {keeps}, readsLast: {reads_last}, \
             rows: {name}, locals: {} }}",
            super::loads::shape_argument(shape),
            array_of(&arguments),
        );
        let had_rows = self.locals.had_rows[&next_row];
        self.unit.assigned.insert(had_rows);
        if !self.unit.is_in_loop && shape.is_some_and(|shape| self.program.plan.shapes[shape as usize].loops == 1) {
            self.unit.listing.push(format!("run.guardian?.noteLoop({list});"));
        }
        self.unit.listing.push(format!(
            "if (!Array.isArray({list})) v{had_rows} = out.iterate({list}, {description});
else if ((v{had_rows} = {list}.length >= 1)) {name}(run, out, {list}, 0, undefined{arguments});"
        ));
        Some(Onward::To(next_row))
    }

    fn lazy(&mut self, address: Address, end: Address) -> Option<Onward> {
        if self.locals.aliases.contains(&address) {
            return Some(Onward::To(end));
        }
        let local = self.target(address)?;
        let Callee { name, arguments } = self.function("value", address + 1..end, Product::Value(end))?;
        if self.locals.all[local].is_lazy {
            self.assign(local, &format!("run.lazy({name}, {})", array_of(&arguments)));
        } else {
            self.unit.assigned.insert(local);
            let attempt = format!("v{local} = {name}(run, undefined{arguments});");
            self.unit.listing.push(format!("try {{ {attempt} }} catch (error) {{ v{local} = run.failed(error); }}"));
            self.load_members(local, false);
        }
        Some(Onward::To(end))
    }

    fn hold(&mut self, address: Address, has_text: bool) -> Option<Onward> {
        if let Some(&end) = self.program.flow().captures.get(&address) {
            let Callee { name, arguments } = self.function("text", address + 1..end, Product::Text)?;
            self.set(end, &format!("run.capture({end}, {name}, {})", array_of(&arguments)))?;
            return Some(Onward::To(end + 1));
        }
        // One cue does for a URL that is one binding.
        if let (Some(_), Op::Write { value, escape }) =
            (self.program.sole_url_check(address + 1), self.program.ops[address as usize + 1])
        {
            self.write(address + 1, has_text, value, escape.is_json());
            return Some(Onward::To(address + 3));
        }
        self.mark(address, has_text, cue::HOLD);
        Some(Onward::To(address + 1))
    }

    fn call(&mut self, address: Address, call: u32) -> Option<()> {
        let call = &self.program.calls[call as usize];
        let mut arguments = ", depth + 1".to_owned();
        for argument in &call.arguments {
            let value = match *argument {
                CallArgument::Value(operand, _) => {
                    self.hand_on(address, operand);
                    self.operand(operand)
                }
                CallArgument::Children(start) => {
                    let children = self.function("children", self.program.section(start), Product::Cues)?;
                    let locals = array_of(children.arguments.trim_start_matches(", depth"));
                    format!("{{ unit: {}, locals: {locals} }}", children.name)
                }
                CallArgument::Nothing => "undefined".to_owned(),
            };
            arguments += &format!(", {value}");
        }
        let name = self.template_function(call.start);
        self.unit.listing.push(format!(
            "if (depth === {MOST_LEVELS}) run.exceed({address});
if (out.mustPause()) out.pause({address}, {name}, {});
else {name}(run, out{arguments});",
            array_of(&arguments)
        ));
        Some(())
    }

    fn boundary(&mut self, address: Address, fallback: Address, catch: Address, end: Address) -> Option<Onward> {
        // The parts stand in this order, and each is followed by the instruction that ends it.
        let starts = [address + 1, catch, fallback, end];
        let mut parts = String::new();
        for (index, &start) in starts[..3].iter().enumerate() {
            let Some(&next) = starts[index + 1..].iter().find(|&&next| next != 0).filter(|_| start != 0) else {
                parts += ", undefined";
                continue;
            };
            let Callee { name, arguments } = self.function("part", start..next - 1, Product::Cues)?;
            parts += &format!(", {{ unit: {name}, locals: {} }}", array_of(&arguments));
        }
        self.unit.listing.push(format!("out.boundary({address}{parts});"));
        Some(Onward::To(end))
    }

    fn give(&mut self, address: Address, gifts: u32) -> Option<()> {
        let (mut values, mut shapes) = (Vec::new(), Vec::new());
        for gift in &self.program.gifts[gifts as usize] {
            let operand = &self.program.operands[gift.value as usize];
            // As in the engine, an attribute's expression is computed now, but a promise on a path is not waited for.
            let variable =
                self.program.flow().bases[gift.value as usize].filter(|_| matches!(operand.base, Base::Register(_)));
            let set_at = variable.and_then(|id| self.program.flow().variables[id as usize].set_at);
            let is_computed = set_at.is_some_and(|at| matches!(self.program.ops[at as usize], Op::Lazy { .. }));
            values.push(match is_computed && operand.path.is_empty() {
                true => self.ready(address, gift.value, values.len())?,
                false => self.operand(gift.value),
            });
            shapes.push(super::loads::shape_argument(operand.shape));
        }
        self.unit.listing.push(format!("out.give({address}, [{}], [{}]);", values.join(", "), shapes.join(", ")));
        Some(())
    }
}
