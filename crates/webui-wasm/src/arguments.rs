//! Checks the arguments from JavaScript, and turns them into the engine's types.

use serde_json::{Map, Value};
use wasm_bindgen::prelude::*;
use webui_core::host::nearest;
use webui_core::{Code, CompileOptions, Error, Files, Protocol, RenderOptions, Result};

use crate::host::{self, Uint8Array};

/// The options of `build_and_render` that go to the compiler. As in `renderTemplate`, a plugin is the render's.
const FOR_COMPILING: [&str; 4] = ["css", "dom", "minify", "theme"];

pub(crate) fn protocol(protocol: &JsValue) -> Result<Protocol> {
    if let Some(json) = protocol.as_string() {
        return Protocol::from_json(&json);
    }
    let help = "give the result of build_protocol, or a Uint8Array of a protocol.bin";
    let refusal = || Error::new(Code::InvalidProtocol, "the protocol is neither JSON text nor bytes", help);
    Protocol::from_bytes(&host::copy_bytes(protocol.dyn_ref::<Uint8Array>().ok_or_else(refusal)?))
}

pub(crate) fn state(json: &JsValue) -> Result<String> {
    json.as_string()
        .ok_or_else(|| Error::new(Code::InvalidState, "the state is not text", "give JSON.stringify(state)"))
}

pub(crate) fn files(given: &JsValue) -> Result<Files> {
    let help = "give a template's text, or an object such as { 'index.html': text }";
    let invalid = |message: &str| Error::new(Code::InvalidOption, message, help);
    let sources = if given.is_string() { Some(vec![("index.html".into(), given.clone())]) } else { fields_of(given) };
    let mut files = Files::new();
    for (name, text) in sources.ok_or_else(|| invalid("the files are not an object"))? {
        files.add_text(&name, text.as_string().ok_or_else(|| invalid(&format!("the file `{name}` is not a string")))?);
    }
    Ok(files)
}

fn fields_of(object: &JsValue) -> Option<Vec<(String, JsValue)>> {
    if !object.is_object() || object.is_array() {
        return None;
    }
    Some(host::keys(object).ok()?.into_iter().zip(host::values(object).ok()?).collect())
}

/// What JSON cannot hold becomes `null`, which no option takes, so that it is refused instead of dropped.
fn json_of(value: &JsValue) -> Value {
    host::stringify(value).ok().flatten().and_then(|json| serde_json::from_str(&json).ok()).unwrap_or_default()
}

/// Options whose names and values are still to be checked.
#[derive(Default)]
pub(crate) struct Options(Map<String, Value>);

impl Options {
    pub(crate) fn of(given: &JsValue) -> Result<Self> {
        if given.is_null_or_undefined() {
            return Ok(Self::default());
        }
        let refusal =
            || Error::new(Code::InvalidOption, "the options are not an object", "give one, or leave them out");
        let fields = fields_of(given).ok_or_else(refusal)?.into_iter().filter(|(_, value)| !value.is_undefined());
        Ok(Self(fields.map(|(name, value)| (name, json_of(&value))).collect()))
    }

    /// Adds an option that is an argument of its own, unless that was left out.
    pub(crate) fn with(mut self, name: &str, value: &JsValue) -> Self {
        if !value.is_null_or_undefined() {
            self.0.insert(name.to_owned(), json_of(value));
        }
        self
    }

    /// Those for compiling and those for rendering. A misspelt name goes where it will get the right hint.
    pub(crate) fn split(self) -> (Self, Self) {
        let (compiling, rendering) = self.0.into_iter().partition(|(name, _)| nearest(name, FOR_COMPILING).is_some());
        (Self(compiling), Self(rendering))
    }

    pub(crate) fn for_compiling(self) -> Result<CompileOptions> {
        CompileOptions::from_json(&Value::Object(self.0).to_string())
    }

    pub(crate) fn for_rendering(self) -> Result<RenderOptions> {
        RenderOptions::from_json(&Value::Object(self.0).to_string())
    }
}
