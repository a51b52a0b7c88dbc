//! Makes a program of what the linker has collected. Only now are the shapes final, and so the slots of members.

use std::collections::HashSet;
use std::sync::{Arc, OnceLock};

use super::Linker;
use super::program::{Op, Program, RequestValue, TEXT_BLOCK, flat, quick};
use super::values::FinishedValues;
use crate::Result;
use crate::pack::plan::ShapeId;
use crate::value::Value;

impl Linker<'_> {
    pub(super) fn finish(self) -> Result<Program> {
        let Self { page, request_names, mut code, values, functions, .. } = self;
        let (calls, locals) = functions.finish();
        let FinishedValues { operands, constants, json_constants, mut plan, shape_indexes } = values.finish()?;
        for call in &mut code.helper_calls {
            call.result = shape_indexes[call.result as usize];
        }
        let kept: HashSet<ShapeId> = plan.sent.iter().filter(|it| it.rows.is_some()).map(|it| it.shape).collect();
        for (address, list) in code.loops {
            plan.shapes[shape_indexes[list as usize] as usize].loops += 1;
            if let Op::Loop { keeps, .. } = &mut code.ops[address as usize] {
                *keeps = kept.contains(&shape_indexes[list as usize]);
            }
        }
        // Query keys are for components, so they go to the browser only along with components.
        let request_value = |name: &&str| RequestValue {
            name: (*name).to_owned(),
            is_sent: page.templates_kind().is_some() || page.is_parameter(name),
        };
        code.text.extend([0; TEXT_BLOCK]);
        let integer = |index: u32| match constants[index as usize] {
            Value::Number(number) if f64::from(number as i32) == number => Some(number as i32),
            _ => None,
        };
        let flat_loops = flat::find(&code.ops, &operands);
        let tables = quick::Tables { ops: &code.ops, operands: &operands, flat_loops: &flat_loops, integer: &integer };
        let sends_state = code.ops.iter().any(|op| matches!(op, Op::BrowserState { .. }));
        Ok(Program {
            quick: tables.quicken(),
            flat_loops,
            app: Arc::clone(page.app),
            routes: Arc::clone(page.routes),
            request: request_names.iter().map(request_value).collect(),
            ops: code.ops,
            sites: code.sites,
            text: code.text,
            operands,
            constants,
            json_constants,
            calls,
            helper_calls: code.helper_calls,
            gifts: code.gifts,
            locals,
            plan,
            sends_state,
            reservations: code.reservations,
            flow: OnceLock::new(),
            analysis: OnceLock::new(),
            cues: OnceLock::new(),
        })
    }
}
