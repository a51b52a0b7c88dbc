//! Runs the two generators as libraries, which compile in a fraction of the time of their commands.

use std::error::Error;
use std::path::Path;

type Outcome = Result<(), Box<dyn Error>>;

fn main() -> Outcome {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match &arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["header", folder] => print_header(Path::new(folder)),
        ["wasm", module, folder] => write_package(module, folder),
        _ => Err("usage: webui-bindgen header <crate folder> | wasm <module> <output folder>".into()),
    }
}

fn print_header(folder: &Path) -> Outcome {
    let config = cbindgen::Config::from_file(folder.join("cbindgen.toml"))?;
    let header = cbindgen::Builder::new().with_config(config).with_src(folder.join("src/lib.rs")).generate()?;
    header.write(std::io::stdout());
    Ok(())
}

fn write_package(module: &str, folder: &str) -> Outcome {
    let mut generator = wasm_bindgen_cli_support::Bindgen::new();
    generator.input_path(module).web(true)?.typescript(true).omit_default_module_path(false);
    Ok(generator.remove_name_section(true).remove_producers_section(true).generate(folder)?)
}
