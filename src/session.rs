//! A session holds one render at a time, and keeps its buffer for the next. `js/driver` steps it.

use std::sync::{Arc, Mutex, MutexGuard, TryLockError};

use napi::bindgen_prelude::{Array, AsyncTask, Env, External};
use napi::{Error, JsString, Result};
use napi_derive::napi;
use serde_json::json;
use webui_core::host::{Failure, Program, Question, Render, Settings, State, Step};
use webui_core::wire::{flag, status};

use crate::error::raise;
use crate::handle::Handle;
use crate::question;
use crate::task::{Offloaded, offload};
use crate::transfer::{self, Target, read_json, read_tape};

/// A larger buffer is freed when its render ends.
const KEPT_BUFFER_BYTES: usize = 2 << 20;

#[derive(Default)]
pub struct Slot {
    render: Option<Render>,
    buffer: Vec<u8>,
    /// The settings that are text, for the next render. Most renders have none.
    settings: Settings,
    /// What ended the last step, until JavaScript has fetched it.
    question: Option<(u32, Question)>,
    failure: Option<Failure>,
    released: Vec<u32>,
}

impl Slot {
    fn render(&mut self) -> Result<&mut Render> {
        self.render.as_mut().ok_or_else(|| Error::from_reason("the session has no render"))
    }

    fn begin(&mut self, program: &Arc<Program>, state: State, flags: u32) {
        let settings = Settings {
            strict: flags & flag::STRICT != 0,
            out_of_order: flags & flag::OUT_OF_ORDER != 0,
            no_shortcuts: flags & flag::NO_SHORTCUTS != 0,
            ..std::mem::take(&mut self.settings)
        };
        self.render = Some(Render::new(Arc::clone(program), state, settings, std::mem::take(&mut self.buffer)));
    }

    fn step(&mut self, enough: f64) -> Result<f64> {
        let mut kind = match self.render()?.step(enough as usize) {
            Ok(Step::Done) => status::DONE,
            Ok(Step::Paused) => status::PAUSED,
            Ok(Step::Waiting) => status::WAITING,
            Ok(Step::Ask(request, asked)) => {
                self.question = Some((request, asked));
                status::ASKING
            }
            Err(failure) => {
                self.failure = Some(failure);
                status::FAILED
            }
        };
        let released = self.render()?.take_released();
        self.released.extend(released);
        if !self.released.is_empty() {
            kind += status::HAS_RELEASED;
        }
        if self.render()?.has_absorbed() {
            kind += status::HAS_ABSORBED;
        }
        Ok(self.render()?.output().len() as f64 * f64::from(status::SCALE) + f64::from(kind))
    }

    fn end(&mut self) {
        let buffer = self.render.take().map(Render::into_buffer);
        if let Some(buffer) = buffer.filter(|buffer| buffer.capacity() <= KEPT_BUFFER_BYTES) {
            self.buffer = buffer;
        }
        self.released.clear();
        (self.settings, self.question, self.failure) = Default::default();
    }
}

type Session<'call> = Handle<'call, Arc<Mutex<Slot>>>;

/// The event loop must never wait for the thread pool, so a busy slot is an error.
fn lock(slot: &Mutex<Slot>) -> Result<MutexGuard<'_, Slot>> {
    match slot.try_lock() {
        Ok(slot) => Ok(slot),
        Err(TryLockError::Poisoned(poisoned)) => Ok(poisoned.into_inner()),
        Err(TryLockError::WouldBlock) => Err(Error::from_reason("the session is in the middle of a step")),
    }
}

#[napi(catch_unwind, namespace = "session")]
pub fn create() -> External<Arc<Mutex<Slot>>> {
    External::new(Arc::default())
}

/// Sets what the next render needs as text.
#[napi(catch_unwind, namespace = "session")]
pub fn configure(session: Session<'_>, nonce: Option<String>, request_path: String, prelude: String) -> Result<()> {
    lock(&session)?.settings = Settings { nonce, request_path, prelude, ..Settings::default() };
    Ok(())
}

/// Begins a render, and runs its first step.
#[napi(catch_unwind, namespace = "session")]
pub fn start(
    session: Session<'_>,
    program: Handle<'_, Arc<Program>>,
    memory: Target<'_, u32>,
    text: JsString<'_>,
    flags: u32,
    enough: f64,
) -> Result<f64> {
    let mut slot = lock(&session)?;
    slot.begin(&program, State::Tape(read_tape(memory.0, text)?), flags);
    slot.step(enough)
}

/// Begins a render whose first step parses the JSON.
#[napi(catch_unwind, namespace = "session")]
pub fn start_json(session: Session<'_>, program: Handle<'_, Arc<Program>>, json: &[u8], flags: u32) -> Result<()> {
    lock(&session)?.begin(&program, State::Json(read_json(json)?), flags);
    Ok(())
}

#[napi(catch_unwind, namespace = "session")]
pub fn step(session: Session<'_>, enough: f64) -> Result<f64> {
    lock(&session)?.step(enough)
}

#[napi(catch_unwind, namespace = "session")]
pub fn step_on_pool(session: Session<'_>, enough: f64) -> AsyncTask<Offloaded<f64>> {
    let slot = Arc::clone(&*session);
    offload(move || lock(&slot)?.step(enough))
}

/// Writes the question that ended the last step into `target`.
#[napi(catch_unwind, namespace = "session")]
pub fn question(session: Session<'_>, target: Target<'_, u32>) -> Result<()> {
    let slot = lock(&session)?;
    let (asked, room) = slot.question.as_ref().zip(target.0.first_chunk_mut()).ok_or_else(no_question)?;
    *room = question::words(asked.0, &asked.1);
    Ok(())
}

/// The helper call that the last step asked for, and those that are known to come after it.
#[napi(catch_unwind, namespace = "session")]
pub fn calls<'env>(env: &'env Env, session: Session<'_>) -> Result<Array<'env>> {
    let mut slot = lock(&session)?;
    let Some((_, Question::Helper(first))) = slot.question.take() else { return Err(no_question()) };
    question::calls(env, [first].into_iter().chain(slot.render()?.calls_ahead()))
}

fn no_question() -> Error {
    Error::from_reason("the session has no such question")
}

/// The failure that ended the last step, as JSON.
#[napi(catch_unwind, namespace = "session")]
pub fn failure(session: Session<'_>) -> Result<String> {
    Ok(json!(lock(&session)?.failure.take().as_ref().map(question::failure)).to_string())
}

/// The failures that were absorbed since the last call, as JSON.
#[napi(catch_unwind, namespace = "session")]
pub fn absorbed(session: Session<'_>) -> Result<String> {
    let absorbed = lock(&session)?.render()?.take_absorbed();
    Ok(json!(absorbed.iter().map(question::failure).collect::<Vec<_>>()).to_string())
}

/// The ids of the tapes that were dropped since the last call.
#[napi(catch_unwind, namespace = "session")]
pub fn released(session: Session<'_>) -> Result<Vec<u32>> {
    Ok(std::mem::take(&mut lock(&session)?.released))
}

#[napi(catch_unwind, namespace = "session")]
pub fn place(session: Session<'_>) -> Result<String> {
    let (location, expression) = lock(&session)?.render()?.place();
    Ok(json!({ "location": location, "expression": expression }).to_string())
}

#[napi(catch_unwind, namespace = "session")]
pub fn answer(session: Session<'_>, request: u32, words: &[u32], text: JsString<'_>) -> Result<()> {
    lock(&session)?.render()?.answer(request, read_tape(words, text)?);
    Ok(())
}

#[napi(catch_unwind, namespace = "session")]
pub fn answer_json(session: Session<'_>, request: u32, json: &[u8]) -> Result<()> {
    lock(&session)?.render()?.answer_json(request, read_json(json)?).map_err(raise)
}

#[napi(catch_unwind, namespace = "session")]
pub fn postpone(session: Session<'_>) -> Result<()> {
    lock(&session)?.render()?.postpone();
    Ok(())
}

/// Moves `length` bytes of output into `target`, and the rest of the last character. Gives how many.
#[napi(catch_unwind, namespace = "session")]
pub fn take(session: Session<'_>, target: Target<'_, u8>, length: u32) -> Result<u32> {
    let Target(target) = target;
    let mut slot = lock(&session)?;
    let render = slot.render()?;
    let output = render.output();
    let rest = output.iter().skip(length as usize).take_while(|&&byte| byte & 0xC0 == 0x80).count();
    let length = (length as usize + rest).min(output.len()).min(target.len());
    target[..length].copy_from_slice(&output[..length]);
    render.take(length);
    Ok(length as u32)
}

/// Copies the output into `target`, and ends the render.
#[napi(catch_unwind, namespace = "session")]
pub fn end_into(session: Session<'_>, target: Target<'_, u8>) -> Result<()> {
    let Target(target) = target;
    let mut slot = lock(&session)?;
    let output = slot.render()?.output();
    target.get_mut(..output.len()).ok_or_else(|| Error::from_reason("no room for the page"))?.copy_from_slice(output);
    slot.end();
    Ok(())
}

/// Gives the output as a string, and ends the render.
#[napi(catch_unwind, namespace = "session")]
pub fn end_as_string<'env>(env: &'env Env, session: Session<'_>) -> Result<JsString<'env>> {
    let mut slot = lock(&session)?;
    let page = transfer::create(env, slot.render()?.output());
    slot.end();
    page
}

#[napi(catch_unwind, namespace = "session")]
pub fn end(session: Session<'_>) -> Result<()> {
    lock(&session)?.end();
    Ok(())
}
