//! The bytes of a protocol file: a header, and the tree as protobuf.

use prost::Message;
use xxhash_rust::xxh3::xxh3_64;

use super::tree::App;
use super::validate::validate;
use crate::{Code, Error, Result, limits};

/// No protobuf message starts with a zero byte, so this cannot be mistaken for a bare one.
const MAGIC: [u8; 4] = *b"\0WUI";
const VERSION: u32 = 1;

pub(super) fn encode(app: &App) -> Vec<u8> {
    let body = app.encode_to_vec();
    [&MAGIC[..], &VERSION.to_le_bytes(), &xxh3_64(&body).to_le_bytes(), &body].concat()
}

pub(super) fn content_hash(app: &App) -> u64 {
    xxh3_64(&app.encode_to_vec())
}

pub(super) fn decode(bytes: &[u8]) -> Result<App> {
    check_size(bytes.len())?;
    let Some(rest) = bytes.strip_prefix(&MAGIC) else {
        return crate::microsoft::convert(bytes).unwrap_or_else(|| {
            let help = "give the protocol.bin that a build wrote, read as bytes and not as text";
            Err(Error::new(Code::InvalidProtocol, "these bytes are not a protocol", help))
        });
    };
    let (version, rest) = rest.split_first_chunk().ok_or_else(|| damaged("it is cut short"))?;
    check_version(u32::from_le_bytes(*version))?;
    let (hash, body) = rest.split_first_chunk().ok_or_else(|| damaged("it is cut short"))?;
    if u64::from_le_bytes(*hash) != xxh3_64(body) {
        return Err(damaged("it was cut short or changed after it was built"));
    }
    let app = App::decode(body).map_err(|error| damaged(&error.to_string()))?;
    validate(&app).map_err(damaged)?;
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
        VERSION => Ok(()),
        0 => Err(damaged("it has no format version")),
        _ => Err(Error::new(
            Code::InvalidProtocol,
            format!("the protocol has format version {version}, and this release reads {VERSION}"),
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
