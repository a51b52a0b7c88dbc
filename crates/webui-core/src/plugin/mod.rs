//! Plugins add what a browser framework needs to adopt the server's DOM.
//!
//! A plugin runs when an entry is linked, and what it returns becomes static text. So it costs
//! nothing per render, and cannot see the state.

mod fast;
mod listeners;
mod webui;

use serde::Serialize;

use crate::tree::App;
use crate::{Code, Error, Result, suggest};

/// In the marker of a loop's item, this stands for the item's position, from 0.
pub const POSITION: &str = "\u{FDD0}";
/// In any text of a plugin, this stands for ` nonce="…"`, or for nothing if the render has no nonce.
pub const NONCE: &str = "\u{FDD1}";

/// The places where a plugin may write.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum Hook {
    /// Before a binding in text.
    BindingStart,
    /// After it.
    BindingEnd,
    /// Before a condition, whether or not it holds. An `else` is a second condition after the first.
    ConditionStart,
    /// After it.
    ConditionEnd,
    /// Before a loop.
    LoopStart,
    /// After it.
    LoopEnd,
    /// Before each item of a loop.
    ItemStart,
    /// After each.
    ItemEnd,
    /// Before a component's content.
    ScopeStart,
    /// After it.
    ScopeEnd,
    /// After the attributes of a component, or of an element that has bindings or listeners.
    Element,
    /// After `<body>`.
    BodyStart,
    /// Before `</body>`, or at the end if there is none, once every boundary has settled.
    BodyEnd,
}

/// What a hook is told about its place.
#[derive(Clone, Copy, Debug, Default, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Spot<'a> {
    /// The component whose template this is, unless it is the entry's own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub component: Option<&'a str>,
    /// Unique among the bindings, or among the elements, of one file.
    pub id: u32,
    /// How many bindings, conditions and loops come before it in its component, branch or item.
    pub index: usize,
    /// For an element, how many of those its attributes are. Otherwise 1.
    pub count: usize,
    /// 0 in the entry and 1 in a component, plus the branches and items around it there.
    pub depth: usize,
    /// The expression as source text, or the element's tag.
    pub name: &'a str,
    /// Whether a binding is in triple braces.
    pub is_raw: bool,
    /// Whether a condition holds nothing but static text.
    pub is_text: bool,
}

/// A component, for a plugin to make a client template of.
#[derive(Clone, Copy)]
pub struct ComponentSource<'a> {
    pub(crate) app: &'a App,
    pub(crate) index: u32,
}

impl ComponentSource<'_> {
    /// The component's tag.
    pub fn tag(&self) -> &str {
        &self.app.components[self.index as usize].tag
    }
}

/// What a plugin's client templates are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Templates {
    /// Markup, which a page holds as it is.
    Markup,
    /// Script text, which a page holds in one `<script>`.
    Script,
}

/// A plugin. Its answers must depend on its arguments alone.
pub trait Plugin {
    /// The HTML to write at a hook.
    fn mark(&self, hook: Hook, spot: &Spot<'_>) -> String;

    /// Says that the plugin hydrates. Listeners and refs are then left out of the HTML, and a page ends with
    /// its inventory, client templates and state.
    fn templates(&self) -> Option<Templates> {
        None
    }

    /// Whether a page lists the values that its entry gives to components, with their types.
    #[doc(hidden)]
    fn needs_given_values(&self) -> bool {
        false
    }

    /// A component's client template.
    fn client_template(&self, _component: ComponentSource<'_>) -> Result<String> {
        Ok(String::new())
    }
}

impl<P: Plugin + ?Sized> Plugin for &P {
    fn mark(&self, hook: Hook, spot: &Spot<'_>) -> String {
        (**self).mark(hook, spot)
    }

    fn templates(&self) -> Option<Templates> {
        (**self).templates()
    }

    fn needs_given_values(&self) -> bool {
        (**self).needs_given_values()
    }

    fn client_template(&self, component: ComponentSource<'_>) -> Result<String> {
        (**self).client_template(component)
    }
}

/// The built-in plugin of this name.
pub fn builtin(name: &str) -> Result<&'static (dyn Plugin + Send + Sync)> {
    match name {
        "fast" | "fast-v2" => Ok(&fast::Fast::V2),
        "fast-v3" => Ok(&fast::Fast::V3),
        "webui" => Ok(&webui::WebUi),
        _ => {
            let help = suggest::hint(name, ["fast-v2", "fast-v3", "webui"], "use `webui`, `fast-v3` or `fast-v2`");
            Err(Error::new(Code::InvalidOption, format!("there is no plugin `{name}`"), help))
        }
    }
}
