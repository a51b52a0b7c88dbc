//! What a browser needs to hydrate a page: markers in the HTML, and the parts of the state that it reads.

mod given;
pub(super) mod hooks;
pub(super) mod markers;
pub(super) mod reads;
mod sent;
