//! A handle to a protocol.

use std::path::Path;

use napi::Result;
use napi::bindgen_prelude::{AsyncTask, BufferSlice, Env};
use napi_derive::napi;
use serde_json::json;
use webui_core::{Compiled, Diagnostic, Protocol};

use crate::error::{parse_options, raise};
use crate::plugin::{Bridge, with_plugin};
use crate::program::NativeProgram;
use crate::task::{Offloaded, offload};

#[napi]
pub struct NativeProtocol {
    protocol: Protocol,
    /// What the build had to say, if this came from one.
    warnings: Vec<Diagnostic>,
    files: usize,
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
            "tokens": protocol.tokens(),
            "plugin": protocol.default_plugin(),
            "cssLinks": protocol.css_links().collect::<Vec<_>>(),
            "hasFallbacks": protocol.has_fallbacks(),
            "hasRoutes": protocol.has_routes(),
            "warnings": self.warnings,
            "files": self.files,
        })
        .to_string()
    }

    #[napi(catch_unwind)]
    pub fn mounted(&self, prefix: String) -> NativeProtocol {
        self.protocol.mounted(&prefix).into()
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
    pub fn needs(&self, entry: String) -> Result<String> {
        self.protocol.needs(Some(&entry)).map(|pages| json!(pages).to_string()).map_err(raise)
    }

    #[napi(catch_unwind)]
    pub fn program(&self, selection: String, bridge: Option<Bridge<'_>>) -> Result<NativeProgram> {
        let selection = parse_options(&selection)?;
        let program = with_plugin(bridge, |plugin| self.protocol.program(&selection, plugin))?;
        program.map(|program| NativeProgram { program }).map_err(raise)
    }

    #[napi(catch_unwind)]
    pub fn route(&self, entry: Option<String>, path: String) -> Result<Option<u32>> {
        self.protocol.innermost_route(entry.as_deref(), &path).map_err(raise)
    }

    #[napi(catch_unwind)]
    pub fn match_route(&self, entry: Option<String>, path: String) -> Result<String> {
        let matched = self.protocol.match_route(entry.as_deref(), &path).map_err(raise)?;
        // A tree of values would sort the parameters.
        serde_json::to_string(&matched).map_err(|error| napi::Error::from_reason(error.to_string()))
    }

    #[napi(catch_unwind)]
    pub fn fragments(&self, selection: String) -> Result<Vec<String>> {
        self.protocol.fragments(&parse_options(&selection)?).map_err(raise)
    }

    #[napi(catch_unwind)]
    pub fn start_partial(&self, navigation: String, bridge: Option<Bridge<'_>>) -> Result<String> {
        let navigation = parse_options(&navigation)?;
        let start = with_plugin(bridge, |plugin| self.protocol.start_partial(&navigation, plugin))?;
        Ok(json!(start.map_err(raise)?).to_string())
    }

    #[napi(catch_unwind)]
    pub fn component_templates(
        &self,
        tags: Vec<String>,
        options: String,
        bridge: Option<Bridge<'_>>,
    ) -> Result<String> {
        let options = parse_options(&options)?;
        with_plugin(bridge, |plugin| self.protocol.component_templates(&tags, &options, plugin))?.map_err(raise)
    }
}
