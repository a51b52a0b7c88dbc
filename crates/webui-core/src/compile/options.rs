//! The options of a build.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::Value;

use crate::Result;
use crate::options::{Given, typed};

/// For each variant, such as `light` and `dark`, the values of its tokens.
pub type Theme = BTreeMap<String, BTreeMap<String, String>>;

/// How a component's style reaches the page.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Css {
    /// A `<link>` to a file.
    Link,
    /// A `<style>` element.
    #[default]
    Style,
    /// A CSS module that shadow roots adopt.
    Module,
}

/// Where a component's content goes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Dom {
    /// Into a declarative shadow root.
    #[default]
    Shadow,
    /// Directly into the element, with slots filled on the server.
    Light,
}

/// How to compile an app.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct CompileOptions {
    /// The entries, as file names or globs. None means `index.html`.
    pub entry: Vec<String>,
    /// How component styles reach the page.
    pub css: Css,
    /// Where component content goes.
    pub dom: Dom,
    /// Drops comments, and whitespace-only text that holds a line break.
    pub minify: bool,
    /// The names of the user helpers that templates may call.
    pub helpers: Vec<String>,
    /// Those of them that take no arguments, so that their bare name calls them.
    pub bare_helpers: Vec<String>,
    /// The name of a component's CSS file, from `[name]`, `[hash]` and `[ext]`.
    pub css_file_name: Option<String>,
    /// What goes before that name in a link. The default is `/`.
    pub css_public_base: Option<String>,
    /// The built-in plugin for renders that name none.
    pub plugin: Option<String>,
    /// The values for `{{{tokens.name}}}`.
    pub theme: Option<Theme>,
    /// Set by Express's view engine alone.
    pub(crate) only_used_components: bool,
}

impl CompileOptions {
    /// Reads the options of Node's `compile` from a JSON object. An unknown one is `invalid-option`.
    pub fn from_json(json: &str) -> Result<Self> {
        let given = Given::parse(json, &["entry", "css", "dom", "minify", "plugin", "theme"])?;
        let entries = |value: &Value| typed(value).or_else(|| typed(value).map(|one| vec![one]));
        Ok(Self {
            entry: given.read("entry", "a file name or glob, or an array of them", entries)?.unwrap_or_default(),
            css: given.read("css", "one of 'link', 'style', 'module'", typed)?.unwrap_or_default(),
            dom: given.read("dom", "one of 'shadow', 'light'", typed)?.unwrap_or_default(),
            minify: given.flag("minify")?,
            plugin: given.text("plugin")?,
            theme: given.read("theme", "an object such as { light: { 'color-text': '#111' } }", theme)?,
            ..Self::default()
        })
    }
}

fn theme(variants: &Value) -> Option<Theme> {
    let text = |token: &Value| if token.is_number() { Some(token.to_string()) } else { typed(token) };
    let tokens = |tokens: &Value| -> Option<_> {
        tokens.as_object()?.iter().map(|(name, it)| Some((name.clone(), text(it)?))).collect()
    };
    variants.as_object()?.iter().map(|(name, it)| Some((name.clone(), tokens(it)?))).collect()
}
