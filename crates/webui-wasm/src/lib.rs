//! The compiler and the renderer as a WebAssembly module. The comments here become those of its types.

mod arguments;
mod host;

use wasm_bindgen::prelude::*;
use webui_core::{Compiled, Handler, JsonText, Protocol, Result, compile};

use arguments::Options;

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = include_str!("types.d.ts");

/// Renders a protocol, given as the JSON text of `build_protocol` or as the bytes of a `protocol.bin`.
#[wasm_bindgen]
pub fn render(
    #[wasm_bindgen(unchecked_param_type = "string | Uint8Array")] protocol: &JsValue,
    #[wasm_bindgen(js_name = stateJson, unchecked_param_type = "string")] state_json: &JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "PluginName | RenderOptions | null")] plugin: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "RenderOptions")] options: JsValue,
) -> Result<String, JsValue> {
    host::throwing(|| {
        // The options come last, so they may stand where the plugin was left out.
        let options = if plugin.is_object() && options.is_undefined() {
            Options::of(&plugin)?
        } else {
            Options::of(&options)?.with("plugin", &plugin)
        };
        page(&arguments::protocol(protocol)?, state_json, options)
    })
}

/// Compiles a map of file names to text, with CSS inlined, and renders one entry.
#[wasm_bindgen]
pub fn build_and_render(
    #[wasm_bindgen(unchecked_param_type = "Files")] files: &JsValue,
    #[wasm_bindgen(js_name = stateJson, unchecked_param_type = "string")] state_json: &JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "string")] entry: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "Omit<CompileOptions, 'entry'> & RenderOptions")] options: JsValue,
) -> Result<String, JsValue> {
    host::throwing(|| {
        let (compiling, rendering) = Options::of(&options)?.split();
        page(&build(files, compiling.with("entry", &entry))?.protocol, state_json, rendering)
    })
}

/// Compiles a map of file names to text, and gives the protocol as JSON text.
#[wasm_bindgen]
pub fn build_protocol(
    #[wasm_bindgen(unchecked_param_type = "Files")] files: &JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "string | readonly string[]")] entry: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "CompileOptions")] options: JsValue,
) -> Result<String, JsValue> {
    host::throwing(|| Ok(build(files, Options::of(&options)?.with("entry", &entry))?.protocol.to_json()))
}

fn build(files: &JsValue, options: Options) -> Result<Compiled> {
    compile(&arguments::files(files)?, &options.for_compiling()?)
}

fn page(protocol: &Protocol, state_json: &JsValue, options: Options) -> Result<String> {
    Handler::new().render(protocol, &JsonText(arguments::state(state_json)?), &options.for_rendering()?)
}
