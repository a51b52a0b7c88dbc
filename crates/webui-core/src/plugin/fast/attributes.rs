//! Writes the attributes of an element in an `<f-template>`.

use super::callee;
use super::expression::{outer_source, scoped};
use super::template::Printer;
use crate::escape::html::escaped;
use crate::tree::{Attribute, Binding, Escape, Kind, Node, Role, Template};
use crate::{Code, Diagnostic, Result};

impl Printer<'_> {
    pub(super) fn attributes(&mut self, block: u32, callee: Option<&Template>) -> Result<()> {
        self.template.nodes(block).iter().try_for_each(|node| match &node.kind {
            Some(Kind::Text(html)) => self.text(html, node),
            Some(Kind::Attribute(attribute)) => self.attribute(attribute, callee, node),
            Some(
                Kind::Binding(_)
                | Kind::Condition(_)
                | Kind::Loop(_)
                | Kind::With(_)
                | Kind::Tag(_)
                | Kind::Include(_)
                | Kind::Instance(_)
                | Kind::Slot(_)
                | Kind::Slotted(_)
                | Kind::Landmark(_)
                | Kind::Boundary(_)
                | Kind::Route(_)
                | Kind::Outlet(_),
            )
            | None => Err(self.lacks("a block or a binding between attributes", node)),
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
            (_, Some(sole)) if callee.is_some_and(|it| callee::reads_inside(it, name)) => {
                (":", self.expressions().path(sole))
            }
            _ => return self.text_attribute(attribute, value),
        };
        if prefix == ":" && callee.is_some_and(|it| callee::reads_by_another_name(it, name)) {
            let message =
                format!("FAST would set the property `{}`, which the component does not read", name.to_lowercase());
            let help = "FAST keeps no capitals in the name of a property, so use one word in lower case on both sides";
            return Err(Diagnostic::new(Code::UnsupportedByPlugin, message, help)
                .at(self.template.location(node))
                .into());
        }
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
                Some(
                    Kind::Binding(_)
                    | Kind::Condition(_)
                    | Kind::Loop(_)
                    | Kind::With(_)
                    | Kind::Tag(_)
                    | Kind::Attribute(_)
                    | Kind::Include(_)
                    | Kind::Instance(_)
                    | Kind::Slot(_)
                    | Kind::Slotted(_)
                    | Kind::Landmark(_)
                    | Kind::Boundary(_)
                    | Kind::Route(_)
                    | Kind::Outlet(_),
                )
                | None => return Err(self.lacks("a block, or a binding in code, inside an attribute", node)),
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
