//! Writes values so that they stay text wherever they stand.

pub(crate) mod code;
pub(crate) mod html;
mod lanes;
pub(crate) mod pen;
pub(crate) mod url;
