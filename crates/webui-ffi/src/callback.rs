//! A C callback as a writer.

use std::ffi::{c_int, c_void};
use std::io;

use webui_core::Result;

use crate::{WebuiChunkCallback, arguments};

pub(crate) struct CallbackWriter {
    callback: unsafe extern "C" fn(*const u8, usize, *mut c_void) -> c_int,
    user_data: *mut c_void,
    has_stopped: bool,
}

impl CallbackWriter {
    /// # Safety
    /// The callback may be called with any bytes and `user_data` for as long as the writer lasts.
    pub(crate) unsafe fn new(callback: WebuiChunkCallback, user_data: *mut c_void) -> Result<Self> {
        Ok(Self { callback: callback.ok_or_else(|| arguments::null("on_chunk"))?, user_data, has_stopped: false })
    }

    pub(crate) fn has_stopped(&self) -> bool {
        self.has_stopped
    }
}

impl io::Write for CallbackWriter {
    fn write(&mut self, chunk: &[u8]) -> io::Result<usize> {
        // SAFETY: `new` was promised this, and the chunk outlasts the call.
        self.has_stopped = unsafe { (self.callback)(chunk.as_ptr(), chunk.len(), self.user_data) } != 0;
        if self.has_stopped { Err(io::ErrorKind::BrokenPipe.into()) } else { Ok(chunk.len()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
