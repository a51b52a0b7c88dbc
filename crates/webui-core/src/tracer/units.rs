//! Generates JavaScript functions. Each is a *unit*: the entry, a loop's rows, a part of a boundary, and so on.
//!
//! A unit gets the locals that it reads as arguments. Closures would make the JIT keep them on the heap.

use std::collections::BTreeSet;
use std::ops::Range;

use super::jumps::Listing;
use super::locals::{LocalId, Locals};
use super::quoted;
use super::writes::write_function;
use crate::link::Program;
use crate::link::program::{Address, Fact, Op};

/// Long chains of `else` make the search for what each statement reads quadratic. Past this, a program has no tracer.
const MOST_WORK: usize = 2_000_000;
/// A unit calls those inside it, and a recursive template may do that 256 times over.
const MOST_NESTED_UNITS: usize = 24;
/// The weight of a row or a call, beyond its text, so that a trace has an end even if it writes nothing.
const UNIT_WEIGHT: usize = 8;

const OPERATORS: &str = include_str!("operators.js");

/// What a unit makes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Product {
    Cues,
    /// The text of an attribute, for a component to read.
    Text,
    /// One value. Its code ends before this address.
    Value(Address),
}

/// The function that is being generated.
pub(super) struct Unit {
    pub(super) product: Product,
    pub(super) listing: Listing,
    /// The locals that it sets.
    pub(super) assigned: BTreeSet<LocalId>,
    /// Its other variables.
    pub(super) scratch: BTreeSet<String>,
    /// Statements that guard the promises in what it did not reach.
    pub(super) guards: Vec<String>,
    /// About how many bytes of static text it writes.
    pub(super) weight: usize,
    pub(super) writes: usize,
    pub(super) is_in_loop: bool,
}

/// A generated function, and the locals to call it with.
pub(super) struct Callee {
    pub(super) name: String,
    pub(super) arguments: String,
}

pub(super) struct Generator<'a> {
    pub(super) program: &'a Program,
    pub(super) locals: &'a Locals,
    pub(super) unit: Unit,
    /// The helpers that the code calls, and the names that it reads from objects.
    pub(super) helpers: BTreeSet<u32>,
    pub(super) names: BTreeSet<&'a str>,
    functions: String,
    /// The template functions that the code calls, and those of them that are not generated yet.
    called: BTreeSet<Address>,
    uncompiled: Vec<Address>,
    nesting: usize,
    work: usize,
}

impl Unit {
    fn new(product: Product, is_in_loop: bool) -> Self {
        let (assigned, scratch, guards) = Default::default();
        Self { product, listing: Listing::default(), assigned, scratch, guards, weight: 0, writes: 0, is_in_loop }
    }
}

impl<'a> Generator<'a> {
    pub(super) fn new(program: &'a Program, locals: &'a Locals) -> Self {
        let (helpers, names, functions, called, uncompiled) = Default::default();
        let unit = Unit::new(Product::Cues, false);
        Self { program, locals, unit, helpers, names, functions, called, uncompiled, nesting: 0, work: 0 }
    }

    /// The code of the whole page. It takes the state, and then the request's values.
    pub(super) fn entry(mut self) -> Option<String> {
        let entry = self.template_function(0);
        self.finish(&entry)
    }

    /// The code of the statement at `address`. It takes what [`Self::arguments_for`] lists for that statement.
    pub(super) fn gap(mut self, address: Address) -> Option<String> {
        let product = self.product_at(address);
        let end = self.statement_end(address, product);
        self.unit.is_in_loop = self.is_in_loop(address);
        let gap = self.function("gap", address..end, product)?;
        self.finish(&gap.name)
    }

    fn finish(mut self, main: &str) -> Option<String> {
        while let Some(start) = self.uncompiled.pop() {
            self.compile_template_function(start)?;
        }
        let helpers: String =
            self.helpers.iter().map(|index| format!("const h{index} = helpers[{index}];\n")).collect();
        let tests: String = self.names.iter().map(|name| format!("{} in Object.prototype || ", quoted(name))).collect();
        let functions = write_function() + &self.functions;
        Some(format!("'use strict';\n{OPERATORS}{helpers}{functions}return [{main}, () => {tests}false];"))
    }

    /// The name of the function for the template that starts at `start`.
    pub(super) fn template_function(&mut self, start: Address) -> String {
        if self.called.insert(start) {
            self.uncompiled.push(start);
        }
        format!("template{start}")
    }

    fn compile_template_function(&mut self, start: Address) -> Option<()> {
        let inputs: Vec<LocalId> =
            self.program.flow().inputs[&start].iter().map(|&variable| self.locals.of_variable(variable)).collect();
        self.unit.is_in_loop = start > 0;
        let body = self.body(Product::Cues, &inputs, |generator| {
            inputs.iter().for_each(|&input| generator.load_members(input, start > 0));
            generator.statements(generator.program.section(start))
        })?;
        let parameters = self.list(&inputs);
        self.functions += &format!("function template{start}(run, out{parameters}) {{\n{body}}}\n");
        Some(())
    }

    /// Generates a function that runs `code`.
    pub(super) fn function(&mut self, kind: &str, code: Range<Address>, product: Product) -> Option<Callee> {
        let (name, captured) = (format!("{kind}{}", code.start), self.captured(code.clone(), code.start)?);
        let body = self.body(product, &captured, |generator| generator.statements(code))?;
        let arguments = self.list(&captured);
        self.functions += &format!("function {name}(run, out{arguments}) {{\n{body}}}\n");
        Some(Callee { name, arguments })
    }

    /// Generates the function for the rows of the loop at `address`. It takes an array, the index to start at, and
    /// for a list that is no array, the position of that array's only row.
    pub(super) fn rows(&mut self, address: Address, next_row: Address) -> Option<Callee> {
        let (name, code) = (format!("rows{address}"), address + 1..next_row);
        let captured = self.captured(code.clone(), address)?;
        let was_in_loop = std::mem::replace(&mut self.unit.is_in_loop, true);
        let body = self.body(self.unit.product, &captured, |generator| {
            generator.begin_row(address)?;
            generator.statements(code)
        })?;
        self.unit.is_in_loop = was_in_loop;
        let arguments = self.list(&captured);
        let shape = super::loads::shape_argument(self.shape_of_list(address));
        let is_enough = if self.program.helper_calls.is_empty() { "out.isFull()" } else { "out.mustPause()" };
        self.functions += &format!(
            "function {name}(run, out, list, index, position{arguments}) {{
const count = list.length;
while (index + 1 <= count) {{
{body}if (++index + 1 <= count && {is_enough}) {{
return out.pauseRows({next_row}, {name}, [list, index, position{arguments}], {shape});
}}
}}
}}
"
        );
        Some(Callee { name, arguments })
    }

    fn begin_row(&mut self, address: Address) -> Option<()> {
        let item = self.program.flow().targets[address as usize]?;
        self.load_row(self.locals.of_variable(item), self.shape_of_rows(address));
        for &(fact, local) in self.locals.facts.get(&item).into_iter().flatten() {
            let value = match fact {
                Fact::Index => "position === undefined ? index : position.index",
                Fact::Key => "position === undefined ? index : position.key",
                Fact::First => "(position === undefined ? index : position.index) === 0",
                Fact::Last => "position === undefined ? index + 2 > count : position.isLast",
            };
            self.assign(local, value);
        }
        Some(())
    }

    /// The statements that `generate` makes, as those of a unit of their own.
    fn body(
        &mut self,
        product: Product,
        parameters: &[LocalId],
        generate: impl FnOnce(&mut Self) -> Option<()>,
    ) -> Option<String> {
        self.nesting += 1;
        if self.nesting > MOST_NESTED_UNITS {
            return None;
        }
        let inner = Unit::new(product, self.unit.is_in_loop);
        let outer = std::mem::replace(&mut self.unit, inner);
        generate(self)?;
        self.nesting -= 1;
        let Unit { listing, assigned, scratch, guards, weight, .. } = std::mem::replace(&mut self.unit, outer);
        let own = assigned.into_iter().filter(|local| !parameters.contains(local)).map(|local| format!("v{local}"));
        let declared: String = own.chain(scratch).map(|name| format!("let {name};")).collect();
        let weighed = match product {
            Product::Cues => format!("out.weight += {};", weight + UNIT_WEIGHT),
            Product::Text | Product::Value(_) => String::new(),
        };
        Some(format!("{declared}{weighed}\n{}{}", listing.finish()?, guards.concat()))
    }

    fn captured(&mut self, code: Range<Address>, since: Address) -> Option<Vec<LocalId>> {
        let (captured, work) = self.locals.captured(self.program, code, since);
        self.work += 2 * work;
        (self.work <= MOST_WORK).then_some(captured)
    }

    /// Each local after a comma. Where templates call each other, the depth of those calls goes first.
    fn list(&self, locals: &[LocalId]) -> String {
        let depth = if self.program.calls.is_empty() { "" } else { ", depth" };
        locals.iter().fold(depth.to_owned(), |list, local| format!("{list}, v{local}"))
    }

    /// The arguments of the code that fills a gap for `statement`, each after a comma.
    pub(super) fn arguments_for(&mut self, statement: Range<Address>) -> Option<String> {
        let captured = self.captured(statement.clone(), statement.start)?;
        Some(self.list(&captured))
    }

    pub(super) fn statement_end(&self, address: Address, product: Product) -> Address {
        match product {
            Product::Value(end) => end,
            Product::Cues | Product::Text => self.program.flow().statement_end(self.program, address),
        }
    }

    /// The instructions before `address`, from the nearest.
    fn before(&self, address: Address) -> impl Iterator<Item = (Address, Op)> {
        (0..address).rev().map(|earlier| (earlier, self.program.ops[earlier as usize]))
    }

    fn product_at(&self, address: Address) -> Product {
        let captures = &self.program.flow().captures;
        let around = self.before(address).find_map(|(earlier, op)| match op {
            Op::Lazy { target, .. } if target > address => Some(Product::Value(target)),
            Op::Hold if captures.get(&earlier).is_some_and(|&end| end > address) => Some(Product::Text),
            _ => None,
        });
        around.unwrap_or(Product::Cues)
    }

    /// A function may be called from a loop, so its code counts as being in one.
    fn is_in_loop(&self, address: Address) -> bool {
        let holds_it = |(_, op)| matches!(op, Op::Loop { target, .. } if target > address);
        address >= self.program.section(0).end || self.before(address).any(holds_it)
    }
}

/// A list of arguments, each after a comma, as an array.
pub(super) fn array_of(arguments: &str) -> String {
    format!("[{}]", arguments.trim_start_matches(", "))
}
