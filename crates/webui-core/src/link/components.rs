//! Links the uses of includes and components.

use super::program::Op;
use super::scope::{Head, Layer, Scope};
use super::{Cursor, Linker, Mode};
use crate::protocol::tree::{DomStrategy, Host, Include, Instance};

impl<'a> Linker<'a> {
    pub(super) fn include(&mut self, include: &'a Include, host: Host, cursor: &Cursor<'a>) {
        let site = self.code.site;
        let mut scope = cursor.scope.clone();
        if let Some(context) = include.context {
            let place = self.lazy(|linker| {
                let (value, register) = (linker.subject(context, cursor), linker.register());
                linker.copy(register, &value)
            });
            scope = scope.with(Layer::Context { place, is_searched: true });
        }
        let attributes = self.arguments(include.attributes, include.template, cursor);
        let scope = scope.with(Layer::Attributes(attributes)).with(Layer::Children(include.children, cursor.clone()));
        self.code.site = site;
        self.enter(Cursor { template: include.template, scope, host, mode: cursor.mode, slot: None });
    }

    pub(super) fn instance(&mut self, instance: &'a Instance, host: Host, cursor: &Cursor<'a>) {
        let (site, cursor) = (self.code.site, &cursor.unfiltered());
        let component = &self.app.components[instance.component as usize];
        let state = self.resolve(Head::Root, &cursor.scope);
        let attributes = self.arguments(instance.attributes, component.template, cursor);
        let scope = Scope::new(Layer::State(state)).with(Layer::Attributes(attributes));
        let mut inside = Cursor { template: component.template, scope, host, ..cursor.clone() };

        self.markup(&format!("<{}", component.tag), cursor);
        self.attributes_as(Mode::HostAttributes, Some(instance.attributes), cursor);
        self.markup(">", cursor);
        if self.app.dom() == DomStrategy::Light {
            inside.scope = inside.scope.with(Layer::Children(instance.children, cursor.clone()));
            self.code.site = site;
            self.enter(inside);
        } else {
            let template = self.template(&inside);
            let mode = if template.closed_root { "closed" } else { "open" };
            self.markup(&format!("<template shadowrootmode=\"{mode}\""), cursor);
            self.attributes_as(Mode::RootAttributes, template.root_attributes, &inside);
            self.markup(">", cursor);
            self.add(&self.styles.in_shadow_root(component), cursor);
            if template.closed_root {
                inside.host = Host::Sealed;
            }
            self.code.site = site;
            self.enter(inside);
            self.markup("</template>", cursor);
            self.block(instance.children, cursor);
        }
        self.markup(&format!("</{}>", component.tag), cursor);
    }

    fn attributes_as(&mut self, mode: Mode, attributes: Option<u32>, cursor: &Cursor<'a>) {
        if let Some(attributes) = attributes.filter(|_| cursor.mode != Mode::Seek) {
            self.block(attributes, &Cursor { mode, ..cursor.clone() });
        }
    }

    /// Links a template in place, which costs nothing when rendering, or else calls it.
    fn enter(&mut self, inside: Cursor<'a>) {
        if !self.may_inline || self.inlining.contains(&inside.template) {
            let call = self.call(inside);
            self.code.emit(Op::Call { call });
            return;
        }
        self.inlining.push(inside.template);
        self.block(self.template(&inside).content(), &inside);
        self.inlining.pop();
    }
}
