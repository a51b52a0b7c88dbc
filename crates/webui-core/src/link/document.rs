//! Links an entry as a whole, and what the renderer adds at its landmarks.

use super::page::{Expose, Output, Page};
use super::program::Op;
use super::styles::{DocumentHead, module_style};
use super::values::ValueRef;
use super::{LinkPoint, Linker, Mode};
use crate::Result;
use crate::plugin::{ComponentSource, Hook, NONCE, Templates};
use crate::resolve::{Attributes, Caller, Scope};
use crate::tree::{Host, Landmark};

/// What the renderer adds to a document. It is worked out once, for every attempt at linking.
pub(super) struct Additions {
    head: DocumentHead,
    /// The client templates of the components that the page can reach, joined.
    client_templates: String,
    /// Whether the end of the body must wait for late content.
    has_fallbacks: bool,
}

impl Additions {
    pub(super) fn of(page: &Page<'_>) -> Result<Self> {
        let mut client_templates = String::new();
        if let Some(plugin) = page.plugin.filter(|plugin| plugin.templates().is_some() && page.is_whole()) {
            for index in page.reachable() {
                client_templates += &plugin.client_template(ComponentSource { app: page.app, index })?;
            }
        }
        Ok(Self { head: DocumentHead::of(page), client_templates, has_fallbacks: page.app.has_fallbacks() })
    }
}

impl<'a> Linker<'a> {
    pub(super) fn entry(&mut self) {
        let page = self.page;
        let state = ValueRef::register(self.register(), vec![self.values.shapes.add()]);
        let names = self.request_names.iter();
        let request = names.map(|name| (*name, ValueRef::register(self.register(), Vec::new()))).collect();
        self.expose(&state);
        let caller = Caller::Page { request, is_in_route: false, state };
        let scope = Scope::new(self.resolver.names(page.entry), Attributes::new(), caller);
        let point = LinkPoint::at_start(page.entry, scope);
        let seeking = LinkPoint { mode: Mode::Seek, ..point.clone() };
        match &page.selection.output {
            Output::Page => self.document(&point),
            Output::Fragment(_) => self.content(&seeking),
            Output::Partial(level) => self.partial(level.is_some(), &seeking, &point),
            Output::Survey => {
                self.unreached(|linker| linker.content(&point));
                self.survey(page.routes.declared.iter().map(|entry| entry.route.component), &point);
            }
        }
        self.code.emit(Op::End);
        self.link_functions();
    }

    fn content(&mut self, point: &LinkPoint<'a>) {
        self.block(self.template(point).content(), point);
        self.code.site.host = Host::Html;
    }

    fn document(&mut self, point: &LinkPoint<'a>) {
        if self.additions.head.landmark.is_none() {
            self.added(&self.additions.head.html, point);
        }
        self.content(point);
        self.end_of_body(point);
        self.survey_stand_ins(point);
    }

    /// The members of a partial response that depend on the state. The other members are written earlier.
    fn partial(&mut self, has_level: bool, seeking: &LinkPoint<'a>, point: &LinkPoint<'a>) {
        if self.page.templates_kind().is_some() {
            self.unreached(|linker| linker.content(point));
            self.survey_stand_ins(point);
        }
        if has_level {
            self.markup("\"html\":", point);
            self.code.emit(Op::Hold);
            self.content(seeking);
            self.code.emit(Op::Quote);
            self.markup(",", point);
        }
        self.markup("\"state\":", point);
        self.code.emit(Op::BrowserState { waits: true });
        self.markup("}", point);
    }

    /// The `pending` and `error` components are rendered only in the browser, from the state that it has.
    fn survey_stand_ins(&mut self, point: &LinkPoint<'a>) {
        let page = self.page;
        let routes =
            page.chain.iter().filter(|_| page.templates_kind().is_some()).map(|&id| &page.routes.get(id).route);
        let components: Vec<u32> = routes.flat_map(|route| [route.pending, route.error]).flatten().collect();
        if !components.is_empty() {
            self.survey(components.into_iter(), point);
        }
    }

    fn expose(&mut self, state: &ValueRef) {
        let value_refs = match &self.page.selection.expose {
            Some(Expose::All(true)) => vec![state.clone()],
            Some(Expose::Keys(keys)) => keys.iter().map(|key| self.values.field(state.clone(), key)).collect(),
            _ => Vec::new(),
        };
        for value_ref in &value_refs {
            self.values.need_whole(value_ref);
            self.values.send_whole(value_ref);
        }
    }

    pub(super) fn landmark(&mut self, landmark: i32, point: &LinkPoint<'a>) {
        if !self.page.is_whole() {
            return;
        }
        if self.additions.head.landmark.map(i32::from) == Some(landmark) {
            self.added(&self.additions.head.html, point);
        }
        match Landmark::try_from(landmark) {
            _ if point.owner.is_some() => {}
            Ok(Landmark::BodyStart) => self.plain_hook(Hook::BodyStart, point),
            Ok(Landmark::BodyEnd) => self.end_of_body(point),
            _ => {}
        }
    }

    /// This is linked at each `</body>` and at the end of the entry. Only the first copy that the output reaches runs.
    fn end_of_body(&mut self, point: &LinkPoint<'a>) {
        if self.additions.has_fallbacks {
            self.code.emit(Op::Settle);
        }
        let hydrates = self.page.templates_kind().is_some();
        let has_state = hydrates || self.page.selection.expose.is_some();
        if !has_state && self.page.plugin.is_none() {
            return;
        }
        // The inventory's bit after the last component records that the end of the body has been written.
        let written = self.code.emit(Op::Once { component: self.app.components.len() as u32, target: 0 });
        if hydrates {
            self.markup("<meta name=\"webui-inventory\" content=\"", point);
            self.code.emit(Op::Inventory);
            self.markup("\">", point);
            self.unrendered_styles(point);
        }
        // The state comes before the templates, since a client may hydrate as soon as it has one.
        if has_state {
            self.added(&format!("<script type=\"application/json\" id=\"webui-state\"{NONCE}>"), point);
            self.code.emit(Op::BrowserState { waits: false });
            self.markup("</script>", point);
        }
        if self.lists_given() {
            let none = self.code.emit(Op::HasGiven { target: 0 });
            self.added(&format!("<script type=\"application/json\" id=\"webui-given\"{NONCE}>"), point);
            self.code.emit(Op::BrowserGiven);
            self.markup("</script>", point);
            self.code.land([none]);
        }
        let templates = &self.additions.client_templates;
        match self.page.templates_kind() {
            Some(Templates::Script) if !templates.is_empty() => {
                self.added(&format!("<script{NONCE}>{templates}</script>"), point);
            }
            _ => self.added(templates, point),
        }
        self.plain_hook(Hook::BodyEnd, point);
        self.code.land([written]);
    }

    fn unrendered_styles(&mut self, point: &LinkPoint<'a>) {
        for component in self.page.reachable() {
            if module_style(self.app, &self.app.components[component as usize]).is_some() {
                self.note_rendered(component, Host::Html, point);
            }
        }
    }
}
