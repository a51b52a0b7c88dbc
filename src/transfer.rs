//! Moves strings and bytes across Node-API with one copy.

use napi::bindgen_prelude::{Env, FromNapiValue, JsValue};
use napi::{Error, JsString, Result, check_status, sys};
use webui_core::host::{self, TEXT_PADDING, TapeData};
use webui_core::wire::TAPE_HEADER;

use crate::error::raise;

/// A tape's words, in the memory that `js/pack/tape.ts` wrote them to.
pub(crate) struct TapeWords<'call> {
    pub(crate) slots: &'call [u32],
    pub(crate) text_length: usize,
    id: u32,
    references: u32,
}

impl<'call> TapeWords<'call> {
    pub(crate) fn read(memory: &'call [u32]) -> Result<Self> {
        let damaged = || Error::from_reason("the tape is damaged");
        let (header, rest) = memory.split_first_chunk::<{ TAPE_HEADER as usize }>().ok_or_else(damaged)?;
        let &[word_count, text_length, id, references] = header;
        let slots = rest.get(..word_count as usize).ok_or_else(damaged)?;
        Ok(Self { slots, text_length: text_length as usize, id, references })
    }
}

/// Copies a tape.
pub(crate) fn read_tape(memory: &[u32], string: JsString<'_>) -> Result<TapeData> {
    let TapeWords { slots, text_length, id, references } = TapeWords::read(memory)?;
    let mut text = Vec::new();
    read_units(string, text_length, &mut text)?;
    Ok(TapeData { words: slots.to_vec(), text, utf8: String::new(), id, references })
}

pub(crate) fn read_json(json: &[u8]) -> Result<Vec<u8>> {
    host::check_state_size(json.len()).map(|()| json.to_vec()).map_err(raise)
}

/// Replaces `units` with the first `length` UTF-16 units of a string, and leaves room for the tape's padding.
pub(crate) fn read_units(string: JsString<'_>, length: usize, units: &mut Vec<u16>) -> Result<()> {
    units.clear();
    units.reserve(length + TEXT_PADDING);
    let mut written = 0;
    let value = string.value();
    // SAFETY: the handle is live during this call, and Node-API writes at most `length + 1` units, the
    // last being a terminator, for which the padding leaves room.
    check_status!(unsafe {
        sys::napi_get_value_string_utf16(value.env, value.value, units.as_mut_ptr(), length + 1, &raw mut written)
    })?;
    // SAFETY: that many units have just been written.
    unsafe { units.set_len(written.min(length)) };
    Ok(())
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

/// The same memory, as bytes.
pub(crate) fn bytes_of(words: &mut [u32]) -> &mut [u8] {
    // SAFETY: the length is that of the slice, bytes need no alignment, and any four bytes are a valid word.
    unsafe { std::slice::from_raw_parts_mut(words.as_mut_ptr().cast(), size_of_val(words)) }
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
