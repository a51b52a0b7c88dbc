//! Notes which values the browser reads, so that they are sent with the page.

use crate::link::values::ValueRef;
use crate::link::{LinkPoint, Linker};
use crate::names::is_name;
use crate::resolve::{Head, Visible};
use crate::tree::Attribute;

/// What a listener calls its event, and FAST's context.
const EVENT_NAMES: [&str; 3] = ["e", "$e", "$c"];

impl<'a> Linker<'a> {
    /// Whether a browser renders the nodes at this point too.
    pub(in crate::link) fn is_in_browser(&self, point: &LinkPoint<'_>) -> bool {
        point.owner.is_some() && self.page.templates_kind().is_some()
    }

    pub(in crate::link) fn send_if_in_browser(&mut self, value_ref: &ValueRef, point: &LinkPoint<'_>) {
        if self.is_in_browser(point) {
            self.values.send(value_ref);
        }
    }

    /// The paths in `@click="{remove(e, item.id)}"` are read only in the browser.
    pub(in crate::link) fn send_listener_arguments(&mut self, listener: &Attribute, point: &LinkPoint<'a>) {
        let code = listener.value.and_then(|value| self.template(point).sole_text(value)).unwrap_or_default();
        let list = code.split_once('(').and_then(|(_, rest)| rest.rsplit_once(')')).map_or("", |(list, _)| list);
        // Every second part between quotes is a string.
        for path in list.split(['\'', '"']).step_by(2).flat_map(|code| code.split(',')).map(str::trim) {
            let mut names = path.split('.');
            let is_variable = |name: &str| {
                point.scope.visible().iter().any(|it| matches!(it, Visible::Variable(own, _) if *own == name))
            };
            let is_value = |name: &&str| is_name(name) && (!EVENT_NAMES.contains(name) || is_variable(name));
            if let Some(name) = names.next().filter(is_value) {
                let start = self.lookup(Head::Name { name, up: 0, own: false }, &point.scope);
                let value_ref = names.fold(start, |value_ref, name| self.values.field(value_ref, name));
                self.send_if_in_browser(&value_ref, point);
            }
        }
    }
}
