//! The bytes of a protocol file: a header, and the tree as protobuf.

use prost::Message;
use xxhash_rust::xxh3::xxh3_64;

use super::validate::validate;
use crate::tree::{App, Term};
use crate::{Code, Error, Result, limits};

/// No protobuf message starts with a zero byte, so this cannot be mistaken for a bare one.
const MAGIC: [u8; 4] = *b"\0WUI";
/// The newest format that this release reads.
const VERSION: u32 = 2;

/// The oldest format that can hold an app, so that older releases read every protocol that they understand.
fn version_of(app: &App) -> u32 {
    let mut expressions = app.templates.iter().flat_map(|template| &template.expressions);
    if expressions.any(|expression| matches!(expression.term, Some(Term::Named(_)))) { 2 } else { 1 }
}

pub(super) fn encode(app: &App) -> Vec<u8> {
    let body = app.encode_to_vec();
    [&MAGIC[..], &version_of(app).to_le_bytes(), &xxh3_64(&body).to_le_bytes(), &body].concat()
}

pub(super) fn content_hash(app: &App) -> u64 {
    xxh3_64(&app.encode_to_vec())
}

/// Gives `None` for bytes that do not start as this format does.
pub(crate) fn decode(bytes: &[u8]) -> Option<Result<App>> {
    bytes.strip_prefix(&MAGIC).map(decode_after_magic)
}

fn decode_after_magic(rest: &[u8]) -> Result<App> {
    let (version, rest) = rest.split_first_chunk().ok_or_else(|| damaged("it is cut short"))?;
    let version = u32::from_le_bytes(*version);
    check_version(version)?;
    let (hash, body) = rest.split_first_chunk().ok_or_else(|| damaged("it is cut short"))?;
    if u64::from_le_bytes(*hash) != xxh3_64(body) {
        return Err(damaged("it was cut short or changed after it was built"));
    }
    let app = App::decode(body).map_err(|error| damaged(&error.to_string()))?;
    validate(&app).map_err(damaged)?;
    if version < version_of(&app) {
        return Err(damaged("it holds more than its format version has"));
    }
    Ok(app)
}

pub(super) fn decode_json(json: &str) -> Result<App> {
    check_size(json.len())?;
    let app = serde_json::from_str(json).map_err(|error| damaged(&error.to_string()))?;
    validate(&app).map_err(damaged)?;
    Ok(app)
}

pub(crate) fn check_size(bytes: usize) -> Result<()> {
    if bytes <= limits::INPUT_BYTES {
        return Ok(());
    }
    Err(Error::new(
        Code::LimitExceeded,
        "the protocol is larger than the limit of 256 MiB",
        "split the app, or serve large content as static files",
    ))
}

fn check_version(version: u32) -> Result<()> {
    match version {
        1..=VERSION => Ok(()),
        0 => Err(damaged("it has no format version")),
        _ => Err(Error::new(
            Code::InvalidProtocol,
            format!("the protocol has format version {version}, and this release reads up to {VERSION}"),
            "upgrade this package, or rebuild the protocol with this release",
        )),
    }
}

fn damaged(reason: &str) -> Error {
    Error::new(
        Code::InvalidProtocol,
        format!("the protocol is damaged: {reason}"),
        "rebuild it from the templates, and copy it as a binary file",
    )
}
