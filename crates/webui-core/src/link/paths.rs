//! Links paths: turns the candidates from `resolve/` into the alternatives of an operand, so that the engine never
//! looks a name up.

use super::Linker;
use super::functions::Parameter;
use super::values::ValueRef;
use crate::resolve::{Candidate, Found, Head, Scope, Supplier};
use crate::tree::Path;
use crate::value::Value;

impl<'a> Linker<'a> {
    /// The value of `path`, which is the term of `expression`.
    pub(super) fn path(&mut self, expression: u32, path: &'a Path, scope: &Scope<'a, ValueRef>) -> ValueRef {
        let (found, fields) = scope.path(expression, path);
        let head = self.first_present(found);
        fields.iter().fold(head, |value_ref, name| self.values.field(value_ref, name))
    }

    pub(super) fn lookup(&mut self, head: Head<'a>, scope: &Scope<'a, ValueRef>) -> ValueRef {
        self.first_present(scope.lookup(head))
    }

    /// The value of the first candidate that is not missing when the page is rendered.
    fn first_present(&mut self, found: Found<'_, 'a, ValueRef>) -> ValueRef {
        let link = |Candidate { start, reach }: Candidate<'a, Supplier<'_, 'a, ValueRef>>| {
            let start = match start {
                Supplier::Value(value_ref) => value_ref.clone(),
                Supplier::Fact(item, fact) => item.fact(fact),
                Supplier::Parameter(function, head) => self.parameter(function, Parameter::Value(head)),
            };
            reach.fields().fold(start, |value_ref, name| self.values.field(value_ref, name))
        };
        found.into_iter().map(link).reduce(ValueRef::or).unwrap_or_else(|| self.values.constant(Value::Missing))
    }
}
