//! Links what is written: text, bindings, tags and attributes.

use super::budget::text_work;
use super::program::{Op, Test};
use super::values::ValueRef;
use super::{LinkPoint, Linker, Mode};
use crate::plugin::Hook;
use crate::tree::{Attribute, Binding, Escape, Role, Tag, Term, UrlCheck};
use crate::value::View;
use crate::value::write;

impl<'a> Linker<'a> {
    /// Writes HTML that is known now.
    pub(super) fn markup(&mut self, html: &str, point: &LinkPoint<'a>) {
        self.budget.spend(text_work(html.len()));
        match point.mode {
            Mode::Write | Mode::HostAttributes | Mode::RootAttributes => self.code.write(html.as_bytes()),
            Mode::Capture => self.code.write(htmlize::unescape_attribute(html).as_bytes()),
            Mode::Seek => {}
        }
    }

    pub(super) fn binding(&mut self, binding: &Binding, point: &LinkPoint<'a>) {
        let escape = if point.mode == Mode::Capture { Escape::None } else { binding.escape().within(point.host) };
        let expression =
            if point.mode == Mode::Capture { binding.value } else { self.template(point).written_value(binding) };
        let mut mark = self.mark_for(binding.value, point);
        mark.iter_mut().for_each(|mark| mark.is_raw = escape == Escape::None);
        self.hook(Hook::BindingStart, &mark, point);
        let value_ref = self.subject(expression, point);
        if self.is_in_browser(point) {
            // A name that is looked up outward may meet an unrelated object there, such as the page's `user`.
            let nearest = ValueRef(value_ref.0[..1].to_vec());
            self.values.send_whole(if escape.is_json() { &value_ref } else { &nearest });
        }
        self.values.need_whole(&value_ref);
        self.write(&value_ref, escape);
        self.hook(Hook::BindingEnd, &mark, point);
    }

    fn write(&mut self, value_ref: &ValueRef, escape: Escape) {
        // Whether a missing value is an error is known only when rendering.
        if let Some(known) = self.values.known(value_ref).filter(|it| !matches!(it.view(), View::Missing)) {
            let mut bytes = Vec::new();
            write::scalar(known.view(), escape, &mut bytes);
            self.budget.spend(text_work(bytes.len()));
            return self.code.write(&bytes);
        }
        if !escape.is_json() {
            self.values.need_plain(value_ref);
        }
        let value = self.values.operand(value_ref);
        self.code.emit(Op::Write { value, escape });
    }

    pub(super) fn tag(&mut self, tag: &'a Tag, point: &LinkPoint<'a>) {
        self.markup("<", point);
        self.markup(&tag.name, point);
        self.block(tag.attributes, &point.unfiltered());
        self.mark_element(&tag.name, tag.attributes, point);
        self.markup(&tag.end, point);
    }

    pub(super) fn attribute(&mut self, attribute: &'a Attribute, point: &LinkPoint<'a>) {
        let sole = attribute.value.and_then(|value| self.template(point).sole_binding(value));
        match (attribute.role(), sole) {
            (Role::Property | Role::Key, _) if self.is_in_browser(point) => self.unreached(|linker| match sole {
                Some(binding) => drop(linker.value(binding.value, point)),
                None => attribute.value.into_iter().for_each(|value| linker.block(value, point)),
            }),
            (Role::Property | Role::Key, _) | (Role::Boolean, None) => {}
            (Role::Client, _) if point.mode == Mode::RootAttributes || self.page.templates_kind().is_some() => {
                self.send_listener_arguments(attribute, point);
            }
            (Role::Boolean, Some(binding)) => {
                self.code.site.expression = Some(binding.value);
                let skips = self.jump_if(false, binding.value, point);
                self.markup(&[&*attribute.lead, &attribute.name].concat(), point);
                self.code.land(skips);
            }
            (_, Some(binding)) if point.mode == Mode::HostAttributes && !self.writes_json(binding, point) => {
                let value_ref = self.subject(binding.value, point);
                self.values.need_plain(&value_ref);
                let skip = self.values.known(&value_ref).is_none().then(|| self.test(Test::Structured, &value_ref));
                self.quoted(attribute, point, |linker| linker.write(&value_ref, binding.escape()));
                self.code.land(skip);
            }
            _ => match attribute.value {
                Some(value) => self.quoted(attribute, point, |linker| linker.block(value, point)),
                None => self.markup(&[&*attribute.lead, &attribute.name].concat(), point),
            },
        }
    }

    fn writes_json(&self, binding: &Binding, point: &LinkPoint<'a>) -> bool {
        binding.escape().is_json()
            || matches!(self.template(point).term(binding.value), Term::Call(call) if call.helper == "json")
    }

    fn quoted(&mut self, attribute: &Attribute, point: &LinkPoint<'a>, value: impl FnOnce(&mut Self)) {
        let quote = if attribute.single_quoted { "'" } else { "\"" };
        self.markup(&[&attribute.lead, &attribute.name, "=", quote].concat(), point);
        match attribute.url_check() {
            UrlCheck::None => value(self),
            check => {
                self.code.emit(Op::Hold);
                value(self);
                self.code.emit(Op::CheckUrl { check });
            }
        }
        self.markup(quote, point);
    }
}
