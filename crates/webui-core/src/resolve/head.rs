//! The start of a path, and how a variable, a context, a loop and the state each answer for it.

use super::Reach;
use crate::names::attribute_key;
use crate::tree::{Origin, Path};

/// The name whose members `data-…` attributes supply.
const DATASET: &str = "dataset";

/// What a loop knows about its current item.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Fact {
    Index,
    First,
    Last,
    Key,
}

/// The part of a path that is looked up. `up` counts the `../` that are left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Head<'a> {
    /// With `own`, the path is `this.name`: variables are skipped, and the search ends at the nearest context.
    Name {
        name: &'a str,
        up: u32,
        own: bool,
    },
    /// `dataset.name`, which a `data-…` attribute may supply.
    Data(&'a str),
    This {
        up: u32,
    },
    Root,
    /// The request's value with this index. No path spells it; a component gets the value from its caller.
    Request(usize),
    Fact {
        fact: Fact,
        up: u32,
    },
}

impl<'a> Head<'a> {
    /// Splits a path into its head and the fields that follow.
    pub(super) fn split(path: &'a Path) -> (Self, &'a [String]) {
        let up = path.up;
        let fact = |fact| (Head::Fact { fact, up }, &path.names[..]);
        match (path.origin(), &path.names[..]) {
            (Origin::Scope, [first, name, rest @ ..]) if first == DATASET && up == 0 => (Head::Data(name), rest),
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

    /// The name that is sought, and the way on from a value of that name.
    pub(super) fn name(self) -> Option<(&'a str, Reach<'a>)> {
        match self {
            Head::Name { name, .. } => Some((name, Reach::DIRECT)),
            Head::Data(member) => Some((DATASET, Reach { fields: [None, Some(member)], ..Reach::DIRECT })),
            Head::This { .. } | Head::Root | Head::Request(_) | Head::Fact { .. } => None,
        }
    }

    /// The keys of the attributes that could supply this head, best first, each with the way on from its value.
    pub(super) fn attribute_keys(self) -> impl Iterator<Item = (String, Reach<'a>)> {
        let data = if let Head::Data(name) = self { Some(attribute_key(&format!("data{name}"))) } else { None };
        let named = self.name().map(|(name, reach)| (attribute_key(name), reach));
        data.map(|key| (key, Reach::DIRECT)).into_iter().chain(named)
    }

    /// Whether a `../` is left, which hides variables and attributes.
    pub(super) fn steps_out(self) -> bool {
        matches!(self, Head::Name { up: 1.., .. })
    }

    /// Asks a loop's item or key, or the value of a `with`, that is called `variable`.
    pub(super) fn ask_variable(self, variable: Option<&str>) -> Option<Reach<'a>> {
        let (name, reach) = self.name()?;
        let is_hidden = self.steps_out() || matches!(self, Head::Name { own: true, .. });
        (variable == Some(name) && !is_hidden).then_some(reach)
    }

    /// Asks a value of `this`, which uses up one `../`. Bare names are tried as its fields if it `is_searched`.
    pub(super) fn ask_context(&mut self, is_searched: bool) -> Option<Reach<'a>> {
        match self {
            Head::Name { up: up @ 1.., .. } | Head::This { up: up @ 1.. } => {
                *up -= 1;
                None
            }
            Head::This { .. } => Some(Reach::DIRECT),
            Head::Name { own: true, .. } => self.as_field(true),
            Head::Name { .. } | Head::Data(_) => self.as_field(false).filter(|_| is_searched),
            Head::Root | Head::Request(_) | Head::Fact { .. } => None,
        }
    }

    /// Asks a loop for a fact, which uses up one `../`.
    pub(super) fn ask_loop(&mut self) -> Option<Fact> {
        let Head::Fact { fact, up } = self else { return None };
        if *up == 0 {
            return Some(*fact);
        }
        *up -= 1;
        None
    }

    /// Asks the state, which answers however many `../` are left.
    pub(super) fn ask_state(self) -> Option<Reach<'a>> {
        match self {
            Head::Root | Head::This { .. } => Some(Reach::DIRECT),
            Head::Name { .. } | Head::Data(_) => self.as_field(true),
            Head::Request(_) | Head::Fact { .. } => None,
        }
    }

    fn as_field(self, is_certain: bool) -> Option<Reach<'a>> {
        let (name, Reach { fields: [_, member], .. }) = self.name()?;
        Some(Reach { fields: [Some(name), member], is_certain })
    }
}
