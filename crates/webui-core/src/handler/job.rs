//! Steps one render, calls its helpers, and cuts its output into chunks.

use std::sync::Arc;

use serde_json::Value;

use super::{ErrorListener, Helper};
use crate::engine::{Argument, Call, Failure, Question, Render, Step};
use crate::number::UNSAFE_INTEGER;
use crate::pack::text;
use crate::{Code, Error, Result, limits};

pub(super) struct Job {
    render: Render,
    /// In the order of the protocol's names for them.
    helpers: Vec<Arc<Helper>>,
    on_error: Option<Arc<ErrorListener>>,
    is_done: bool,
}

impl Job {
    pub(super) fn new(render: Render, helpers: Vec<Arc<Helper>>, on_error: Option<Arc<ErrorListener>>) -> Self {
        Self { render, helpers, on_error, is_done: false }
    }

    /// Whether `bytes` of output are ready, or all that there will be.
    pub(super) fn has(&self, bytes: usize) -> bool {
        self.is_done || self.render.output().len() >= bytes
    }

    pub(super) fn fill(&mut self, bytes: usize) -> Result<()> {
        while !self.has(bytes) {
            self.step(bytes)?;
        }
        Ok(())
    }

    /// Does a bounded amount of work towards `bytes` of output.
    pub(super) fn step(&mut self, bytes: usize) -> Result<()> {
        let outcome = self.render.step(bytes).and_then(|step| self.follow(step));
        for failure in self.render.take_absorbed() {
            if let Some(listener) = &self.on_error {
                listener(&error_of(failure));
            }
        }
        outcome.map_err(error_of)
    }

    fn follow(&mut self, step: Step) -> Result<(), Failure> {
        match step {
            Step::Done => self.is_done = true,
            Step::Paused => {}
            Step::Ask(request, Question::Helper(Call { index, arguments })) => {
                self.render.answer_helper(request, index, |helper, names| {
                    let result = self.helpers[helper as usize](&values_of(arguments, names)?)?;
                    Ok(result.to_string())
                })?;
            }
            Step::Ask(..) | Step::Waiting => return Err(not_json().into()),
        }
        Ok(())
    }

    /// Takes `bytes` of the output and the rest of the last character. Gives `None` if there is no output.
    pub(super) fn take<T>(&mut self, bytes: usize, receive: impl FnOnce(&[u8]) -> T) -> Option<T> {
        let chunk = self.chunk(bytes);
        let length = chunk.len();
        let received = (length > 0).then(|| receive(chunk));
        self.render.take(length);
        received
    }

    fn chunk(&self, bytes: usize) -> &[u8] {
        let output = self.render.output();
        let rest = output.iter().skip(bytes).take_while(|&&byte| byte & 0xC0 == 0x80).count();
        &output[..bytes.min(output.len()) + rest]
    }

    pub(super) fn into_text(mut self) -> Result<String> {
        self.fill(limits::WHOLE_OUTPUT_BYTES + 1)?;
        if self.render.output().len() > limits::WHOLE_OUTPUT_BYTES {
            let message = "the page is larger than the limit of 512 MiB for output that is returned whole";
            return Err(Error::new(Code::LimitExceeded, message, "stream it, which has no limit"));
        }
        let page = self.render.into_buffer();
        Ok(text::checked(page).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned()))
    }
}

/// The named arguments become one object, which goes last.
fn values_of(arguments: Vec<Argument>, names: &[String]) -> Result<Vec<Value>> {
    let mut values: Vec<Value> = arguments.into_iter().map(value_of).collect::<Result<_>>()?;
    if !names.is_empty() {
        let named = values.split_off(values.len() - names.len());
        values.push(Value::Object(names.iter().cloned().zip(named).collect()));
    }
    Ok(values)
}

fn value_of(argument: Argument) -> Result<Value> {
    match argument {
        Argument::Missing | Argument::Null => Ok(Value::Null),
        Argument::Boolean(boolean) => Ok(boolean.into()),
        Argument::Text(units) => Ok(String::from_utf16_lossy(&units).into()),
        // So that `as_i64` works on what was written as an integer.
        Argument::Number(number) if number.fract() == 0.0 && number.abs() < UNSAFE_INTEGER => {
            Ok((number as i64).into())
        }
        Argument::Number(number) => Ok(number.into()),
        Argument::BigInteger(json) | Argument::Json(json) => serde_json::from_str(&json).map_err(|error| {
            let message = format!("a helper's argument does not fit in a `serde_json::Value`: {error}");
            Error::new(Code::InvalidState, message, "pass the helper only the part that it needs")
        }),
        Argument::Kept(_) => Err(not_json()),
    }
}

fn error_of(failure: Failure) -> Error {
    match failure {
        Failure::Error(error) => error,
        Failure::Thrown(_) => not_json(),
    }
}

/// For what only a JavaScript host's state can cause.
fn not_json() -> Error {
    Error::new(Code::NeedsAsync, "the render waits for a value that is not in the state", "report this as a bug")
}
