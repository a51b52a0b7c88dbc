//! Handles to a protocol, and to the programs that are linked from it.

use std::path::Path;
use std::sync::Arc;

use napi::Result;
use napi::bindgen_prelude::{AsyncTask, BufferSlice, Env};
use napi_derive::napi;
use serde_json::json;
use webui_core::host::{Program, Selection};
use webui_core::{Compiled, Diagnostic, Protocol};

use crate::error::{parse_options, raise};
use crate::task::{Offloaded, offload};

#[napi]
pub struct NativeProtocol {
    protocol: Protocol,
    /// What the build had to say, if this came from one.
    warnings: Vec<Diagnostic>,
    files: usize,
}

#[napi]
pub struct NativeProgram {
    pub(crate) program: Arc<Program>,
}

impl From<Compiled> for NativeProtocol {
    fn from(Compiled { protocol, warnings, files, .. }: Compiled) -> Self {
        Self { protocol, warnings, files }
    }
}

impl From<Protocol> for NativeProtocol {
    fn from(protocol: Protocol) -> Self {
        Self { protocol, warnings: Vec::new(), files: 0 }
    }
}

#[napi(catch_unwind)]
pub fn decode(bytes: &[u8]) -> Result<NativeProtocol> {
    Protocol::from_bytes(bytes).map(NativeProtocol::from).map_err(raise)
}

#[napi(catch_unwind)]
pub fn load(path: String) -> AsyncTask<Offloaded<NativeProtocol>> {
    offload(move || {
        // The runtime lives for this one read, so no thread outlasts it.
        let runtime = tokio::runtime::Builder::new_current_thread().build()?;
        runtime.block_on(webui_core::fs::load(Path::new(&path))).map(NativeProtocol::from).map_err(raise)
    })
}

#[napi]
impl NativeProtocol {
    #[napi(catch_unwind)]
    pub fn summary(&self) -> String {
        let protocol = &self.protocol;
        json!({
            "id": protocol.id(),
            "entries": protocol.entries().collect::<Vec<_>>(),
            "components": protocol.components().collect::<Vec<_>>(),
            "helpers": protocol.helpers(),
            "tokens": [],
            "warnings": self.warnings,
            "files": self.files,
        })
        .to_string()
    }

    /// Pairs of a name and its content.
    #[napi(catch_unwind)]
    pub fn css_files(&self) -> String {
        json!(self.protocol.css_files().collect::<Vec<_>>()).to_string()
    }

    #[napi(catch_unwind)]
    pub fn to_bytes<'env>(&self, env: &'env Env) -> Result<BufferSlice<'env>> {
        BufferSlice::copy_from(env, self.protocol.to_bytes())
    }

    #[napi(catch_unwind)]
    pub fn inspect(&self) -> String {
        self.protocol.inspect().to_string()
    }

    #[napi(catch_unwind)]
    pub fn program(&self, selection: String) -> Result<NativeProgram> {
        let selection: Selection = parse_options(&selection)?;
        self.protocol.program(&selection).map(|program| NativeProgram { program }).map_err(raise)
    }
}

#[napi]
impl NativeProgram {
    #[napi(catch_unwind)]
    pub fn plan(&self) -> String {
        self.program.plan_json()
    }

    #[napi(catch_unwind)]
    pub fn static_bytes(&self) -> f64 {
        self.program.static_bytes() as f64
    }
}
