//! The options of a render.

use std::num::NonZeroUsize;

use serde_json::Value;

use crate::options::{Given, typed};
use crate::{Expose, Result};

const DEFAULT_CHUNK_BYTES: usize = 16384;

/// How one page is rendered.
///
/// ```
/// let mut options = webui_core::RenderOptions::default();
/// options.request_path = "/users/7?tab=posts".into();
/// options.strict = true;
/// assert_eq!(options, webui_core::RenderOptions::from_json(r#"{"requestPath": "/users/7?tab=posts", "strict": true}"#)?);
/// # Ok::<(), webui_core::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct RenderOptions {
    /// Which page. The default is `index.html`, or the only entry.
    pub entry: Option<String>,
    /// The request's path and query. Empty is the same as `/`.
    pub request_path: String,
    /// Renders only the boundary of this name.
    pub fragment: Option<String>,
    /// The name of a built-in plugin. The default is the handler's, or else the protocol's.
    pub plugin: Option<String>,
    /// The top-level state to send to the browser whole.
    pub expose: Option<Expose>,
    /// Put on every script and style element that the renderer adds.
    pub nonce: Option<String>,
    /// Makes writing a missing value an error.
    pub strict: bool,
    /// No chunk is longer than this many bytes, apart from the end of its last character. The default is 16384.
    pub chunk_size: Option<NonZeroUsize>,
}

impl RenderOptions {
    /// Reads the options of Node's `render` from a JSON object. An unknown one is `invalid-option`.
    ///
    /// `order` and `offload` are checked and have no effect, since this state never has to be waited for.
    pub fn from_json(json: &str) -> Result<Self> {
        let known = [
            "entry",
            "requestPath",
            "fragment",
            "plugin",
            "expose",
            "nonce",
            "strict",
            "order",
            "chunkSize",
            "offload",
        ];
        let given = Given::parse(json, &known)?;
        given.check_word("order", &["ready", "document"])?;
        given.check_word("offload", &["auto", "always", "never"])?;
        let expose = |value: &Value| if value == "all" { Some(Expose::All) } else { typed(value).map(Expose::Keys) };
        Ok(Self {
            entry: given.text("entry")?,
            request_path: given.text("requestPath")?.unwrap_or_default(),
            fragment: given.text("fragment")?,
            plugin: given.text("plugin")?,
            expose: given.read("expose", "an array of the state's keys, or 'all'", expose)?,
            nonce: given.text("nonce")?,
            strict: given.flag("strict")?,
            chunk_size: given.read("chunkSize", "a whole number above 0", typed)?,
        })
    }

    pub(super) fn chunk_bytes(&self) -> usize {
        self.chunk_size.map_or(DEFAULT_CHUNK_BYTES, NonZeroUsize::get)
    }
}
