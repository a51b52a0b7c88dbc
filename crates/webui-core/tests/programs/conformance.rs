//! Runs the cases on standard input through the public API, for `__test__/bindings` to compare with Node.

use std::collections::BTreeMap;
use std::io;

use serde::Deserialize;
use serde_json::{Value, json};
use webui_core::{CompileOptions, Files, Handler, JsonText, RenderOptions, Result, compile};

#[derive(Deserialize)]
struct Case {
    files: BTreeMap<String, String>,
    compile: Value,
    render: Value,
    state: String,
}

fn run(case: &Case) -> Result<Value> {
    let mut files = Files::new();
    for (name, text) in &case.files {
        files.add_text(name, text);
    }
    let protocol = compile(&files, &CompileOptions::from_json(&case.compile.to_string())?)?.protocol;
    let options = RenderOptions::from_json(&case.render.to_string())?;
    let mut page = Vec::new();
    Handler::new().handle(&protocol, &JsonText(&case.state), &options, &mut page)?;
    Ok(json!({ "id": protocol.id(), "page": page }))
}

fn main() -> io::Result<()> {
    let cases: Vec<Case> = serde_json::from_reader(io::stdin().lock())?;
    let outcome = |case| run(case).unwrap_or_else(|error| json!({ "error": error.diagnostics()[0] }));
    Ok(serde_json::to_writer(io::stdout().lock(), &cases.iter().map(outcome).collect::<Vec<_>>())?)
}
