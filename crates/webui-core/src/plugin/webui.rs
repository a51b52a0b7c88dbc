//! The plugin for `@webui/node/client`.
//!
//! A client template is a component's tree as compact JSON. A view is a list of nodes, and a node is
//! HTML text or a list that starts with its kind. An expression is a list that starts with its operator.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::{ComponentSource, Hook, Plugin, Spot, Templates};
use crate::protocol::tree::{App, Branch, CssStrategy, DomStrategy, Kind, Node, Template, Term};
use crate::{Code, Diagnostic, Result};

pub(super) struct WebUi;

impl Plugin for WebUi {
    fn mark(&self, hook: Hook, spot: &Spot<'_>) -> String {
        let marker = match hook {
            _ if spot.component.is_none() => "",
            Hook::BindingStart | Hook::ConditionStart | Hook::LoopStart | Hook::ItemStart => "<!--[-->",
            Hook::BindingEnd | Hook::ConditionEnd | Hook::LoopEnd | Hook::ItemEnd => "<!--]-->",
            Hook::Element => " data-w",
            _ => "",
        };
        marker.to_owned()
    }

    fn templates(&self) -> Option<Templates> {
        Some(Templates::Script)
    }

    fn client_template(&self, source: ComponentSource<'_>) -> Result<String> {
        let (app, component) = (source.app, &source.app.components[source.index as usize]);
        let template = &app.templates[component.template as usize];
        let tree = Tree { app, template };
        let mut includes = BTreeMap::new();
        for included in crate::link::graph::includes_of(app, component.template) {
            let template = &app.templates[included as usize];
            includes.insert(included, Tree { app, template }.view(template.content())?);
        }
        let mut data = json!({ "view": tree.view(template.content())? });
        if let Some(attributes) = template.root_attributes {
            data["root"] = tree.view(attributes)?;
        }
        if !includes.is_empty() {
            data["includes"] = json!(includes);
        }
        match (app.dom(), &component.stylesheet, app.css()) {
            (DomStrategy::Light, ..) => data["light"] = json!(1),
            (_, Some(sheet), CssStrategy::Link) => data["href"] = json!(sheet.href),
            (_, Some(sheet), CssStrategy::Style) => data["css"] = json!(sheet.css),
            _ => {}
        }
        let (tag, data) = (for_script(&json!(component.tag)), for_script(&data));
        Ok(format!("(()=>{{(window.__webui_templates??={{}})[{tag}]={data}}})();"))
    }
}

/// JSON that cannot end its script, and holds none of the plugin's placeholders.
fn for_script(value: &Value) -> String {
    let json = value.to_string().replace("</", "<\\/").replace("<!--", "<\\u0021--");
    json.replace(super::POSITION, "\\ufdd0").replace(super::NONCE, "\\ufdd1")
}

struct Tree<'a> {
    app: &'a App,
    template: &'a Template,
}

impl Tree<'_> {
    fn view(&self, block: u32) -> Result<Value> {
        let nodes = self.template.nodes(block).iter().filter_map(|node| self.node(node).transpose());
        nodes.collect::<Result<_>>().map(Value::Array)
    }

    fn node(&self, node: &Node) -> Result<Option<Value>> {
        let expression = |index: u32| self.expression(index, node);
        let optional_view = |block: Option<u32>| block.map(|block| self.view(block)).transpose();
        Ok(Some(match &node.kind {
            Some(Kind::Text(text)) => json!(text),
            Some(Kind::Binding(it)) => json!(["value", expression(it.value)?, it.escape]),
            Some(Kind::Condition(it)) => json!(["if", self.branches(&it.branches, node)?]),
            Some(Kind::Loop(it)) => {
                let (body, otherwise) = (self.view(it.body)?, self.branches(&it.otherwise, node)?);
                json!(["for", expression(it.source)?, body, otherwise, it.item, it.key, u8::from(it.sets_context)])
            }
            Some(Kind::With(it)) => {
                json!([
                    "with",
                    expression(it.value)?,
                    self.view(it.body)?,
                    self.branches(&it.otherwise, node)?,
                    it.name
                ])
            }
            Some(Kind::Tag(it)) => json!(["tag", it.name, self.view(it.attributes)?, it.end]),
            Some(Kind::Attribute(it)) => json!(["attr", it.name, optional_view(it.value)?, it.role, it.url_check]),
            Some(Kind::Include(it)) => {
                let context = it.context.map(expression).transpose()?;
                json!(["include", it.template, self.view(it.attributes)?, self.view(it.children)?, context])
            }
            Some(Kind::Instance(it)) => {
                let tag = &self.app.components[it.component as usize].tag;
                json!(["use", tag, self.view(it.attributes)?, self.view(it.children)?])
            }
            Some(Kind::Slot(it)) => json!(["slot", it.name, self.view(it.fallback)?]),
            Some(Kind::Slotted(it)) => json!(["fill", it.name, self.view(it.body)?]),
            Some(Kind::Boundary(it)) => json!(["boundary", self.view(it.content)?]),
            Some(Kind::Outlet(_)) => json!("<webui-outlet></webui-outlet>"),
            Some(Kind::Landmark(_) | Kind::Route(_)) | None => return Ok(None),
        }))
    }

    fn branches(&self, branches: &[Branch], node: &Node) -> Result<Vec<Value>> {
        let branch = |branch: &Branch| {
            let condition = branch.condition.map(|it| self.expression(it, node)).transpose()?;
            Ok(json!([condition, self.view(branch.body)?]))
        };
        branches.iter().map(branch).collect()
    }

    fn expression(&self, index: u32, node: &Node) -> Result<Value> {
        let term = self.template.term(index);
        let operator = match term {
            Term::Path(path) => return Ok(json!([".", path.origin, path.up, path.names])),
            Term::Text(text) => return Ok(json!(["'", text])),
            Term::Number(spelling) => return Ok(json!(["#", spelling])),
            Term::Boolean(boolean) => return Ok(json!(["'", boolean])),
            Term::Null(_) => return Ok(json!(["'", null])),
            Term::Not(_) => "!",
            Term::Choice(_) => "?",
            Term::Binary(binary) => binary.operator().symbol(),
            Term::Call(call) if self.app.helpers.contains(&call.helper) => {
                let message = format!("the browser runtime cannot call the helper `{}`", call.helper);
                let help = "put its result in the state, or call it in the entry and pass the result in";
                let problem = Diagnostic::new(Code::UnsupportedByPlugin, message, help);
                return Err(problem.at(self.template.location(node)).into());
            }
            Term::Call(call) => &call.helper,
        };
        let operands = term.operands().into_iter().map(|operand| self.expression(operand, node));
        std::iter::once(Ok(json!(operator))).chain(operands).collect::<Result<_>>().map(Value::Array)
    }
}
