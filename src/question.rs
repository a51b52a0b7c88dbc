//! Hands the engine's questions, values and failures to JavaScript, in the forms that `js/addon.ts` describes.

use napi::bindgen_prelude::{Array, Env, Null, ToNapiValue};
use napi::{Result, sys};
use serde_json::{Value, json};
use webui_core::host::{Argument, Call, Failure, Question, Reference, Thrown};
use webui_core::wire::{argument, question};

use crate::error::describe;

/// The four words of a question.
pub(crate) fn words(request: u32, asked: &Question) -> [u32; 4] {
    let (kind, Reference { tape, index }) = match *asked {
        Question::Value(reference) => (question::VALUE, reference),
        Question::Sent { reference, waits: false } => (question::SENT_IN_PAGE, reference),
        Question::Sent { reference, waits: true } => (question::SENT_IN_PARTIAL, reference),
        Question::Helper(_) => (question::HELPERS, Reference { tape: 0, index: 0 }),
    };
    [kind, request, tape, index]
}

/// One flat list. Each call is its index and its count of arguments, and then those arguments.
pub(crate) fn calls(env: &Env, calls: impl Iterator<Item = Call>) -> Result<Array<'_>> {
    let mut list = env.create_array(0)?;
    for Call { index, arguments } in calls {
        list.insert(index)?;
        list.insert(arguments.len() as u32)?;
        arguments.into_iter().try_for_each(|value| append(&mut list, value))?;
    }
    Ok(list)
}

/// Adds a value's kind to a list, and then the value.
pub(crate) fn append(list: &mut Array<'_>, value: Argument) -> Result<()> {
    list.insert(match value {
        Argument::BigInteger(_) => argument::DIGITS,
        Argument::Json(_) => argument::JSON,
        Argument::Kept(_) => argument::KEPT,
        _ => argument::SCALAR,
    })?;
    match value {
        Argument::Missing => list.insert(()),
        Argument::Null => list.insert(Null),
        Argument::Boolean(boolean) => list.insert(boolean),
        Argument::Number(number) => list.insert(number),
        Argument::Text(units) => list.insert(Units(units)),
        Argument::BigInteger(text) | Argument::Json(text) => list.insert(text),
        Argument::Kept(Reference { tape, index }) => list.insert(tape).and_then(|()| list.insert(index)),
    }
}

/// A string in which surrogates may be alone.
struct Units(Vec<u16>);

impl ToNapiValue for Units {
    unsafe fn to_napi_value(env: sys::napi_env, Self(units): Self) -> Result<sys::napi_value> {
        let mut string = std::ptr::null_mut();
        // SAFETY: the caller passes a live environment, and Node-API copies the units during the call.
        let status =
            unsafe { sys::napi_create_string_utf16(env, units.as_ptr(), units.len() as isize, &raw mut string) };
        napi::check_status!(status).map(|()| string)
    }
}

pub(crate) fn failure(failure: &Failure) -> Value {
    match failure {
        Failure::Error(error) => json!({ "diagnostics": describe(error) }),
        Failure::Thrown(Thrown { reference: Reference { tape, index }, location }) => {
            json!({ "kept": [tape, index], "location": location })
        }
    }
}
