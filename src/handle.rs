//! Passes a native value back from JavaScript, at less cost than a class instance.

use std::ops::Deref;

use napi::bindgen_prelude::{External, FromNapiValue};
use napi::{Error, Result, check_status, sys};

/// The value in an `External` argument, for the length of the call.
pub struct Handle<'call, T>(&'call T);

impl<T: 'static> FromNapiValue for Handle<'_, T> {
    unsafe fn from_napi_value(env: sys::napi_env, value: sys::napi_value) -> Result<Self> {
        let mut pointer = std::ptr::null_mut();
        // SAFETY: the caller passes a live value, and Node-API refuses one that is not an external.
        check_status!(unsafe { sys::napi_get_value_external(env, value, &raw mut pointer) })?;
        // SAFETY: napi checks the type. The argument keeps the value alive, and nothing borrows it mutably.
        let inner = unsafe { External::<T>::inner_from_raw(pointer) };
        inner.map(Self).ok_or_else(|| Error::from_reason("the handle is of another kind"))
    }
}

impl<T> Deref for Handle<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0
    }
}
