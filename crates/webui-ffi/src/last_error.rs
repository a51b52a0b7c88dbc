//! Keeps errors and panics from crossing into C, and remembers each thread's last one.

use std::cell::RefCell;
use std::ffi::{CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};

use webui_core::Result;

pub(crate) struct LastError {
    pub(crate) code: CString,
    pub(crate) report: CString,
}

thread_local! {
    static LAST_ERROR: RefCell<Option<LastError>> = const { RefCell::new(None) };
}

impl LastError {
    fn new(code: &str, report: &str) -> Self {
        let c_string = |text: &str| CString::new(text.replace('\0', "\\0")).unwrap_or_default();
        Self { code: c_string(code), report: c_string(report) }
    }
}

/// Gives the result of `work`, or else `failed`, and sets or clears the last error.
pub(crate) fn guard<T>(failed: T, work: impl FnOnce() -> Result<T>) -> T {
    // What outlasts a call is either never changed or a cache, so a panic leaves nothing half done.
    let (result, error) = match catch_unwind(AssertUnwindSafe(work)) {
        Ok(Ok(result)) => (result, None),
        Ok(Err(error)) => (failed, Some(LastError::new(&error.code().to_string(), &error.to_string()))),
        Err(panic) => {
            let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
            let report = format!("error[panic]: {}\nhelp: report this as a bug", message.unwrap_or("unknown"));
            (failed, Some(LastError::new("panic", &report)))
        }
    };
    // A thread that is ending may have nowhere left to keep it.
    let _ = LAST_ERROR.try_with(|last| last.replace(error));
    result
}

pub(crate) fn read(part: fn(&LastError) -> &CString) -> *const c_char {
    let pointer = LAST_ERROR.try_with(|last| last.borrow().as_ref().map(|error| part(error).as_ptr()));
    pointer.ok().flatten().unwrap_or(std::ptr::null())
}
