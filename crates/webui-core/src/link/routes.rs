//! Links routes and outlets. A program is for one chain, so matching costs it nothing.

use super::program::Op;
use super::{LinkPoint, Linker, Mode};
use crate::escape::html::escaped;
use crate::route::RouteId;
use crate::tree::{Host, Kind};

impl<'a> Linker<'a> {
    /// A route at the top, where it is declared.
    pub(super) fn top_route(&mut self, kind: &Kind, host: Host, point: &LinkPoint<'a>) {
        if let Some(id) = self.page.routes.find(point.template, kind).filter(|_| point.level == 0) {
            self.route(id, host, point);
        }
    }

    pub(super) fn outlet(&mut self, host: Host, point: &LinkPoint<'a>) {
        let page = self.page;
        self.markup("<webui-outlet>", point);
        if let Some(&parent) = point.level.checked_sub(1).and_then(|level| page.chain.get(level)) {
            for &child in &page.routes.get(parent).children.all {
                self.route(child, host, point);
            }
        }
        self.markup("</webui-outlet>", point);
    }

    fn route(&mut self, id: RouteId, host: Host, point: &LinkPoint<'a>) {
        if self.page.chain.get(point.level) != Some(&id) {
            return self.markup(&format!("{} hidden></webui-route>", self.route_start(id)), point);
        }
        let is_sought = point.mode == Mode::Seek && self.trail.ends_at_level(point.level);
        let mode = if is_sought { Mode::Write } else { point.mode };
        let point = &LinkPoint { mode, level: point.level + 1, ..point.unfiltered() };
        self.markup(&format!("{} active>", self.route_start(id)), point);
        self.component(self.page.routes.get(id).route.component, None, host, point);
        self.markup("</webui-route>", point);
    }

    /// What a router must know before it asks the server is on the element.
    fn route_start(&self, id: RouteId) -> String {
        let route = &self.page.routes.get(id).route;
        let tag = |component: u32| self.app.components[component as usize].tag.as_str();
        let mut start =
            format!("<webui-route path=\"{}\" component=\"{}\"", escaped(&route.path), tag(route.component));
        start.extend(route.exact.then_some(" exact"));
        start.extend(route.keep_alive.then_some(" keep-alive"));
        start.extend(route.pending.map(|pending| format!(" pending=\"{}\"", tag(pending))));
        start.extend(route.error.map(|error| format!(" error=\"{}\"", tag(error))));
        start
    }

    /// Links code that never runs, for what it adds to the plan.
    pub(super) fn unreached(&mut self, link: impl FnOnce(&mut Self)) {
        let skip = self.code.emit(Op::Jump { target: 0 });
        link(self);
        self.code.land([skip]);
    }

    /// Adds what these components read to the plan, as if each stood at the end of the chain.
    pub(super) fn survey(&mut self, components: impl Iterator<Item = u32>, point: &LinkPoint<'a>) {
        let point = LinkPoint { level: self.page.chain.len() + 1, mode: Mode::Write, ..point.clone() };
        self.unreached(|linker| {
            for component in components {
                let frame = linker.functions.frame();
                linker.component(component, None, Host::Html, &point);
                linker.functions.restore(frame);
            }
        });
    }
}
