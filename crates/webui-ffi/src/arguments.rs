//! Turns the caller's pointers into references, and NULL into an error.

use std::ffi::{CStr, c_char, c_void};

use webui_core::{Code, Error, Result, limits};

pub(crate) fn null(name: &str) -> Error {
    Error::new(Code::InvalidOption, format!("`{name}` is NULL"), "check the result of the call that made it")
}

/// # Safety
/// `pointer` is NULL, or a NUL-terminated string that lasts for `'a`.
pub(crate) unsafe fn string<'a>(pointer: *const c_char, name: &str) -> Result<&'a [u8]> {
    if pointer.is_null() {
        return Err(null(name));
    }
    // SAFETY: it is not NULL, and the caller vouches for the rest.
    Ok(unsafe { CStr::from_ptr(pointer) }.to_bytes())
}

/// # Safety
/// `pointer` is NULL, or a NUL-terminated string.
pub(crate) unsafe fn text(pointer: *const c_char, name: &str) -> Result<String> {
    // SAFETY: the caller vouches for it, and it is copied at once.
    String::from_utf8(unsafe { string(pointer, name) }?.to_vec())
        .map_err(|_| Error::new(Code::InvalidOption, format!("`{name}` is not valid UTF-8"), "encode it as UTF-8"))
}

/// # Safety
/// `pointer` is NULL, or points to `length` bytes that last for `'a`.
pub(crate) unsafe fn protocol<'a>(pointer: *const u8, length: usize) -> Result<&'a [u8]> {
    if pointer.is_null() {
        return Err(null("protocol"));
    }
    // A failed read's -1 arrives as a length that no slice may have.
    if length > limits::INPUT_BYTES {
        return Err(Error::new(Code::LimitExceeded, "the protocol is larger than the limit of 256 MiB", "check `len`"));
    }
    // SAFETY: it is not NULL, the length is below `isize::MAX`, and the caller vouches for the rest.
    Ok(unsafe { std::slice::from_raw_parts(pointer, length) })
}

/// # Safety
/// `pointer` is NULL, or points to a `T` that lasts for `'a`.
pub(crate) unsafe fn handle<'a, T: Sync>(pointer: *const c_void, name: &str) -> Result<&'a T> {
    // SAFETY: the caller vouches for it, and `T` may be shared between threads.
    unsafe { pointer.cast::<T>().as_ref() }.ok_or_else(|| null(name))
}
