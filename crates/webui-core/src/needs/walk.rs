//! Walks the templates of one page, each in the scope of its use.

use std::collections::BTreeMap;

use super::values::{Id, Need, STATE, Sources, Value, Values};
use crate::names::attribute_key;
use crate::resolve::{Attributes, Caller, Passed, Resolver, Scope, Visible};
use crate::route::{RouteId, RouteTable};
use crate::tree::{App, Branch, Kind, Template};
use crate::{Code, Error, Result};

/// Past this much work or depth, a template is walked once for all its further uses, as a recursive one is.
const WORK_IN_PLACE: usize = 100_000;
const DEPTH_IN_PLACE: usize = 128;
const MOST_SHARED: usize = 16_384;
/// The key of the context among the parameters of a shared template. No attribute has this key.
const THIS: &str = "-";

#[derive(Clone)]
pub(super) struct WalkPoint<'a> {
    pub(super) template: &'a Template,
    pub(super) scope: Scope<'a, Sources>,
    /// How surely the output gets here.
    pub(super) need: Need,
    /// How many routes are around this point.
    level: usize,
}

impl WalkPoint<'_> {
    pub(super) fn at_most(&self, need: Need) -> Self {
        Self { need: self.need.min(need), ..self.clone() }
    }
}

pub(super) struct Walker<'a> {
    app: &'a App,
    resolver: &'a Resolver<'a>,
    routes: &'a RouteTable,
    chain: Vec<RouteId>,
    /// The names of the chain's parameters and query keys.
    request: Vec<&'a str>,
    pub(super) values: Values,
    pub(super) work: usize,
    depth: usize,
    entered: Vec<u32>,
    /// The parameters of each shared template, by its index, its level and the names that it is given.
    shared: BTreeMap<(u32, usize, Vec<String>), Vec<Id>>,
    waiting: Vec<WalkPoint<'a>>,
    /// The most that the templates being walked can need of the state by its own names.
    most: Need,
}

/// The values that an entry reads when a path matches `chain`.
pub(super) fn page<'a>(
    app: &'a App,
    resolver: &'a Resolver<'a>,
    entry: u32,
    routes: &'a RouteTable,
    chain: &[RouteId],
) -> Result<Vec<Value>> {
    let mut walker = Walker {
        app,
        resolver,
        routes,
        chain: chain.to_vec(),
        request: routes.request_names(chain),
        values: Values::new(),
        work: 0,
        depth: 0,
        entered: Vec::new(),
        shared: BTreeMap::new(),
        waiting: Vec::new(),
        most: Need::Always,
    };
    let template = &app.templates[entry as usize];
    walker.content(&WalkPoint { template, scope: walker.page_scope(entry, 0), need: Need::Always, level: 0 });
    // The conditions around a shared template's uses are not known here.
    walker.most = Need::Never;
    while let Some(point) = walker.waiting.pop() {
        if walker.shared.len() > MOST_SHARED {
            let message = format!("`{}` uses templates in more than the limit of {MOST_SHARED} ways", template.file);
            return Err(Error::new(Code::LimitExceeded, message, "write the type of its state by hand"));
        }
        walker.content(&point);
    }
    Ok(walker.values.0)
}

impl<'a> Walker<'a> {
    /// What an entry or a component sees inside `level` routes. The request's values are not from the state.
    fn page_caller(&self, level: usize) -> Caller<'a, Sources> {
        let request = self.request.iter().map(|name| (*name, Sources::default())).collect();
        Caller::Page { request, is_in_route: level > 0, state: Sources::of(STATE).at_most(self.most) }
    }

    /// The scope of a template that is given no attributes.
    fn page_scope(&self, template: u32, level: usize) -> Scope<'a, Sources> {
        Scope::new(self.resolver.names(template), Attributes::new(), self.page_caller(level))
    }

    fn content(&mut self, point: &WalkPoint<'a>) {
        for block in point.template.root_attributes.into_iter().chain([point.template.content()]) {
            self.block(block, point);
        }
    }

    pub(super) fn block(&mut self, block: u32, point: &WalkPoint<'a>) {
        self.depth += 1;
        point.template.nodes(block).iter().filter_map(|node| node.kind.as_ref()).for_each(|it| self.node(it, point));
        self.depth -= 1;
    }

    pub(super) fn node(&mut self, kind: &'a Kind, point: &WalkPoint<'a>) {
        self.work += 1;
        match kind {
            Kind::Binding(binding) => {
                let sources = self.value(point.template.written_value(binding), point);
                self.values.require_whole(&sources, point.need);
            }
            Kind::Loop(repeat) => {
                let list = self.value(repeat.source, point);
                self.values.require(&list, point.need);
                let scope = point.scope.bind(repeat.body, self.values.rows(&list));
                self.block(repeat.body, &WalkPoint { scope, ..point.clone() });
            }
            Kind::With(with) => {
                let sources = self.value(with.value, point);
                let guarded = self.values.guard(&sources);
                let scope = point.scope.bind(with.body, sources);
                self.block(with.body, &WalkPoint { scope, ..point.at_most(Need::Sometimes) });
                self.values.release(guarded);
            }
            Kind::Include(include) => {
                let context = include.context.map(|it| self.value(it, point));
                let caller = Caller::Include { context, site: point.scope.clone() };
                self.call(include.template, caller, include.attributes, point);
                self.block(include.children, point);
            }
            Kind::Instance(instance) => {
                let template = self.app.components[instance.component as usize].template;
                self.call(template, self.page_caller(point.level), instance.attributes, point);
                self.block(instance.children, point);
            }
            Kind::Attribute(attribute) => self.attribute(attribute, point),
            Kind::Route(_) if point.level == 0 => self.route(point),
            Kind::Outlet(_) if point.level > 0 => self.route(point),
            Kind::Text(_) | Kind::Condition(_) | Kind::Landmark(_) | Kind::Route(_) | Kind::Outlet(_) => {}
            Kind::Tag(_) | Kind::Slot(_) | Kind::Slotted(_) | Kind::Boundary(_) => {
                kind.blocks().into_iter().for_each(|block| self.block(block, point))
            }
        }
        self.branches(kind.branches(), point, Self::block);
    }

    pub(super) fn branches(
        &mut self,
        branches: &'a [Branch],
        point: &WalkPoint<'a>,
        mut body: impl FnMut(&mut Self, u32, &WalkPoint<'a>),
    ) {
        let mut guarded = Vec::new();
        for branch in branches {
            guarded.extend(branch.condition.map(|it| self.test(it, point)).unwrap_or_default());
            body(self, branch.body, &point.at_most(Need::Sometimes));
        }
        self.values.release(guarded);
    }

    fn route(&mut self, point: &WalkPoint<'a>) {
        let Some(&id) = self.chain.get(point.level) else { return };
        let (route, level) = (&self.routes.get(id).route, point.level + 1);
        for component in route.components() {
            // Only a router in the browser shows the `pending` and `error` components.
            let need = if component == route.component { point.need } else { Need::Never };
            let template = self.app.components[component as usize].template;
            self.enter(template, self.page_scope(template, level), &WalkPoint { level, need, ..point.clone() });
        }
    }

    fn call(&mut self, template: u32, caller: Caller<'a, Sources>, attributes: u32, point: &WalkPoint<'a>) {
        let (mut passed, mut written) = (Attributes::new(), Vec::new());
        self.arguments(attributes, false, point, (&mut passed, &mut written));
        let scope = Scope::new(self.resolver.names(template), passed, caller);
        if !self.enter(template, scope.clone(), point) {
            return;
        }
        // An attribute that the template never reads is still needed, to be written on the tag.
        for unread in written.iter().filter_map(|key| scope.attributes().get(key)).filter(|it| !it.was_found()) {
            self.values.require_whole(&unread.value, point.need);
        }
    }

    /// Says whether the template was walked in place.
    fn enter(&mut self, index: u32, scope: Scope<'a, Sources>, point: &WalkPoint<'a>) -> bool {
        let inside = WalkPoint { template: &self.app.templates[index as usize], scope, ..point.clone() };
        let is_shared =
            self.most == Need::Never && self.shared.range((index, 0, vec![])..(index + 1, 0, vec![])).next().is_some();
        if self.work > WORK_IN_PLACE || self.depth > DEPTH_IN_PLACE || self.entered.contains(&index) || is_shared {
            self.share(index, inside);
            return false;
        }
        self.entered.push(index);
        self.content(&inside);
        self.entered.pop();
        true
    }

    /// Passes what a scope holds to the parameters of a template, which is walked later, and once.
    fn share(&mut self, index: u32, inside: WalkPoint<'a>) {
        let given = parameters_of(&inside.scope);
        let key = (index, inside.level, given.keys().cloned().collect::<Vec<_>>());
        if !self.shared.contains_key(&key) {
            let parameters: Vec<Id> = given.keys().map(|_| self.values.add(None)).collect();
            let named = key.2.iter().zip(&parameters);
            let mut passed: Attributes<Sources> =
                named.map(|(name, &id)| (name.clone(), Passed::new(Sources::of(id), false))).collect();
            let context = passed.swap_remove(THIS).map(|this| this.value);
            let names = self.resolver.names(index);
            let state = Sources::of(STATE).at_most(Need::Never);
            let page = Caller::Page { request: Vec::new(), is_in_route: false, state };
            let caller = Caller::Include { context, site: Scope::new(names, Attributes::new(), page) };
            self.waiting.push(WalkPoint { scope: Scope::new(names, passed, caller), ..inside });
            self.shared.insert(key.clone(), parameters);
        }
        for (sources, &parameter) in given.values().zip(&self.shared[&key]) {
            self.values.pass(sources, parameter);
        }
    }
}

/// What a scope would pass to a shared template, by attribute key. The innermost value of each key wins.
fn parameters_of(scope: &Scope<'_, Sources>) -> BTreeMap<String, Sources> {
    let mut parameters = BTreeMap::new();
    for visible in scope.visible() {
        let (key, sources) = match visible {
            Visible::Variable(name, sources) => (attribute_key(name), sources),
            Visible::Attribute(key, sources) => (key.to_owned(), Some(sources)),
            Visible::Context(sources) => (THIS.to_owned(), Some(sources)),
        };
        parameters.entry(key).or_insert_with(|| sources.cloned().unwrap_or_default());
    }
    parameters
}
