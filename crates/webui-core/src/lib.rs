//! Compiles HTML templates and web components to a protocol, and renders it in chunks.
//!
//! ```
//! use webui_core::{CompileOptions, Files, Handler, RenderOptions, compile};
//!
//! let mut files = Files::new();
//! files.add_text("index.html", "<h1>Hello, {{name}}</h1>");
//! let protocol = compile(&files, &CompileOptions::default())?.protocol;
//!
//! let state = serde_json::json!({ "name": "Ada & Grace" });
//! let mut page = Vec::new();
//! Handler::new().handle(&protocol, &state, &RenderOptions::default(), &mut page)?;
//! assert_eq!(page, b"<h1>Hello, Ada &amp; Grace</h1>");
//! # Ok::<(), webui_core::Error>(())
//! ```
//!
//! | Feature | Adds |
//! |---|---|
//! | `fs` | The `fs` module, which builds a folder and loads a protocol file |
//! | `tokio` | `Handler::handle_async` and `Handler::stream` |
//!
//! The modules are the stages of the pipeline, and `docs/architecture.md` explains them:
//!
//! ```text
//! sources ──parse──▶ protocol ──link──▶ program + plan
//!                                          │        │
//!                       state ──pack──▶ tape ──engine──▶ chunks
//! ```

mod compile;
mod css;
mod engine;
mod error;
mod escape;
mod expose;
#[cfg(feature = "fs")]
pub mod fs;
mod handler;
mod helpers;
mod inventory;
pub mod limits;
mod link;
mod load;
mod microsoft;
mod names;
mod needs;
mod number;
mod options;
mod pack;
mod parse;
mod partial;
pub mod plugin;
mod protocol;
mod resolve;
mod route;
mod suggest;
mod tracer;
mod tree;
mod value;
#[doc(hidden)]
pub mod wire;

pub use compile::{CompileOptions, Compiled, Css, Dom, Files, Theme, compile};
pub use error::{Code, Diagnostic, Error, Location, Result, Severity};
pub use expose::Expose;
#[cfg(feature = "tokio")]
pub use handler::ChunkStream;
pub use handler::{Handler, JsonText, RenderOptions, State};
pub use partial::{Navigation, TemplateOptions};
pub use protocol::Protocol;
pub use route::{ChainLevel, RouteMatch};

/// What a language binding needs to drive a render itself. It changes along with the bindings.
#[doc(hidden)]
pub mod host {
    pub use crate::engine::{Argument, Call, Failure, Question, Render, Settings, State, Step, Thrown, WholePage};
    pub use crate::link::Program;
    pub use crate::link::page::{Expose, Output, Selection};
    pub use crate::needs::PageNeeds;
    pub use crate::pack::json::check_size as check_state_size;
    pub use crate::pack::tape::{Reference, TEXT_PADDING, TapeData};
    pub use crate::partial::PartialStart;
    pub use crate::suggest::nearest;
}
