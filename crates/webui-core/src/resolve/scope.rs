//! Lookup in one use of a template: the rule for crossing into the caller.
//!
//! `V` is what a stage knows about a value. Nothing here looks inside it.

use std::cell::Cell;
use std::rc::Rc;

use indexmap::IndexMap;

use super::template::Local;
use super::{Candidate, Fact, Head, Reach, TemplateNames};
use crate::tree::Path;

/// The value of an attribute of an include or a component.
pub(crate) struct Passed<V> {
    pub(crate) value: V,
    /// Whether the attribute stands in a condition, and so may turn out to be absent.
    pub(crate) is_conditional: bool,
    was_found: Cell<bool>,
}

impl<V> Passed<V> {
    pub(crate) fn new(value: V, is_conditional: bool) -> Self {
        Self { value, is_conditional, was_found: Cell::new(false) }
    }

    /// Whether any lookup so far has had this attribute among its candidates.
    pub(crate) fn was_found(&self) -> bool {
        self.was_found.get()
    }
}

/// By [`crate::names::attribute_key`].
pub(crate) type Attributes<V> = IndexMap<String, Passed<V>>;

/// What a template sees after its attributes.
pub(crate) enum Caller<'a, V> {
    /// An include sees the context that it is given, and then every name at the `site` of the include.
    Include { context: Option<V>, site: Scope<'a, V> },
    /// An entry or a component sees the request's values if it is inside a route, and then the state.
    Page { request: Vec<(&'a str, V)>, is_in_route: bool, state: V },
    /// The template is handled once for all its callers, as the function with this index.
    Unknown(usize),
}

/// Where a candidate starts in one use of a template.
pub(crate) enum Supplier<'s, 'h, V> {
    Value(&'s V),
    /// A fact of the loop that has this item.
    Fact(&'s V, Fact),
    /// Each caller of the function with this index must look the head up, and pass the value.
    Parameter(usize, Head<'h>),
}

/// The candidates of a head, in the order in which they are tried. With none, the value is missing.
pub(crate) type Found<'s, 'h, V> = Vec<Candidate<'h, Supplier<'s, 'h, V>>>;

/// Something that a scope holds, besides the request's values and the state.
pub(crate) enum Visible<'s, V> {
    /// A loop's key is a variable that has no `V`.
    Variable(&'s str, Option<&'s V>),
    Attribute(&'s str, &'s V),
    Context(&'s V),
}

/// One use of a template.
struct TemplateUse<'a, V> {
    names: &'a TemplateNames<'a>,
    attributes: Attributes<V>,
    caller: Caller<'a, V>,
}

/// The values of the binders around a block.
struct Bound<V> {
    innermost: Option<usize>,
    /// By depth.
    values: Vec<Rc<V>>,
}

/// The values that names can find in one block, in one use of its template.
pub(crate) struct Scope<'a, V> {
    template: Rc<TemplateUse<'a, V>>,
    bound: Rc<Bound<V>>,
}

/// Deriving this would require `V: Clone`.
impl<V> Clone for Scope<'_, V> {
    fn clone(&self) -> Self {
        Self { template: Rc::clone(&self.template), bound: Rc::clone(&self.bound) }
    }
}

impl<'a, V> Scope<'a, V> {
    /// The scope at the top of a template.
    pub(crate) fn new(names: &'a TemplateNames<'a>, attributes: Attributes<V>, caller: Caller<'a, V>) -> Self {
        let bound = Bound { innermost: None, values: Vec::new() };
        Self { template: Rc::new(TemplateUse { names, attributes, caller }), bound: Rc::new(bound) }
    }

    /// The scope in the `body` of a loop or a `with`, whose item or value is `value`.
    pub(crate) fn bind(&self, body: u32, value: V) -> Self {
        let mut values = self.bound.values.clone();
        values.push(Rc::new(value));
        let bound = Bound { innermost: self.template.names.binder_around(body), values };
        Self { template: Rc::clone(&self.template), bound: Rc::new(bound) }
    }

    /// The attributes that this template was given.
    pub(crate) fn attributes(&self) -> &Attributes<V> {
        &self.template.attributes
    }

    /// The candidates of `path`, which is the term of `expression`, and the fields that follow its head.
    pub(crate) fn path(&self, expression: u32, path: &'a Path) -> (Found<'_, 'a, V>, &'a [String]) {
        let resolved = self.template.names.path(expression, path);
        (self.follow(&resolved.candidates), resolved.fields)
    }

    /// The candidates of a head that is no path of this template.
    pub(crate) fn lookup<'h>(&self, head: Head<'h>) -> Found<'_, 'h, V> {
        self.follow(&self.template.names.candidates(head, self.bound.innermost))
    }

    /// Gives a template's own candidates their values, and goes on through its callers until one is certain.
    fn follow<'h>(&self, candidates: &[Candidate<'h, Local<'h>>]) -> Found<'_, 'h, V> {
        let mut found = Vec::new();
        let (mut scope, mut unanswered) = (self, self.add_bound(candidates, &mut found));
        while let Some((site, head)) = unanswered.and_then(|head| scope.template.ask_caller(head, &mut found)) {
            scope = site;
            unanswered = site.add_bound(&site.template.names.candidates(head, site.bound.innermost), &mut found);
        }
        found
    }

    /// Adds the candidates that binders supply. Returns the head that is left for the caller, if there is one.
    fn add_bound<'s, 'h>(
        &'s self,
        candidates: &[Candidate<'h, Local<'h>>],
        found: &mut Found<'s, 'h, V>,
    ) -> Option<Head<'h>> {
        for Candidate { start, reach } in candidates {
            let supplier = match *start {
                Local::Bound(depth) => Supplier::Value(&*self.bound.values[depth]),
                Local::Fact(depth, fact) => Supplier::Fact(&*self.bound.values[depth], fact),
                Local::Caller(head) => return Some(head),
            };
            found.push(reach.starting_at(supplier));
        }
        None
    }

    /// All that this scope holds, and the scopes of the includes that lead to it, from the innermost.
    pub(crate) fn visible(&self) -> Vec<Visible<'_, V>> {
        let (mut visible, mut scope) = (Vec::new(), self);
        loop {
            let TemplateUse { names, attributes, caller } = &*scope.template;
            for binder in names.binders_from(scope.bound.innermost) {
                let value = &*scope.bound.values[binder.depth];
                visible.extend(binder.name.map(|name| Visible::Variable(name, Some(value))));
                visible.extend(binder.sets_context.then_some(Visible::Context(value)));
                visible.extend(binder.key.map(|key| Visible::Variable(key, None)));
            }
            for (key, passed) in attributes {
                visible.push(Visible::Attribute(key, &passed.value));
            }
            let Caller::Include { context, site } = caller else { return visible };
            visible.extend(context.as_ref().map(Visible::Context));
            scope = site;
        }
    }
}

impl<'a, V> TemplateUse<'a, V> {
    /// Adds what the caller supplies. Returns the scope in which the search goes on, and the head to seek there.
    fn ask_caller<'s, 'h>(
        &'s self,
        mut head: Head<'h>,
        found: &mut Found<'s, 'h, V>,
    ) -> Option<(&'s Scope<'a, V>, Head<'h>)> {
        if let Some(attribute) = self.ask_attributes(head)
            && add(found, attribute)
        {
            return None;
        }
        match &self.caller {
            Caller::Include { context, site } => {
                let is_certain = context.as_ref().is_some_and(|context| {
                    head.ask_context(true).is_some_and(|reach| add(found, reach.starting_at(Supplier::Value(context))))
                });
                return (!is_certain).then_some((site, head));
            }
            Caller::Page { request, is_in_route, state } => {
                found.extend(ask_request(head, request, *is_in_route));
                found.extend(head.ask_state().map(|reach| reach.starting_at(Supplier::Value(state))));
            }
            Caller::Unknown(function) => found.push(Reach::DIRECT.starting_at(Supplier::Parameter(*function, head))),
        }
        None
    }

    fn ask_attributes<'h>(&self, head: Head<'h>) -> Option<Candidate<'h, Supplier<'_, 'h, V>>> {
        if head.steps_out() || self.attributes.is_empty() {
            return None;
        }
        let (passed, reach) =
            head.attribute_keys().find_map(|(key, reach)| Some((self.attributes.get(&key)?, reach)))?;
        passed.was_found.set(true);
        Some(Reach { is_certain: !passed.is_conditional, ..reach }.starting_at(Supplier::Value(&passed.value)))
    }
}

/// A request may lack a query key, so a name that finds one can still go on to the state.
fn ask_request<'s, 'h, V>(
    head: Head<'h>,
    request: &'s [(&str, V)],
    is_in_route: bool,
) -> Option<Candidate<'h, Supplier<'s, 'h, V>>> {
    if let Head::Request(index) = head {
        return Some(Reach::DIRECT.starting_at(Supplier::Value(&request[index].1)));
    }
    let (name, reach) = head.name().filter(|_| is_in_route)?;
    let (_, value) = request.iter().find(|(own, _)| *own == name)?;
    Some(Reach { is_certain: false, ..reach }.starting_at(Supplier::Value(value)))
}

/// Adds a candidate, and says whether it ends the search.
fn add<'s, 'h, V>(found: &mut Found<'s, 'h, V>, candidate: Candidate<'h, Supplier<'s, 'h, V>>) -> bool {
    let is_certain = candidate.reach.is_certain;
    found.push(candidate);
    is_certain
}
