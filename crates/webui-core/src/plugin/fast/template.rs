//! Writes a component as an `<f-template>`. Its bindings must come in the order in which the linker marks them.

use super::expression::{Expressions, Printed, outer_source, scoped};
use super::text;
use crate::escape::html::escaped;
use crate::link::scope::attribute_key;
use crate::plugin::{ComponentSource, NONCE};
use crate::protocol::tree::{
    App, Attribute, Binding, Branch, CssStrategy, DomStrategy, Escape, Host, Include, Kind, Loop, Node, Role, Template,
    Term,
};
use crate::{Code, Diagnostic, Error, Result, css};

pub(super) fn print(ComponentSource { app, index }: ComponentSource<'_>) -> Result<String> {
    let component = &app.components[index as usize];
    let template = &app.templates[component.template as usize];
    let html = format!("<f-template name=\"{}\"><template", component.tag);
    let mut printer = Printer { app, template, html, items: Vec::new(), depth: 0, includes: Vec::new() };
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

struct Printer<'a> {
    app: &'a App,
    template: &'a Template,
    html: String,
    items: Vec<&'a str>,
    /// How many directives are open.
    depth: usize,
    includes: Vec<u32>,
}

impl<'a> Printer<'a> {
    fn lacks(&self, what: &str, node: &Node) -> Error {
        let help = "use paths, <if> and <for> there, and work the value out in the state or in the element's class";
        let message = format!("FAST cannot express {what}");
        Diagnostic::new(Code::UnsupportedByPlugin, message, help).at(self.template.location(node)).into()
    }

    fn expressions(&self) -> Expressions<'_> {
        Expressions { template: self.template, items: &self.items }
    }

    fn require(&self, printed: Printed, node: &Node) -> Result<String> {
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
            Some(_) => return Err(self.lacks("a slot that is filled on the server", node)),
        }
        Ok(())
    }

    fn text(&mut self, html: &str, node: &Node) -> Result<()> {
        text::check(html).map_err(|what| self.lacks(what, node))?;
        self.html += &text::part_braces(html);
        Ok(())
    }

    fn binding(&mut self, binding: &Binding, node: &Node) -> Result<()> {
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
        self.items.push(item);
        self.directive("f-repeat", &format!("{item} in {source}"), node, |printer| printer.block(repeat.body))?;
        self.items.pop();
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

    fn attributes(&mut self, block: u32, callee: Option<&Template>) -> Result<()> {
        self.template.nodes(block).iter().try_for_each(|node| match &node.kind {
            Some(Kind::Text(html)) => self.text(html, node),
            Some(Kind::Attribute(attribute)) => self.attribute(attribute, callee, node),
            _ => Err(self.lacks("a block or a binding between attributes", node)),
        })
    }

    fn attribute(&mut self, attribute: &Attribute, callee: Option<&Template>, node: &Node) -> Result<()> {
        let name = &attribute.name;
        let Some(value) = attribute.value else { return self.text(&format!(" {name}"), node) };
        let sole = self.template.sole_binding(value).map(|binding| binding.value);
        let (prefix, bound) = match (attribute.role(), sole) {
            (Role::Key, _) => return Ok(()),
            (Role::Client, _) => {
                let code = self.template.sole_text(value).unwrap_or_default().trim();
                self.html += &match name.strip_prefix('@') {
                    Some(_) => format!(" {name}=\"{}\"", escaped(&self.listener(code))),
                    None => format!(" {}=\"{code}\"", name.to_ascii_lowercase().replace("w-ref", "f-ref")),
                };
                return Ok(());
            }
            (Role::Boolean, Some(sole)) => ("?", self.expressions().condition(sole, true)),
            (Role::Property, Some(sole)) => (":", self.expressions().path(sole)),
            // As an attribute, FAST would pass the object's string.
            (_, Some(sole)) if callee.is_some_and(|it| reads_inside(it, name)) => (":", self.expressions().path(sole)),
            _ => return self.text_attribute(attribute, value),
        };
        self.html += &format!(" {prefix}{name}=\"{{{{{}}}}}\"", self.require(bound, node)?);
        Ok(())
    }

    fn text_attribute(&mut self, attribute: &Attribute, value: u32) -> Result<()> {
        self.html += &format!(" {}=\"", attribute.name);
        for node in self.template.nodes(value) {
            match &node.kind {
                Some(Kind::Text(html)) => self.text(&html.replace('"', "&quot;"), node)?,
                Some(Kind::Binding(binding)) if matches!(binding.escape(), Escape::Html | Escape::None) => {
                    self.binding(&Binding { escape: Escape::Html.into(), ..*binding }, node)?;
                }
                _ => return Err(self.lacks("a block, or a binding in code, inside an attribute", node)),
            }
        }
        self.html += "\"";
        Ok(())
    }

    /// In a loop, FAST would call the method on the item. It also spells the event `$e`.
    fn listener(&self, code: &str) -> String {
        let call = code.trim_start_matches('{').trim_end_matches('}').trim();
        let (method, arguments) = call.trim_end_matches(')').split_once('(').unwrap_or((call, ""));
        let argument = |written: &str| match written.trim() {
            "e" if !self.items.contains(&"e") => "$e".to_owned(),
            path => scoped(&path.split('.').collect::<Vec<_>>(), &self.items),
        };
        let arguments: Vec<String> = arguments.split(',').map(argument).collect();
        let is_on_element = !self.items.is_empty() && !method.contains('.');
        let owner = if is_on_element { outer_source(self.items.len()) + "." } else { String::new() };
        format!("{{{owner}{}({})}}", method.trim(), arguments.join(", "))
    }
}

/// Whether a template reads members or rows of the value of an attribute.
fn reads_inside(template: &Template, attribute: &str) -> bool {
    let key = attribute_key(attribute);
    let names = |term: &'_ Term| match term {
        Term::Path(path) if path.names.first().is_some_and(|first| attribute_key(first) == key) => path.names.clone(),
        _ => Vec::new(),
    };
    let mut terms = template.expressions.iter().filter_map(|expression| expression.term.as_ref());
    terms.any(|term| names(term).get(1).is_some_and(|member| member != "length"))
        || template.loops().any(|repeat| !names(template.term(repeat.source)).is_empty())
}
