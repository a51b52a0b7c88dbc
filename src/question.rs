//! Puts the engine's questions and failures into the JSON that `js/addon.ts` describes.

use serde_json::{Value, json};
use webui_core::host::{Argument, Failure, Question, Reference};

use crate::error::describe;

pub(crate) fn question(request: u32, question: &Question) -> String {
    match question {
        // The usual question is put together without a tree of values.
        Question::Value(Reference { tape, index }) => {
            format!(r#"{{"request":{request},"kept":[{tape},{index}]}}"#)
        }
        Question::Sent { reference: Reference { tape, index }, waits } => {
            json!({ "request": request, "kept": [tape, index], "sentIn": if *waits { "partial" } else { "page" } })
                .to_string()
        }
        Question::Helper { helper, arguments, shape } => {
            let arguments: Vec<Value> = arguments.iter().map(argument).collect();
            json!({ "request": request, "helper": helper, "arguments": arguments, "shape": shape }).to_string()
        }
    }
}

pub(crate) fn failure(failure: &Failure) -> Value {
    match failure {
        Failure::Error(error) => json!({ "diagnostics": describe(error) }),
        Failure::Thrown(reference) => kept(*reference),
    }
}

fn argument(argument: &Argument) -> Value {
    match argument {
        Argument::Missing => json!({}),
        Argument::Number(number) => {
            json!({ "number": number.to_string().replace("inf", "Infinity") })
        }
        Argument::BigInteger(digits) => json!({ "digits": digits }),
        Argument::Json(text) => json!({ "json": text }),
        Argument::Kept(reference) => kept(*reference),
    }
}

fn kept(Reference { tape, index }: Reference) -> Value {
    json!({ "kept": [tape, index] })
}
