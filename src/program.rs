//! A linked program, and what a tracer needs of it.

use std::sync::Arc;

use napi::bindgen_prelude::{Array, Env, External};
use napi::{JsString, Result};
use napi_derive::napi;
use webui_core::host::Program;

use crate::error::raise;
use crate::question;
use crate::stack::with_room;
use crate::transfer::{Target, read_tape};

#[napi]
pub struct NativeProgram {
    pub(crate) program: Arc<Program>,
}

#[napi]
impl NativeProgram {
    /// The program as the functions of `page` and `session` take it, which costs them less than a class instance.
    #[napi(catch_unwind)]
    pub fn handle(&self) -> External<Arc<Program>> {
        External::new(Arc::clone(&self.program))
    }

    #[napi(catch_unwind)]
    pub fn plan(&self) -> String {
        self.program.plan_json()
    }

    #[napi(catch_unwind)]
    pub fn static_bytes(&self) -> f64 {
        self.program.static_bytes() as f64
    }

    #[napi(catch_unwind)]
    pub fn reads_request(&self) -> bool {
        self.program.reads_request()
    }

    #[napi(catch_unwind)]
    pub fn request_values(&self, path: String) -> Vec<Option<String>> {
        self.program.request_values(&path)
    }

    #[napi(catch_unwind)]
    pub fn tracer(&self) -> Result<Option<String>> {
        with_room(|| self.program.tracer())
    }

    #[napi(catch_unwind)]
    pub fn gap_tracer(&self, address: u32) -> Result<Option<String>> {
        with_room(|| self.program.gap_tracer(address))
    }

    #[napi(catch_unwind)]
    pub fn evaluate<'env>(
        &self,
        env: &'env Env,
        address: u32,
        memory: Target<'_, u32>,
        text: JsString<'_>,
    ) -> Result<Array<'env>> {
        let result = self.program.evaluate(address, read_tape(memory.0, text)?).map_err(raise)?;
        let mut list = env.create_array(0)?;
        question::append(&mut list, result).map(|()| list)
    }

    #[napi(catch_unwind)]
    pub fn place(&self, address: u32) -> String {
        let (location, expression) = self.program.place(address).unzip();
        serde_json::json!({ "location": location, "expression": expression }).to_string()
    }

    #[napi(catch_unwind)]
    pub fn state_text(&self, json: &[u8]) -> Result<String> {
        let json = crate::transfer::read_json(json)?;
        with_room(|| self.program.state_text(json))?.map_err(raise)
    }
}
