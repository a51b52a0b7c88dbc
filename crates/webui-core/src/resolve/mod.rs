//! Between the tree and the linker: turns each path into its candidates, in the order in which they are tried.
//!
//! Lookup has two halves. [`TemplateNames`] knows the loops and `with` blocks of one template, and nothing of the
//! template's uses. For `<for each="tea in teas">{{tea.name}} {{unit}}</for>` it gives:
//!
//! | Path | Candidates | Then the fields |
//! |---|---|---|
//! | `teas` | `Caller(Name "teas")` | |
//! | `tea.name` | `Bound(0)`, the item of the outermost loop | `name` |
//! | `unit` | `Caller(Name "unit")` | |
//!
//! [`Scope`] knows one use of the template. It follows a `Caller` candidate through the attributes, an include's
//! context, the including template, the request's values and the state.
//!
//! A stage chooses what a value is, and puts such values into a scope. It gets them back as candidates, and so needs
//! no rule of lookup itself. There are two exceptions. `needs/paths.rs` has a simpler reading of `dataset.name`. And
//! `js/client/scope.ts` repeats the rules for the browser; it runs the same cases as the server, which are in
//! `__test__/conformance/cases/lookup.json`.

mod head;
mod scope;
mod template;

use std::cell::OnceCell;

pub(crate) use head::{Fact, Head};
pub(crate) use scope::{Attributes, Caller, Found, Passed, Scope, Supplier, Visible};
pub(crate) use template::TemplateNames;

use crate::tree::App;

/// One place where the value of a head may be: a start, and up to two fields to read from there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Candidate<'a, Start> {
    pub(crate) start: Start,
    pub(crate) reach: Reach<'a>,
}

/// How a candidate gets from its start to the value of the head.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Reach<'a> {
    fields: [Option<&'a str>; 2],
    /// Whether the search ends here. Otherwise the next candidate applies when this value is missing.
    pub(crate) is_certain: bool,
}

impl<'a> Reach<'a> {
    /// The start is itself the value, and the search ends.
    const DIRECT: Self = Self { fields: [None, None], is_certain: true };

    pub(crate) fn fields(self) -> impl Iterator<Item = &'a str> {
        self.fields.into_iter().flatten()
    }

    fn starting_at<Start>(self, start: Start) -> Candidate<'a, Start> {
        Candidate { start, reach: self }
    }
}

/// The names of an app's templates. Each template is resolved when it is first asked for.
pub(crate) struct Resolver<'a> {
    app: &'a App,
    templates: Vec<OnceCell<TemplateNames<'a>>>,
}

impl<'a> Resolver<'a> {
    pub(crate) fn new(app: &'a App) -> Self {
        Self { app, templates: app.templates.iter().map(|_| OnceCell::new()).collect() }
    }

    pub(crate) fn names(&self, template: u32) -> &TemplateNames<'a> {
        self.templates[template as usize].get_or_init(|| TemplateNames::of(&self.app.templates[template as usize]))
    }
}
