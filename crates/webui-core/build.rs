//! Generates the protocol's types from `proto/webui.proto`, with no system `protoc`.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo:rerun-if-changed=proto/webui.proto");
    prost_build::Config::new()
        .type_attribute(".", "#[derive(serde::Serialize, serde::Deserialize)] #[serde(rename_all = \"camelCase\")]")
        .message_attribute(".", "#[serde(default)]")
        .compile_fds(protox::compile(["webui.proto"], ["proto"])?)?;
    Ok(())
}
