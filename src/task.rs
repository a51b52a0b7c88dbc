//! Runs a closure on the host's thread pool, and settles a promise with its result.

use std::panic::{AssertUnwindSafe, catch_unwind};

use napi::bindgen_prelude::{AsyncTask, ToNapiValue, TypeName};
use napi::{Env, Error, Result, Task};

type Work<T> = Box<dyn FnOnce() -> Result<T> + Send>;

pub struct Offloaded<T>(Option<Work<T>>);

/// The closure owns all that it reads, so JavaScript cannot change or detach any of it meanwhile.
pub(crate) fn offload<T>(work: impl FnOnce() -> Result<T> + Send + 'static) -> AsyncTask<Offloaded<T>>
where
    T: ToNapiValue + TypeName + Send + 'static,
{
    AsyncTask::new(Offloaded(Some(Box::new(work))))
}

impl<T: ToNapiValue + TypeName + Send + 'static> Task for Offloaded<T> {
    type Output = T;
    type JsValue = T;

    fn compute(&mut self) -> Result<T> {
        let work = self.0.take().ok_or_else(|| Error::from_reason("a task was run twice"))?;
        catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
            let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
            Err(Error::from_reason(format!("the engine panicked: {}", text.unwrap_or("no reason given"))))
        })
    }

    fn resolve(&mut self, _: Env, output: T) -> Result<T> {
        Ok(output)
    }
}
