//! `<route>` and `<outlet>`.

use super::Parser;
use super::frames::Part;
use super::source::Span;
use super::tokenizer::token::TagToken;
use crate::route::pattern::Pattern;
use crate::tree::{Kind, Node, Outlet, Route};
use crate::{Code, suggest};

/// `name` means nothing, but apps of Microsoft WebUI may have it.
const ATTRIBUTES: [&str; 11] = [
    "path",
    "component",
    "exact",
    "query",
    "keep-alive",
    "pending",
    "error",
    "cache-tags",
    "invalidates",
    "slot",
    "name",
];

impl Parser<'_> {
    pub(super) fn route(&mut self, tag: &TagToken) -> Option<Part> {
        self.check_route_attributes(tag);
        let parent = if let Part::Route(parent) = self.frame.part { Some(parent) } else { None };
        let (line, column) = self.source.position(tag.span.start);
        let route = Route {
            path: self.route_path(tag),
            component: self.route_component(tag, "component").unwrap_or_default(),
            parent,
            exact: tag.attribute("exact").is_some(),
            query: self.list(tag, "query"),
            keep_alive: tag.attribute("keep-alive").is_some(),
            pending: self.route_component(tag, "pending"),
            error: self.route_component(tag, "error"),
            cache_tags: self.list(tag, "cache-tags"),
            invalidates: self.list(tag, "invalidates"),
            line,
            column,
        };
        let index = self.routes.len() as u32;
        self.routes.push(route);
        self.check_placeholders(index, &tag.span);
        if parent.is_none() {
            self.push(Kind::Route(index), &tag.span);
        }
        Some(Part::Route(index))
    }

    pub(super) fn outlet(&mut self, tag: &TagToken) {
        self.allow_only(tag, &[]);
        self.push(Kind::Outlet(Outlet {}), &tag.span);
    }

    /// Checks what stood between the tags of a route, apart from its routes.
    pub(super) fn end_route(&mut self, nodes: &[Node], span: &Span) {
        let is_gap = |node: &Node| matches!(&node.kind, Some(Kind::Text(text)) if super::directives::is_gap(text));
        if !nodes.iter().all(is_gap) {
            let help = "put markup and conditions in its component, and end a route with `/>` or </route>";
            self.fail(Code::InvalidRoute, span, "a <route> can hold only other routes", help);
        }
    }

    fn check_route_attributes(&mut self, tag: &TagToken) {
        for attribute in tag.attributes().filter(|it| !ATTRIBUTES.contains(&it.name.lower.as_str())) {
            let name = &attribute.name.lower;
            let help = suggest::hint(name, ATTRIBUTES, "a route takes `path`, `component`, `exact` and `query`");
            self.fail(Code::InvalidRoute, &attribute.span, format!("<route> has no attribute `{name}`"), help);
        }
        for name in ["path", "component"].into_iter().filter(|name| tag.attribute(name).is_none()) {
            let help = "write <route path=\"users/:id\" component=\"user-page\" />";
            self.fail(Code::InvalidRoute, &tag.span, format!("<route> has no `{name}`"), help);
        }
    }

    fn route_path(&mut self, tag: &TagToken) -> String {
        let path = self.literal(tag, "path").unwrap_or_default();
        if let (Err(problem), Some(attribute)) = (Pattern::parse(&path), tag.attribute("path")) {
            let help = "a segment is a literal, `:name`, `:name?`, or a last `*name`";
            self.fail(Code::InvalidRoute, &attribute.span, problem, help);
        }
        path
    }

    fn route_component(&mut self, tag: &TagToken, attribute: &str) -> Option<u32> {
        let name = self.literal(tag, attribute)?.trim().to_ascii_lowercase();
        let component = self.component_named(&name);
        if component.is_none() {
            let known = self.surroundings.components.iter().map(String::as_str);
            let help = suggest::hint(&name, known, &format!("add a file `{name}.html`, with a dash in its name"));
            let message = format!("no file defines the component `{name}`");
            self.fail(Code::UnknownComponent, &tag.attribute(attribute)?.span, message, help);
        }
        component
    }

    fn list(&mut self, tag: &TagToken, attribute: &str) -> Vec<String> {
        let text = self.literal(tag, attribute).unwrap_or_default();
        let items = text.split(|it: char| it == ',' || it.is_whitespace()).filter(|item| !item.is_empty());
        items.map(str::to_owned).collect()
    }

    /// A tag such as `user:{id}` must name a parameter of its route, or of one around it.
    fn check_placeholders(&mut self, index: u32, span: &Span) {
        let route = |index: u32| &self.routes[index as usize];
        let tags = route(index).cache_tags.iter().chain(&route(index).invalidates);
        let mut names = tags.flat_map(|tag| tag.split('{').skip(1)).filter_map(|rest| Some(rest.split_once('}')?.0));
        let is_known = |name: &str| {
            let mut chain = std::iter::successors(Some(index), |&inner| route(inner).parent);
            chain.any(|it| Pattern::parse(&route(it).path).is_ok_and(|path| path.names().any(|own| own == name)))
        };
        if let Some(name) = names.find(|name| !is_known(name)) {
            let message = format!("`{{{name}}}` is no parameter of this route");
            let help = format!("add `:{name}` to its path, or to that of a route around it");
            self.fail(Code::InvalidRoute, span, message, help);
        }
    }
}
