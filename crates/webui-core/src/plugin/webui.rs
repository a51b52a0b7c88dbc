//! The plugin for `@webui/node/client`. `js/client/template.ts` describes the templates that it writes.
//!
//! A marker names its node by an index in the protocol, so the client needs no count to agree with the linker's.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::listeners::is_plain_call;
use super::{ComponentSource, Hook, Plugin, Spot, Templates};
use crate::tree::graph::includes_of;
use crate::tree::{App, Attribute, Branch, CssStrategy, DomStrategy, Host, Kind, Node, Role, Tag, Template, Term};
use crate::{Code, Diagnostic, Error, Result, css, limits};

pub(super) struct WebUi;

impl Plugin for WebUi {
    fn mark(&self, hook: Hook, spot: &Spot<'_>) -> String {
        match hook {
            _ if spot.component.is_none() => String::new(),
            Hook::BindingStart | Hook::ConditionStart | Hook::LoopStart => format!("<!--[{}-->", spot.id),
            Hook::ItemStart => "<!--[-->".to_owned(),
            Hook::BindingEnd | Hook::ConditionEnd | Hook::LoopEnd | Hook::ItemEnd => "<!--]-->".to_owned(),
            Hook::ScopeStart => "<!--w-->".to_owned(),
            Hook::Element => format!(" data-w=\"{}\"", spot.id),
            _ => String::new(),
        }
    }

    fn templates(&self) -> Option<Templates> {
        Some(Templates::Script)
    }

    fn needs_given_values(&self) -> bool {
        true
    }

    fn client_template(&self, source: ComponentSource<'_>) -> Result<String> {
        let (app, component) = (source.app, &source.app.components[source.index as usize]);
        let tree = |template: u32| Tree { app, template: &app.templates[template as usize] };
        let own = tree(component.template);
        if own.template.closed_root {
            return Err(own.lacks("reach a closed shadow root", "make it open", &Node::default()));
        }
        let mut data = json!({ "view": own.view(own.template.content())? });
        if let Some(attributes) = own.template.root_attributes {
            data["root"] = json!(own.view(attributes)?);
        }
        let include = |index: u32| Ok((index, tree(index).view(tree(index).template.content())?));
        let includes =
            includes_of(app, component.template).into_iter().map(include).collect::<Result<BTreeMap<_, _>>>()?;
        if !includes.is_empty() {
            data["includes"] = json!(includes);
        }
        match (app.dom(), &component.stylesheet, app.css()) {
            (DomStrategy::Light, ..) => data["light"] = json!(true),
            (_, Some(sheet), CssStrategy::Link) => data["href"] = json!(sheet.href),
            (_, Some(sheet), CssStrategy::Style) => data["css"] = json!(css::for_style_element(&sheet.css)),
            _ => {}
        }
        let (tag, data) = (for_script(&json!(component.tag)), for_script(&data));
        Ok(format!("(()=>{{(window.__webui_templates??={{}})[{tag}]={data}}})();"))
    }
}

/// JSON that cannot end its script or look like a tag of the page's own, and holds no placeholder.
fn for_script(value: &Value) -> String {
    let json =
        value.to_string().replace("</", "<\\/").replace("<!--", "<\\u0021--").replace("<script", "<\\u0073cript");
    json.replace(super::POSITION, "\\ufdd0").replace(super::NONCE, "\\ufdd1")
}

struct Tree<'a> {
    app: &'a App,
    template: &'a Template,
}

impl Tree<'_> {
    fn lacks(&self, what: &str, help: &str, node: &Node) -> Error {
        let problem = Diagnostic::new(Code::UnsupportedByPlugin, format!("the browser runtime cannot {what}"), help);
        problem.at(self.template.location(node)).into()
    }

    fn view(&self, block: u32) -> Result<Vec<Value>> {
        let mut view = Vec::new();
        let mut nodes = self.template.nodes(block).iter();
        while let Some(node) = nodes.next() {
            match &node.kind {
                Some(Kind::Tag(tag)) if tag.has_bound_text => {
                    let (text, after) = self.bound_text(tag, &mut nodes)?;
                    view.push(json!([
                        "tag",
                        id(tag.attributes, node),
                        tag.name,
                        self.view(tag.attributes)?,
                        tag.end,
                        text
                    ]));
                    view.push(json!(after));
                }
                Some(Kind::Boundary(boundary)) => view.extend(self.view(boundary.content)?),
                Some(kind) => view.extend(self.node(kind, node)?),
                None => {}
            }
        }
        Ok(view)
    }

    /// Takes the content of a `<textarea>` or the like. Gives it, and the text from its end tag on.
    fn bound_text<'n>(&self, tag: &Tag, nodes: &mut impl Iterator<Item = &'n Node>) -> Result<(Vec<Value>, &'n str)> {
        let end_tag = format!("</{}", tag.name.to_ascii_lowercase());
        let mut content = Vec::new();
        for node in nodes {
            if let Some(Kind::Text(text)) = &node.kind
                && let Some(end) = text.to_ascii_lowercase().find(&end_tag)
            {
                content.push(json!(text[..end]));
                return Ok((content, &text[end..]));
            }
            content.extend(node.kind.as_ref().map(|kind| self.node(kind, node)).transpose()?.flatten());
        }
        Ok((content, ""))
    }

    fn node(&self, kind: &Kind, node: &Node) -> Result<Option<Value>> {
        let expression = |index: u32| self.expression(index, node);
        Ok(Some(match kind {
            Kind::Text(text) => json!(text),
            Kind::Binding(it) => {
                json!(["value", id(it.value, node), expression(self.template.written_value(it))?, it.escape])
            }
            Kind::Condition(it) => return Ok(self.branches(&it.branches, node)?.and_then(|mut view| view.pop())),
            Kind::Loop(it) => {
                let (body, otherwise) = (self.view(it.body)?, self.branches(&it.otherwise, node)?);
                json!([
                    "for",
                    id(it.source, node),
                    expression(it.source)?,
                    body,
                    otherwise,
                    it.item,
                    it.key,
                    it.sets_context
                ])
            }
            Kind::With(it) => {
                let (body, otherwise) = (self.view(it.body)?, self.branches(&it.otherwise, node)?);
                json!(["with", id(it.value, node), expression(it.value)?, body, otherwise, it.name])
            }
            Kind::Tag(it) => json!(["tag", id(it.attributes, node), it.name, self.view(it.attributes)?, it.end, null]),
            Kind::Attribute(it) => {
                self.check_listener(it, node)?;
                let value = it.value.map(|value| self.view(value)).transpose()?;
                json!(["attr", it.name, value, it.role, it.url_check])
            }
            Kind::Include(it) => {
                let context = it.context.map(expression).transpose()?;
                json!(["include", it.template, self.view(it.attributes)?, self.view(it.children)?, context])
            }
            Kind::Instance(it) => {
                let tag = &self.app.components[it.component as usize].tag;
                json!(["use", id(it.attributes, node), tag, self.view(it.attributes)?, self.view(it.children)?])
            }
            Kind::Slot(it) => json!(["slot", it.name, self.view(it.fallback)?]),
            Kind::Slotted(it) => json!(["fill", it.name, self.view(it.body)?]),
            Kind::Outlet(_) => json!("<webui-outlet></webui-outlet>"),
            Kind::Landmark(_) | Kind::Route(_) | Kind::Boundary(_) => return Ok(None),
        }))
    }

    fn check_listener(&self, attribute: &Attribute, node: &Node) -> Result<()> {
        let is_listener = attribute.role() == Role::Client && attribute.name.starts_with('@');
        match attribute.value.filter(|_| is_listener).and_then(|value| self.template.sole_text(value)) {
            Some(code) if !is_plain_call(&htmlize::unescape_attribute(code)) => {
                let help = "call one method with paths and literals, as in `{save(e, item.id)}`, and do the rest in it";
                Err(self.lacks(&format!("run the listener `{code}`"), help, node))
            }
            _ => Ok(()),
        }
    }

    /// A chain of branches as one view, in which each `else` holds the rest.
    fn branches(&self, branches: &[Branch], node: &Node) -> Result<Option<Vec<Value>>> {
        if branches.len() > limits::DEPTH {
            return Err(self.lacks("follow a chain of over 256 branches", "put the choice in the state", node));
        }
        branches.iter().try_rfold(None, |otherwise, branch| {
            let body = self.view(branch.body)?;
            let Some(condition) = branch.condition else { return Ok(Some(body)) };
            Ok(Some(vec![json!(["if", id(condition, node), self.expression(condition, node)?, body, otherwise])]))
        })
    }

    fn expression(&self, index: u32, node: &Node) -> Result<Value> {
        let term = self.template.term(index);
        let operator = match term {
            Term::Path(path) => return Ok(json!({ "from": path.origin, "up": path.up, "names": path.names })),
            Term::Text(text) => return Ok(json!({ "is": text })),
            Term::Number(spelling) => return Ok(json!({ "number": spelling })),
            Term::Boolean(boolean) => return Ok(json!({ "is": boolean })),
            Term::Null(_) => return Ok(json!({ "is": null })),
            Term::Not(_) => "!",
            Term::Choice(_) => "?",
            Term::Binary(binary) => binary.operator().symbol(),
            Term::Call(call) if self.app.helpers.contains(&call.helper) => {
                let help = "put its result in the state, or call it in the entry and pass the result in";
                return Err(self.lacks(&format!("call the helper `{}`", call.helper), help, node));
            }
            Term::Call(call) => &call.helper,
            Term::Named(_) => return Err(self.lacks("pass named arguments", "call the helper in the entry", node)),
        };
        let operands = term.operands().into_iter().map(|operand| self.expression(operand, node));
        std::iter::once(Ok(json!(operator))).chain(operands).collect::<Result<_>>().map(Value::Array)
    }
}

/// No marker can stand where a node is sealed.
fn id(index: u32, node: &Node) -> Option<u32> {
    (node.host() != Host::Sealed).then_some(index)
}
