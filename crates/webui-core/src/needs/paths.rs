//! Turns the candidates of a path, from `resolve/`, into the values of the state that the path may read.

use super::values::{Need, Sources, Values};
use crate::names::attribute_key;
use crate::resolve::{Candidate, Found, Head, Scope, Supplier, Visible};
use crate::tree::{Origin, Path};

impl Values {
    /// The sources of `path`, which is the term of `expression`.
    pub(super) fn path<'a>(&mut self, expression: u32, path: &'a Path, scope: &Scope<'a, Sources>) -> Sources {
        let (head, fields) = match &path.names[..] {
            [first, member, ..] if first == "dataset" && path.origin() == Origin::Scope => {
                self.dataset(member, path, scope)
            }
            _ => {
                let (found, fields) = scope.path(expression, path);
                (self.any_of(found), fields)
            }
        };
        fields.iter().fold(head, |sources, name| self.field(&sources, name))
    }

    /// Types take `dataset.x` as the name `data-x` if such an attribute is passed, and otherwise as the name `dataset`
    /// and a field. The linker tries both readings in each scope.
    fn dataset<'a>(&mut self, member: &str, path: &'a Path, scope: &Scope<'a, Sources>) -> (Sources, &'a [String]) {
        let attribute = format!("data{member}");
        let key = attribute_key(&attribute);
        let is_passed = scope.visible().iter().any(|it| matches!(it, Visible::Attribute(own, _) if *own == key));
        let (name, fields) =
            if is_passed { (&attribute, &path.names[2..]) } else { (&path.names[0], &path.names[1..]) };
        (self.any_of(scope.lookup(Head::Name { name, up: path.up, own: false })), fields)
    }

    /// A name that several scopes could supply is optional in each.
    fn any_of(&mut self, found: Found<'_, '_, Sources>) -> Sources {
        let mut all: Option<Sources> = None;
        for Candidate { start, reach } in found {
            let start = match start {
                Supplier::Value(sources) => sources.clone(),
                Supplier::Fact(..) | Supplier::Parameter(..) => Sources::default(),
            };
            let sources = reach.fields().fold(start, |sources, name| self.field(&sources, name));
            all = Some(match all {
                // A value further out may be something else of the same name, so it need not have the same fields.
                Some(nearer) => nearer.or(sources.at_most(Need::Never)),
                None if reach.is_certain => sources,
                None => sources.optional(),
            });
        }
        all.unwrap_or_default()
    }
}
