//! Moves strings and bytes across Node-API with one copy.

use napi::bindgen_prelude::{Env, FromNapiValue, JsValue};
use napi::{JsString, Result, check_status, sys};
use webui_core::host::TEXT_PADDING;

/// The first `length` UTF-16 units of a string, with room for the tape's padding.
pub(crate) fn read_units(string: JsString<'_>, length: usize) -> Result<Vec<u16>> {
    let mut units: Vec<u16> = Vec::with_capacity(length + TEXT_PADDING);
    let mut written = 0;
    let value = string.value();
    // SAFETY: the handle is live during this call, and Node-API writes at most `length + 1` units, the
    // last being a terminator, for which the padding leaves room.
    check_status!(unsafe {
        sys::napi_get_value_string_utf16(value.env, value.value, units.as_mut_ptr(), length + 1, &raw mut written)
    })?;
    // SAFETY: that many units have just been written.
    unsafe { units.set_len(written.min(length)) };
    Ok(units)
}

/// A JavaScript string of UTF-8 bytes. ASCII is copied, which is far quicker than decoding.
pub(crate) fn create<'env>(env: &'env Env, utf8: &[u8]) -> Result<JsString<'env>> {
    let create = if utf8.is_ascii() { sys::napi_create_string_latin1 } else { sys::napi_create_string_utf8 };
    let mut string = std::ptr::null_mut();
    // SAFETY: the pointer and length are a slice's, which Node-API copies during the call.
    check_status!(unsafe { create(env.raw(), utf8.as_ptr().cast(), utf8.len() as isize, &raw mut string) })?;
    // SAFETY: the call succeeded, so this is a string in `env`.
    unsafe { JsString::from_napi_value(env.raw(), string) }
}

/// The memory of a typed array argument, to write into during the call.
pub struct Target<'call, Item>(pub(crate) &'call mut [Item]);

impl<'call, Item> FromNapiValue for Target<'call, Item>
where
    &'call mut [Item]: FromNapiValue,
{
    unsafe fn from_napi_value(env: sys::napi_env, value: sys::napi_value) -> Result<Self> {
        // SAFETY: the caller passes a live value. No JavaScript runs while an export holds the slice.
        unsafe { <&mut [Item]>::from_napi_value(env, value) }.map(Self)
    }
}

impl<'call> Target<'call, u32> {
    pub(crate) fn into_bytes(self) -> &'call mut [u8] {
        // SAFETY: any bytes are valid words, and any words valid bytes.
        unsafe { self.0.align_to_mut().1 }
    }
}
