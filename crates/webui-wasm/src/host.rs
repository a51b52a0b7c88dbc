//! The few things that are needed from JavaScript. `js-sys` has them too, and takes far longer to compile.

use serde_json::json;
use wasm_bindgen::prelude::*;
use webui_core::{Error, Result};

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = Error)]
    type ScriptError;
    #[wasm_bindgen(constructor, js_class = "Error")]
    fn new(message: &str) -> ScriptError;

    pub(crate) type Uint8Array;
    /// Gives the bytes back, which copies them into the module's memory.
    #[wasm_bindgen(js_name = Object)]
    pub(crate) fn copy_bytes(bytes: &Uint8Array) -> Vec<u8>;

    #[wasm_bindgen(js_namespace = Object)]
    fn assign(target: &ScriptError, fields: &JsValue) -> JsValue;
    #[wasm_bindgen(js_namespace = Object, catch)]
    pub(crate) fn keys(object: &JsValue) -> Result<Vec<String>, JsValue>;
    #[wasm_bindgen(js_namespace = Object, catch)]
    pub(crate) fn values(object: &JsValue) -> Result<Vec<JsValue>, JsValue>;

    #[wasm_bindgen(js_namespace = JSON)]
    fn parse(json: &str) -> JsValue;
    #[wasm_bindgen(js_namespace = JSON, catch)]
    pub(crate) fn stringify(value: &JsValue) -> Result<Option<String>, JsValue>;
}

/// Turns a failure into an error with the fields of Node's `WebUIError`.
pub(crate) fn throwing(work: impl FnOnce() -> Result<String>) -> Result<String, JsValue> {
    work().map_err(|error| script_error(&error))
}

fn script_error(error: &Error) -> JsValue {
    let first = &error.diagnostics()[0];
    let mut fields = first.location.as_ref().map_or(json!({}), |location| json!(location));
    fields["name"] = "WebUIError".into();
    fields["code"] = json!(first.code);
    fields["help"] = first.help.as_str().into();
    fields["diagnostics"] = json!(error.diagnostics());
    fields["report"] = error.to_string().into();
    assign(&ScriptError::new(&first.message), &parse(&fields.to_string()))
}
