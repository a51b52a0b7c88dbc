//! Links what is written: text, bindings, tags and attributes.

use super::place::Place;
use super::program::{Op, Test};
use super::{Cursor, Linker, Mode};
use crate::plugin::Hook;
use crate::tree::{Attribute, Binding, Escape, Role, Tag, Term, UrlCheck};
use crate::value::View;
use crate::value::write;

impl<'a> Linker<'a> {
    /// Writes HTML that is known now.
    pub(super) fn markup(&mut self, html: &str, cursor: &Cursor<'a>) {
        self.spend_on_text(html);
        match cursor.mode {
            Mode::Write | Mode::HostAttributes | Mode::RootAttributes => self.code.write(html.as_bytes()),
            Mode::Capture => self.code.write(htmlize::unescape_attribute(html).as_bytes()),
            Mode::Seek => {}
        }
    }

    pub(super) fn binding(&mut self, binding: &Binding, cursor: &Cursor<'a>) {
        let escape = if cursor.mode == Mode::Capture { Escape::None } else { binding.escape().within(cursor.host) };
        let expression =
            if cursor.mode == Mode::Capture { binding.value } else { self.template(cursor).written_value(binding) };
        let mut mark = self.mark_for(binding.value, cursor);
        mark.iter_mut().for_each(|mark| mark.is_raw = escape == Escape::None);
        self.hook(Hook::BindingStart, &mark, cursor);
        let place = self.subject(expression, cursor);
        if self.is_in_browser(cursor) {
            // A name that is looked up outward may meet an unrelated object there, such as the page's `user`.
            let nearest = Place(place.0[..1].to_vec());
            self.send_whole(if escape.is_json() { &place } else { &nearest });
        }
        self.need_whole(&place);
        self.write(&place, escape);
        self.hook(Hook::BindingEnd, &mark, cursor);
    }

    fn write(&mut self, place: &Place, escape: Escape) {
        // Whether a missing value is an error is known only when rendering.
        if let Some(known) = self.known(place).filter(|it| !matches!(it.view(), View::Missing)) {
            let mut bytes = Vec::new();
            write::scalar(known.view(), escape, &mut bytes);
            self.work += bytes.len() / super::TEXT_PER_WORK;
            return self.code.write(&bytes);
        }
        if !escape.is_json() {
            self.need_plain(place);
        }
        let value = self.operand(place);
        self.code.emit(Op::Write { value, escape });
    }

    pub(super) fn tag(&mut self, tag: &'a Tag, cursor: &Cursor<'a>) {
        self.markup("<", cursor);
        self.markup(&tag.name, cursor);
        self.block(tag.attributes, &cursor.unfiltered());
        self.mark_element(&tag.name, tag.attributes, cursor);
        self.markup(&tag.end, cursor);
    }

    pub(super) fn attribute(&mut self, attribute: &'a Attribute, cursor: &Cursor<'a>) {
        let sole = attribute.value.and_then(|value| self.template(cursor).sole_binding(value));
        match (attribute.role(), sole) {
            (Role::Property | Role::Key, _) if self.is_in_browser(cursor) => self.unreached(|linker| match sole {
                Some(binding) => drop(linker.value(binding.value, cursor)),
                None => attribute.value.into_iter().for_each(|value| linker.block(value, cursor)),
            }),
            (Role::Property | Role::Key, _) | (Role::Boolean, None) => {}
            (Role::Client, _) if cursor.mode == Mode::RootAttributes || self.page.templates_kind().is_some() => {
                self.send_listener_arguments(attribute, cursor);
            }
            (Role::Boolean, Some(binding)) => {
                self.code.site.expression = Some(binding.value);
                let skips = self.jump_if(false, binding.value, cursor);
                self.markup(&[&*attribute.lead, &attribute.name].concat(), cursor);
                self.code.land(skips);
            }
            (_, Some(binding)) if cursor.mode == Mode::HostAttributes && !self.writes_json(binding, cursor) => {
                let place = self.subject(binding.value, cursor);
                self.need_plain(&place);
                let skip = self.known(&place).is_none().then(|| self.test(Test::Structured, &place));
                self.quoted(attribute, cursor, |linker| linker.write(&place, binding.escape()));
                self.code.land(skip);
            }
            _ => match attribute.value {
                Some(value) => self.quoted(attribute, cursor, |linker| linker.block(value, cursor)),
                None => self.markup(&[&*attribute.lead, &attribute.name].concat(), cursor),
            },
        }
    }

    fn writes_json(&self, binding: &Binding, cursor: &Cursor<'a>) -> bool {
        binding.escape().is_json()
            || matches!(self.template(cursor).term(binding.value), Term::Call(call) if call.helper == "json")
    }

    fn quoted(&mut self, attribute: &Attribute, cursor: &Cursor<'a>, value: impl FnOnce(&mut Self)) {
        let quote = if attribute.single_quoted { "'" } else { "\"" };
        self.markup(&[&attribute.lead, &attribute.name, "=", quote].concat(), cursor);
        match attribute.url_check() {
            UrlCheck::None => value(self),
            check => {
                self.code.emit(Op::Hold);
                value(self);
                self.code.emit(Op::CheckUrl { check });
            }
        }
        self.markup(quote, cursor);
    }
}
