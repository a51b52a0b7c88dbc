//! The Node-API glue of `@webui/node`. `js/addon.ts` declares what it exports.
//!
//! Structured values cross as JSON text, except on the path of a render.

#![cfg_attr(test, allow(dead_code, reason = "a test build registers no export"))]
#![allow(missing_docs, reason = "napi generates public items without docs")]

mod build;
mod error;
mod handle;
mod page;
mod plugin;
mod program;
mod protocol;
mod question;
mod session;
mod stack;
mod task;
mod transfer;

use napi_derive::napi;

/// The version of the package that this binary was built for. The loader asks for it before anything else.
#[napi(catch_unwind)]
pub fn version() -> &'static str {
    stack::measure();
    env!("CARGO_PKG_VERSION")
}

/// The candidate that `name` is most likely a misspelling of.
#[napi(catch_unwind)]
pub fn nearest(name: String, candidates: Vec<String>) -> Option<String> {
    webui_core::host::nearest(&name, candidates.iter().map(String::as_str)).map(str::to_owned)
}
