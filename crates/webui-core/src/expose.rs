//! The `expose` option of pages and partial responses.

use crate::link::page;

/// The top-level state that goes to the browser whole, besides what components read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Expose {
    /// The values of these keys.
    Keys(Vec<String>),
    /// Everything.
    All,
}

impl Expose {
    pub(crate) fn selected(&self) -> page::Expose {
        match self {
            Self::Keys(keys) => page::Expose::Keys(keys.clone()),
            Self::All => page::Expose::All(true),
        }
    }
}
