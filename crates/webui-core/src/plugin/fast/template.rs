//! Writes a component as an `<f-template>`. Its bindings must come in the order in which the linker marks them.

use super::expression::{Expressions, Printed};
use super::{Fast, text};
use crate::escape::html::escaped;
use crate::plugin::{ComponentSource, NONCE};
use crate::tree::{App, Binding, Branch, CssStrategy, DomStrategy, Escape, Host, Include, Kind, Loop, Node, Template};
use crate::{Code, Diagnostic, Error, Result, css};

pub(super) fn print(ComponentSource { app, index }: ComponentSource<'_>, version: &Fast) -> Result<String> {
    let component = &app.components[index as usize];
    let template = &app.templates[component.template as usize];
    let html = format!("<f-template name=\"{}\"><template", component.tag);
    let mut printer =
        Printer { app, template, version, html, item_start: None, items: Vec::new(), depth: 0, includes: Vec::new() };
    if app.dom() == DomStrategy::Light {
        return Err(printer.lacks("a component without a shadow root", &Node::default()));
    }
    if let Some(attributes) = template.root_attributes {
        printer.attributes(attributes, None)?;
    }
    let style = match (&component.stylesheet, app.css()) {
        (None, _) => ">".to_owned(),
        (Some(sheet), CssStrategy::Link) => {
            format!("><link rel=\"stylesheet\" href=\"{}\"{NONCE}>", escaped(&sheet.href))
        }
        (Some(sheet), CssStrategy::Style) => format!("><style{NONCE}>{}</style>", css::for_style_element(&sheet.css)),
        (Some(_), CssStrategy::Module) => format!(" shadowrootadoptedstylesheets=\"{}\">", component.tag),
    };
    printer.html.push_str(&text::part_braces(&style));
    printer.block(template.content())?;
    Ok(printer.html + "</template></f-template>")
}

pub(super) struct Printer<'a> {
    app: &'a App,
    pub(super) template: &'a Template,
    version: &'a Fast,
    pub(super) html: String,
    /// Where in `html` the body of the innermost loop starts.
    item_start: Option<usize>,
    pub(super) items: Vec<&'a str>,
    /// How many directives are open.
    depth: usize,
    includes: Vec<u32>,
}

impl<'a> Printer<'a> {
    pub(super) fn lacks(&self, what: &str, node: &Node) -> Error {
        let help = "use paths, <if> and <for> there, and work the value out in the state or in the element's class";
        let message = format!("FAST cannot express {what}");
        Diagnostic::new(Code::UnsupportedByPlugin, message, help).at(self.template.location(node)).into()
    }

    pub(super) fn expressions(&self) -> Expressions<'_> {
        Expressions { template: self.template, items: &self.items }
    }

    pub(super) fn require(&self, printed: Printed, node: &Node) -> Result<String> {
        printed.map_err(|what| self.lacks(what, node))
    }

    fn block(&mut self, block: u32) -> Result<()> {
        if self.html.len() > crate::limits::SOURCE_BYTES {
            return Err(self.lacks("a template that its includes make longer than 16 MiB", &Node::default()));
        }
        self.template.nodes(block).iter().try_for_each(|node| self.node(node))
    }

    fn node(&mut self, node: &'a Node) -> Result<()> {
        match &node.kind {
            Some(Kind::Landmark(_) | Kind::Route(_)) | None => {}
            Some(Kind::Text(html)) => self.text(html, node)?,
            Some(_) if node.host() == Host::Sealed => {
                return Err(self.lacks("a binding in a name, a <textarea>, a <style> or an inert element", node));
            }
            Some(Kind::Binding(binding)) => self.binding(binding, node)?,
            Some(Kind::Condition(condition)) => self.branches(&condition.branches, node)?,
            Some(Kind::Loop(repeat)) => self.repeat(repeat, node)?,
            Some(Kind::Tag(tag)) => {
                self.html += &format!("<{}", tag.name);
                self.attributes(tag.attributes, None)?;
                self.html += &tag.end;
            }
            Some(Kind::Instance(instance)) => {
                let component = &self.app.components[instance.component as usize];
                self.html += &format!("<{}", component.tag);
                self.attributes(instance.attributes, Some(&self.app.templates[component.template as usize]))?;
                self.html += ">";
                self.block(instance.children)?;
                self.html += &format!("</{}>", component.tag);
            }
            Some(Kind::Include(include)) => self.include(include, node)?,
            Some(Kind::Boundary(boundary)) if boundary.catch.is_none() => self.block(boundary.content)?,
            Some(Kind::Boundary(_)) => return Err(self.lacks("a <catch> inside a component", node)),
            Some(Kind::Outlet(_)) => self.html += "<webui-outlet></webui-outlet>",
            Some(Kind::With(_)) => return Err(self.lacks("{{#with}}", node)),
            Some(Kind::Slot(_) | Kind::Slotted(_) | Kind::Attribute(_)) => {
                return Err(self.lacks("a slot that is filled on the server", node));
            }
        }
        Ok(())
    }

    pub(super) fn text(&mut self, html: &str, node: &Node) -> Result<()> {
        text::check(html).map_err(|what| self.lacks(what, node))?;
        self.html += &text::part_braces(html);
        Ok(())
    }

    pub(super) fn binding(&mut self, binding: &Binding, node: &Node) -> Result<()> {
        let path = self.require(self.expressions().path(binding.value), node)?;
        match binding.escape() {
            _ if text::is_in_code(&self.html) => return Err(self.lacks("a binding inside <code>", node)),
            Escape::Html => self.html += &format!("{{{{{path}}}}}"),
            Escape::None if self.depth == 0 => self.html += &format!("{{{{{{{path}}}}}}}"),
            Escape::None => return Err(self.lacks("triple braces inside a condition or a loop", node)),
            _ => return Err(self.lacks("a binding in code", node)),
        }
        Ok(())
    }

    fn directive(
        &mut self,
        name: &str,
        value: &str,
        node: &Node,
        body: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        if text::is_between_cells(&self.html) {
            return Err(self.lacks("a condition or a loop between the rows or cells of a table", node));
        }
        if self.depth > crate::limits::DEPTH {
            return Err(self.lacks("directives that are nested this deeply", node));
        }
        self.html += &format!("<{name} value=\"{{{{{value}}}}}\">");
        self.depth += 1;
        body(self)?;
        self.depth -= 1;
        self.html += &format!("</{name}>");
        Ok(())
    }

    /// An `else` is a second `<f-when>`, with the opposite condition, around the remaining branches.
    fn branches(&mut self, branches: &'a [Branch], node: &Node) -> Result<()> {
        let Some((first, rest)) = branches.split_first() else { return Ok(()) };
        let Some(condition) = first.condition else { return self.block(first.body) };
        let holds = self.require(self.expressions().condition(condition, true), node)?;
        self.directive("f-when", &holds, node, |printer| printer.block(first.body))?;
        if rest.is_empty() {
            return Ok(());
        }
        let fails = self.require(self.expressions().condition(condition, false), node)?;
        self.directive("f-when", &fails, node, |printer| printer.branches(rest, node))
    }

    fn repeat(&mut self, repeat: &'a Loop, node: &Node) -> Result<()> {
        let Some(item) = &repeat.item else { return Err(self.lacks("{{#each}} without `as`", node)) };
        if repeat.key.is_some() {
            return Err(self.lacks("the position or key of an item", node));
        }
        let source = self.require(self.expressions().path(repeat.source), node)?;
        // Version 2 looks for a loop's items among all earlier siblings, and would find those of the outer loop.
        let outer = self.item_start;
        if matches!(self.version, Fast::V2) && outer.is_some_and(|start| !text::has_open_element(&self.html[start..])) {
            return Err(
                self.lacks("in version 2 a loop inside a loop, unless an element is around the inner one", node)
            );
        }
        self.items.push(item);
        self.directive("f-repeat", &format!("{item} in {source}"), node, |printer| {
            printer.item_start = Some(printer.html.len());
            printer.block(repeat.body)
        })?;
        self.items.pop();
        self.item_start = outer;
        if repeat.otherwise.is_empty() {
            return Ok(());
        }
        self.directive("f-when", &format!("!{source}.length"), node, |it| it.branches(&repeat.otherwise, node))
    }

    fn include(&mut self, include: &Include, node: &Node) -> Result<()> {
        let passes_nothing =
            [include.attributes, include.children].iter().all(|&it| self.template.nodes(it).is_empty());
        let is_recursive = self.includes.contains(&include.template) || self.includes.len() > crate::limits::DEPTH;
        if !passes_nothing || include.context.is_some() || is_recursive {
            return Err(self.lacks("an include that has attributes or children, or includes itself", node));
        }
        let outer = std::mem::replace(&mut self.template, &self.app.templates[include.template as usize]);
        self.includes.push(include.template);
        self.block(self.template.content())?;
        self.includes.pop();
        self.template = outer;
        Ok(())
    }
}
