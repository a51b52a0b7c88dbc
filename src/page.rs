//! Writes a page whose trace is complete, with no session. Most small renders take one call here, and nothing else.

use std::cell::RefCell;
use std::sync::Arc;

use napi::bindgen_prelude::Env;
use napi::{Error, JsString, Result};
use napi_derive::napi;
use webui_core::host::{Program, WholePage};

use crate::handle::Handle;
use crate::transfer::{self, TapeWords, Target};

/// The buffers of a larger page are freed once it has been taken.
const KEPT_PAGE_BYTES: usize = 1 << 20;

#[derive(Default)]
struct Buffers {
    page: WholePage,
    units: Vec<u16>,
    joined: Vec<u8>,
}

thread_local! {
    /// No user code runs between writing a page and taking it, so one set does for a thread.
    static BUFFERS: RefCell<Buffers> = RefCell::default();
}

type Linked<'call> = Handle<'call, Arc<Program>>;

/// Writes the page, and gives its length. Gives -1 if the trace needs a session.
///
/// A page of at most `small` bytes is copied over the tape in `memory`, which saves the call that takes it.
#[napi(catch_unwind, namespace = "page")]
pub fn write(
    program: Linked<'_>,
    memory: Target<'_, u32>,
    text: JsString<'_>,
    strict: bool,
    small: u32,
) -> Result<f64> {
    let Target(memory) = memory;
    BUFFERS.with_borrow_mut(|Buffers { page, units, .. }| {
        let tape = TapeWords::read(memory)?;
        transfer::read_units(text, tape.text_length, units)?;
        units.extend_from_slice(&[0; webui_core::host::TEXT_PADDING]);
        let Some(length) = page.write(&program, tape.slots, units, strict) else { return Ok(-1.0) };
        if length <= small as usize {
            copy(page, &program, transfer::bytes_of(memory).get_mut(..length).unwrap_or_default())?;
        }
        Ok(length as f64)
    })
}

fn copy(page: &WholePage, program: &Program, mut room: &mut [u8]) -> Result<()> {
    if room.len() != page.length() {
        return Err(Error::from_reason("the page has another length"));
    }
    page.pieces(program, |piece| {
        if let Some(start) = room.split_off_mut(..piece.len()) {
            start.copy_from_slice(piece);
        }
    });
    Ok(())
}

fn take<T>(receive: impl FnOnce(&mut Buffers) -> T) -> T {
    BUFFERS.with_borrow_mut(|buffers| {
        let received = receive(buffers);
        if buffers.page.length() > KEPT_PAGE_BYTES {
            *buffers = Buffers::default();
        }
        received
    })
}

/// Copies the page that was written last into `target`, which has its length.
#[napi(catch_unwind, namespace = "page")]
pub fn take_into(program: Linked<'_>, target: Target<'_, u8>) -> Result<()> {
    take(|Buffers { page, .. }| copy(page, &program, target.0))
}

/// Gives the page that was written last as a string.
#[napi(catch_unwind, namespace = "page")]
pub fn take_as_string<'env>(env: &'env Env, program: Linked<'_>) -> Result<JsString<'env>> {
    take(|Buffers { page, joined, .. }| {
        joined.clear();
        page.pieces(&program, |piece| joined.extend_from_slice(piece));
        transfer::create(env, joined)
    })
}
