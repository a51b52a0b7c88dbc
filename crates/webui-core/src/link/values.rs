//! What the linker knows about a value: where it will be, and which shapes it may have.

use super::budget::text_work;
use super::program::{Base, Fact, Operand, OperandId, Register};
use super::shapes::{Access, Shapes};
use crate::Result;
use crate::pack::json;
use crate::pack::plan::{Plan, ShapeId};
use crate::value::Value;

/// One place where a value may be.
#[derive(Clone, Debug)]
pub(super) struct Alternative {
    pub(super) base: Base,
    pub(super) path: Vec<Access>,
    /// If the value after this many steps is missing, the next alternative applies.
    pub(super) falls_back_after: Option<usize>,
    pub(super) shapes: Vec<ShapeId>,
}

/// The places where a value may be, in the order in which they are tried. There is at least one.
#[derive(Clone, Debug)]
pub(super) struct ValueRef(pub(super) Vec<Alternative>);

enum Constant {
    Value(Value),
    /// Packed at the end, when its shape is known.
    Json(String, ShapeId),
}

impl ValueRef {
    pub(super) fn new(base: Base, shapes: Vec<ShapeId>) -> Self {
        Self(vec![Alternative { base, path: Vec::new(), falls_back_after: None, shapes }])
    }

    pub(super) fn register(register: Register, shapes: Vec<ShapeId>) -> Self {
        Self::new(Base::Register(register), shapes)
    }

    /// A fact of the loop whose item this is.
    pub(super) fn fact(&self, fact: Fact) -> Self {
        let base = match self.0[0].base {
            Base::Register(item) | Base::Fact(item, _) => Base::Fact(item, fact),
            constant @ Base::Constant(_) => constant,
        };
        Self::new(base, Vec::new())
    }

    pub(super) fn shapes(&self) -> Vec<ShapeId> {
        self.0.iter().flat_map(|alternative| &alternative.shapes).copied().collect()
    }

    /// This value, or `other` if this value is missing.
    pub(super) fn or(mut self, other: ValueRef) -> Self {
        if let Some(last) = self.0.last_mut() {
            last.falls_back_after = Some(last.path.len());
        }
        self.0.extend(other.0);
        self
    }
}

/// The operands and constants of a program, and the shapes of the values that it reads.
#[derive(Default)]
pub(super) struct ValueTable {
    pub(super) shapes: Shapes,
    operands: Vec<Alternative>,
    constants: Vec<Constant>,
    work: usize,
}

/// A [`ValueTable`] in the form that a program holds.
pub(super) struct FinishedValues {
    pub(super) operands: Vec<Operand>,
    pub(super) constants: Vec<Value>,
    pub(super) json_constants: Vec<Option<Box<str>>>,
    pub(super) plan: Plan,
    /// For each of the linker's shapes, its index in the plan.
    pub(super) shape_indexes: Vec<ShapeId>,
}

impl ValueTable {
    /// The work that filling this table has taken, which counts toward the budget.
    pub(super) fn work(&self) -> usize {
        self.work
    }

    pub(super) fn constant(&mut self, value: Value) -> ValueRef {
        self.constants.push(Constant::Value(value));
        ValueRef::new(Base::Constant(self.constants.len() as u32 - 1), Vec::new())
    }

    pub(super) fn text_constant(&mut self, text: &str) -> ValueRef {
        self.work += text_work(text.len());
        self.constant(Value::from_text(text))
    }

    pub(super) fn json_constant(&mut self, text: String) -> ValueRef {
        let shape = self.shapes.add();
        self.work += text_work(text.len());
        self.constants.push(Constant::Json(text, shape));
        ValueRef::new(Base::Constant(self.constants.len() as u32 - 1), vec![shape])
    }

    /// The value, if it is known now.
    pub(super) fn known(&self, value_ref: &ValueRef) -> Option<&Value> {
        let [Alternative { base: Base::Constant(index), path, .. }] = &value_ref.0[..] else {
            return None;
        };
        match &self.constants[*index as usize] {
            Constant::Value(value) if path.is_empty() => Some(value),
            _ => None,
        }
    }

    pub(super) fn field(&mut self, mut value_ref: ValueRef, name: &str) -> ValueRef {
        for alternative in &mut value_ref.0 {
            let access = Access { owner: self.shapes.merge(&alternative.shapes), name: name.to_owned() };
            alternative.shapes = vec![self.shapes.member(&access)];
            alternative.path.push(access);
            self.work += 1;
        }
        value_ref
    }

    /// Notes that an object here stands for the result of its `toJSON`.
    pub(super) fn need_plain(&mut self, value_ref: &ValueRef) {
        value_ref.shapes().into_iter().for_each(|shape| self.shapes.get(shape).plain = true);
    }

    /// Notes that an object here is written as JSON, or given to a helper.
    pub(super) fn need_whole(&mut self, value_ref: &ValueRef) {
        value_ref.shapes().into_iter().for_each(|shape| self.shapes.get(shape).whole = true);
    }

    /// Notes that the browser reads this value. Of an object, only the members that are also noted are sent.
    pub(super) fn send(&mut self, value_ref: &ValueRef) {
        value_ref.shapes().into_iter().for_each(|shape| self.shapes.reads[shape as usize].is_read = true);
    }

    /// Notes that the browser gets all of this value.
    pub(super) fn send_whole(&mut self, value_ref: &ValueRef) {
        for shape in value_ref.shapes() {
            let reads = &mut self.shapes.reads[shape as usize];
            (reads.is_read, reads.is_whole) = (true, true);
        }
    }

    pub(super) fn operand(&mut self, value_ref: &ValueRef) -> OperandId {
        let first = self.operands.len() as OperandId;
        self.work += value_ref.0.iter().map(|alternative| alternative.path.len()).sum::<usize>();
        self.operands.extend(value_ref.0.iter().cloned());
        first
    }

    pub(super) fn finish(mut self) -> Result<FinishedValues> {
        let operand = |alternative: &Alternative| Operand {
            base: alternative.base,
            path: alternative.path.iter().map(|access| self.shapes.step(access)).collect(),
            falls_back_after: alternative.falls_back_after,
            shape: alternative.shapes.first().copied(),
        };
        let mut operands: Vec<Operand> = self.operands.iter().map(operand).collect();
        let (plan, shape_indexes) = self.shapes.finish()?;
        for Operand { path, shape, .. } in &mut operands {
            let shapes = path.iter_mut().map(|step| &mut step.owner).chain(shape);
            shapes.for_each(|shape| *shape = shape_indexes[*shape as usize]);
        }
        let json_text = |constant: &Constant| match constant {
            Constant::Value(_) => None,
            Constant::Json(text, _) => Some(text.as_str().into()),
        };
        let json_constants = self.constants.iter().map(json_text).collect();
        let constant = |constant| match constant {
            Constant::Value(value) => Ok(value),
            Constant::Json(text, shape) => {
                json::pack(text, shape_indexes[shape as usize], &plan).map(|tape| Value::Slot(tape, 0))
            }
        };
        let constants = self.constants.into_iter().map(constant).collect::<Result<_>>()?;
        Ok(FinishedValues { operands, constants, json_constants, plan, shape_indexes })
    }
}
