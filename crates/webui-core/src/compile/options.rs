//! The options of a build.

use std::collections::BTreeMap;

use serde::Deserialize;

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
}
