//! Resolves names at link time, so that the engine never looks one up.

use std::collections::HashMap;

use super::program::{Base, Fact, Register};
use super::values::ValueRef;
use super::{LinkPoint, Linker};
use crate::names::attribute_key;
use crate::tree::{Origin, Path};
use crate::value::Value;

/// The start of a path: what a scope is asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Head<'a> {
    /// With `own`, the search ends at the nearest context.
    Name {
        name: &'a str,
        up: u32,
        own: bool,
    },
    /// `dataset.name`, which a `data-…` attribute may answer.
    Data(&'a str),
    This {
        up: u32,
    },
    Root,
    /// The request's value with this index.
    Request(usize),
    Fact {
        fact: Fact,
        up: u32,
    },
}

pub(super) struct Passed {
    pub(super) value_ref: ValueRef,
    /// It stands in a block among the attributes, so it may turn out to be absent.
    pub(super) is_conditional: bool,
}

pub(super) enum Layer<'a> {
    Variable(&'a str, ValueRef),
    /// By [`attribute_key`].
    Attributes(HashMap<String, Passed>),
    /// The value of `this`. If `is_searched`, bare names are looked up on it.
    Context {
        value_ref: ValueRef,
        is_searched: bool,
    },
    Loop(Register),
    /// The block that fills slots, and where it was written.
    Children(u32, LinkPoint<'a>),
    /// The values of the route parameters and query keys. Names find them only inside a route.
    Request {
        values: Vec<ValueRef>,
        is_visible: bool,
    },
    /// The outermost layer of an entry or a component.
    State(ValueRef),
    /// The outermost layer of a function. What reaches it becomes a parameter.
    Caller(usize),
}

pub(super) type Scope<'a> = crate::scope::Scope<Layer<'a>>;

/// Splits a path into what the scope resolves, and the fields that follow.
pub(super) fn split_path(path: &Path) -> (Head<'_>, &[String]) {
    let up = path.up;
    let fact = |fact| (Head::Fact { fact, up }, &path.names[..]);
    match (path.origin(), &path.names[..]) {
        (Origin::Scope, [first, name, rest @ ..]) if first == "dataset" && up == 0 => (Head::Data(name), rest),
        (Origin::Scope, [name, rest @ ..]) => (Head::Name { name, up, own: false }, rest),
        (Origin::This, [name, rest @ ..]) => (Head::Name { name, up, own: true }, rest),
        (Origin::Scope | Origin::This, []) => (Head::This { up }, &[]),
        (Origin::Root, names) => (Head::Root, names),
        (Origin::Index, _) => fact(Fact::Index),
        (Origin::First, _) => fact(Fact::First),
        (Origin::Last, _) => fact(Fact::Last),
        (Origin::Key, _) => fact(Fact::Key),
    }
}

/// What one layer makes of a head.
enum Finding {
    Nothing,
    /// The value, unless it is missing.
    Perhaps(ValueRef),
    Certainly(ValueRef),
}

impl<'a> Linker<'a> {
    pub(super) fn path(&mut self, path: &'a Path, scope: &Scope<'a>) -> ValueRef {
        let (head, fields) = split_path(path);
        let start = self.resolve(head, scope);
        fields.iter().fold(start, |value_ref, name| self.field(value_ref, name))
    }

    pub(super) fn resolve(&mut self, mut head: Head<'a>, scope: &Scope<'a>) -> ValueRef {
        let mut found: Option<ValueRef> = None;
        for layer in scope.layers() {
            let (value_ref, is_certain) = match self.ask(layer, &mut head) {
                Finding::Nothing => continue,
                Finding::Perhaps(value_ref) => (value_ref, false),
                Finding::Certainly(value_ref) => (value_ref, true),
            };
            found = Some(match found {
                Some(earlier) => earlier.or(value_ref),
                None => value_ref,
            });
            if is_certain {
                break;
            }
        }
        found.unwrap_or_else(|| self.constant(Value::Missing))
    }

    /// Passing a context or a loop uses up one `../` of `head`.
    fn ask(&mut self, layer: &Layer<'a>, head: &mut Head<'a>) -> Finding {
        match (layer, &mut *head) {
            (Layer::Caller(function), head) => Finding::Certainly(self.parameter(*function, *head)),
            (Layer::Context { .. }, Head::Name { up: up @ 1.., .. } | Head::This { up: up @ 1.. })
            | (Layer::Loop(_), Head::Fact { up: up @ 1.., .. }) => {
                *up -= 1;
                Finding::Nothing
            }
            (Layer::Loop(item), Head::Fact { fact, .. }) => {
                Finding::Certainly(ValueRef::new(Base::Fact(*item, *fact), Vec::new()))
            }
            (Layer::State(value_ref), Head::Root | Head::This { .. })
            | (Layer::Context { value_ref, .. }, Head::This { .. }) => Finding::Certainly(value_ref.clone()),
            (Layer::State(value_ref), Head::Name { name, .. })
            | (Layer::Context { value_ref, .. }, Head::Name { name, own: true, .. }) => {
                Finding::Certainly(self.field(value_ref.clone(), name))
            }
            (Layer::Context { value_ref, is_searched: true }, Head::Name { name, .. }) => {
                Finding::Perhaps(self.field(value_ref.clone(), name))
            }
            (Layer::Variable(variable, value_ref), Head::Name { name, up: 0, own: false }) if variable == name => {
                Finding::Certainly(value_ref.clone())
            }
            (Layer::Attributes(attributes), Head::Name { name, up: 0, .. }) => passed(attributes, name),
            (Layer::Request { values, .. }, Head::Request(index)) => Finding::Certainly(values[*index].clone()),
            (Layer::Request { values, is_visible: true }, Head::Name { name, .. }) => {
                let index = self.request_names.iter().position(|own| own == name);
                index.map_or(Finding::Nothing, |index| Finding::Perhaps(values[index].clone()))
            }
            (_, Head::Data(name)) => self.ask_for_data(layer, name),
            _ => Finding::Nothing,
        }
    }

    fn ask_for_data(&mut self, layer: &Layer<'a>, name: &str) -> Finding {
        if let Layer::Attributes(attributes) = layer
            && let found @ (Finding::Perhaps(_) | Finding::Certainly(_)) = passed(attributes, &format!("data{name}"))
        {
            return found;
        }
        match self.ask(layer, &mut Head::Name { name: "dataset", up: 0, own: false }) {
            Finding::Nothing => Finding::Nothing,
            Finding::Perhaps(value_ref) => Finding::Perhaps(self.field(value_ref, name)),
            Finding::Certainly(value_ref) => Finding::Certainly(self.field(value_ref, name)),
        }
    }
}

fn passed(attributes: &HashMap<String, Passed>, name: &str) -> Finding {
    match attributes.get(&attribute_key(name)) {
        None => Finding::Nothing,
        Some(Passed { value_ref, is_conditional: true }) => Finding::Perhaps(value_ref.clone()),
        Some(Passed { value_ref, .. }) => Finding::Certainly(value_ref.clone()),
    }
}
