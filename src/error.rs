//! Carries the engine's errors to JavaScript, where `js/error.ts` makes a `WebUIError` of them.

use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use webui_core::{Code, Error};

/// An error whose message is the engine's diagnostics, as a JSON array.
pub(crate) fn raise(error: Error) -> napi::Error {
    napi::Error::from_reason(describe(&error).to_string())
}

pub(crate) fn describe(error: &Error) -> Value {
    json!(error.diagnostics())
}

/// Reads options that JavaScript has already checked.
pub(crate) fn parse_options<T: DeserializeOwned>(json: &str) -> napi::Result<T> {
    serde_json::from_str(json).map_err(|error| {
        let message = format!("the options cannot be read: {error}");
        raise(Error::new(Code::InvalidOption, message, "check them for text that is not valid Unicode"))
    })
}
