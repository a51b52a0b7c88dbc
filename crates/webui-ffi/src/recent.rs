//! Remembers the last few protocols by their bytes, so that each is decoded and linked once.

use std::sync::{Arc, PoisonError, RwLock};

use webui_core::{Protocol, Result};

const MOST_PROTOCOLS: usize = 8;

struct Known {
    /// An address would not do as the key, since the caller may put other bytes there.
    bytes: Box<[u8]>,
    protocol: Arc<Protocol>,
}

/// The newest comes first.
#[derive(Default)]
pub(crate) struct RecentProtocols(RwLock<Vec<Known>>);

impl RecentProtocols {
    pub(crate) const fn new() -> Self {
        Self(RwLock::new(Vec::new()))
    }

    pub(crate) fn get(&self, bytes: &[u8]) -> Result<Arc<Protocol>> {
        let find = |all: &[Known]| all.iter().find(|known| *known.bytes == *bytes).map(|it| Arc::clone(&it.protocol));
        if let Some(protocol) = find(&self.0.read().unwrap_or_else(PoisonError::into_inner)) {
            return Ok(protocol);
        }
        let protocol = Arc::new(Protocol::from_bytes(bytes)?);
        let mut all = self.0.write().unwrap_or_else(PoisonError::into_inner);
        // Another thread may have read the same bytes meanwhile.
        Ok(find(&all).unwrap_or_else(|| {
            all.truncate(MOST_PROTOCOLS - 1);
            all.insert(0, Known { bytes: bytes.into(), protocol: Arc::clone(&protocol) });
            protocol
        }))
    }
}
