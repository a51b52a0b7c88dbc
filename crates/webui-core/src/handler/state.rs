//! The forms in which a handler takes the state.

use serde::Serialize;

use crate::link::Program;
use crate::pack::json::check_size;
use crate::pack::serialized;
use crate::{Code, Error, Result, engine};

/// What a page is rendered from: anything that serializes as a JSON object, or [`JsonText`]. `()` is no state.
///
/// A value may be serialized twice, and the parts of it that the page does not read may not be at all.
pub trait State: sealed::Pack {}

/// State that is JSON text already, as a string or as bytes.
///
/// ```
/// # use webui_core::*;
/// # let protocol = compile(Files::new().add_text("index.html", "{{n}}"), &CompileOptions::default())?.protocol;
/// let state = JsonText(r#"{"n": 12345678901234567890123}"#);
/// let page = Handler::new().render(&protocol, &state, &RenderOptions::default())?;
/// assert_eq!(page, "12345678901234567890123");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct JsonText<Text>(pub Text);

impl<T: Serialize + ?Sized> State for T {}
impl<Text: AsRef<[u8]>> State for JsonText<Text> {}

mod sealed {
    pub trait Pack {
        fn pack_for(&self, program: &crate::link::Program) -> crate::Result<crate::engine::State>;
    }
}

impl<T: Serialize + ?Sized> sealed::Pack for T {
    fn pack_for(&self, program: &Program) -> Result<engine::State> {
        if let Some(tape) = serialized::pack(self, &program.plan) {
            return Ok(engine::State::Tape(tape));
        }
        let json = serde_json::to_vec(self).map_err(|error| {
            let help = "give a struct or a map, whose keys are strings or numbers";
            Error::new(Code::InvalidState, format!("the state cannot be serialized: {error}"), help)
        })?;
        if json.starts_with(b"\"") {
            return Err(Error::new(
                Code::InvalidState,
                "the state is a string",
                "if it is JSON, wrap it in `JsonText`",
            ));
        }
        Ok(engine::State::Json(json))
    }
}

impl<Text: AsRef<[u8]>> sealed::Pack for JsonText<Text> {
    fn pack_for(&self, _: &Program) -> Result<engine::State> {
        let json = self.0.as_ref();
        check_size(json.len()).map(|()| engine::State::Json(json.to_vec()))
    }
}
