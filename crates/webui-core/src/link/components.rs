//! Links the uses of includes and components.

use std::rc::Rc;

use super::slots::Children;
use super::values::ValueRef;
use super::{LinkPoint, Linker, Mode};
use crate::plugin::Hook;
use crate::resolve::{Caller, Head, Scope};
use crate::tree::{DomStrategy, Host, Include, Instance};

impl<'a> Linker<'a> {
    pub(super) fn include(&mut self, include: &'a Include, host: Host, point: &LinkPoint<'a>) {
        let site = self.code.site;
        let context = include.context.map(|context| {
            self.lazy(|linker| {
                let (value, register) = (linker.subject(context, point), linker.register());
                linker.copy(register, &value)
            })
        });
        let attributes = self.arguments(include.attributes, include.template, point);
        let caller = Caller::Include { context, site: point.scope.clone() };
        let scope = Scope::new(self.resolver.names(include.template), attributes, caller);
        let children = Some(Rc::new(Children::Written(include.children, point.clone())));
        self.code.site = site;
        self.enter(LinkPoint { template: include.template, scope, children, host, ..point.unfiltered() });
    }

    /// A component, with the attributes and children of `usage` unless it is a route's.
    pub(super) fn component(&mut self, index: u32, usage: Option<&'a Instance>, host: Host, point: &LinkPoint<'a>) {
        let (site, point) = (self.code.site, &point.unfiltered());
        let component = &self.app.components[index as usize];
        let caller = self.component_caller(point);
        let mut passed = usage.map(|it| self.arguments(it.attributes, component.template, point)).unwrap_or_default();

        self.markup(&format!("<{}", component.tag), point);
        if let Some(Instance { attributes, .. }) = usage {
            self.attributes_as(Mode::HostAttributes, Some(*attributes), point);
            self.mark_element(&component.tag, *attributes, point);
            if self.lists_given() && !(point.owner.is_some() && point.is_marked) {
                self.give(*attributes, &mut passed, point);
            }
        }
        let scope = Scope::new(self.resolver.names(component.template), passed, caller);
        let mut inside = LinkPoint {
            template: component.template,
            scope,
            children: None,
            host,
            owner: Some(index),
            ..point.clone()
        };
        self.markup(">", point);
        self.note_rendered(index, host, point);
        inside.is_marked = true;
        if self.app.dom() == DomStrategy::Light {
            inside.children = usage.map(|usage| Rc::new(Children::Written(usage.children, point.clone())));
            self.code.site = site;
            self.enter_scope(inside);
        } else {
            let template = self.template(&inside);
            let mode = if template.closed_root { "closed" } else { "open" };
            self.markup(&format!("<template shadowrootmode=\"{mode}\""), point);
            self.attributes_as(Mode::RootAttributes, template.root_attributes, &inside);
            if template.closed_root {
                inside.host = Host::Sealed;
            }
            self.style_shadow_root(component, &inside);
            self.code.site = site;
            self.enter_scope(inside);
            self.markup("</template>", point);
            if let Some(usage) = usage {
                self.block(usage.children, point);
            }
        }
        self.markup(&format!("</{}>", component.tag), point);
    }

    /// Hands the state and the request's values on to a component. In a function they are parameters.
    fn component_caller(&mut self, point: &LinkPoint<'a>) -> Caller<'a, ValueRef> {
        let state = self.lookup(Head::Root, &point.scope);
        let names = self.request_names.iter().enumerate();
        let request = names.map(|(index, name)| (*name, self.lookup(Head::Request(index), &point.scope))).collect();
        Caller::Page { request, is_in_route: point.level > 0, state }
    }

    fn attributes_as(&mut self, mode: Mode, attributes: Option<u32>, point: &LinkPoint<'a>) {
        if let Some(attributes) = attributes.filter(|_| point.mode != Mode::Seek) {
            self.block(attributes, &LinkPoint { mode, ..point.clone() });
        }
    }

    fn enter_scope(&mut self, inside: LinkPoint<'a>) {
        // A component numbers its markers afresh, so they are the same in a page, in a level and in a fragment.
        let outer = self.markers.restart();
        self.numbered_apart(|linker| {
            linker.plain_hook(Hook::ScopeStart, &inside);
            linker.enter(inside.clone());
            linker.plain_hook(Hook::ScopeEnd, &inside);
        });
        self.markers.restore(outer);
    }

    /// Links a template in place, which costs nothing when rendering, or else calls it.
    fn enter(&mut self, inside: LinkPoint<'a>) {
        if !self.budget.may_inline(inside.template) {
            return self.call(inside);
        }
        self.budget.enter_template(inside.template);
        self.block(self.template(&inside).content(), &inside);
        self.budget.leave_template();
    }
}
