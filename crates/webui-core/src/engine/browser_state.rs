//! Writes the browser's state: the parts of the state that the plan marks as sent, as JSON.
//!
//! The work is a stack of tasks, and a task that has to ask the host changes nothing. So it pauses
//! like any other instruction.

use std::sync::Arc;

use super::fiber::{Attempt, Fiber};
use super::loops::Slice;
use super::sent_values::Reader;
use super::value::{Value, View};
use super::write;
use crate::link::Program;
use crate::pack::plan::{MemberKey, Shape, ShapeId};
use crate::pack::tape::{SLOT, extra};
use crate::protocol::tree::Escape;
use crate::{Code, Error, limits};

/// One value, as each of the shapes that reach it packed it. A row may also be read by its index or key.
type Views = Vec<(Value, ShapeId)>;
type Members = Vec<(String, Views)>;

pub(super) enum Task {
    /// With a key it is a member, and is left out if it is missing. Without, it is `null` then.
    Value {
        key: Option<String>,
        views: Views,
        depth: usize,
    },
    Rows {
        slice: Slice,
        shape: ShapeId,
        members: Members,
        index: usize,
        depth: usize,
    },
    /// The items of an array of which no loop sends the rows. Those that are not members are `null`.
    Items {
        members: Members,
        index: usize,
        length: usize,
        depth: usize,
    },
    Close(u8),
}

#[derive(Default)]
pub(super) struct StateWriter {
    tasks: Vec<Task>,
    needs_comma: bool,
}

impl Fiber {
    /// Does one task, and gives true when none is left.
    pub(super) fn write_browser_state(&mut self, program: &Program, waits: bool) -> Attempt<bool> {
        let reader = Reader { program, waits };
        let mut writer = self.state_writer.take().unwrap_or_default();
        let progress = match writer.tasks.is_empty() {
            true => writer.begin(&reader, &self.registers, &mut self.output),
            false => writer.advance(&reader, &mut self.output),
        };
        let is_done = writer.tasks.is_empty();
        self.state_writer = (!is_done).then_some(writer);
        progress.map(|()| is_done)
    }
}

impl StateWriter {
    /// The request's values stand on top of the state's.
    fn begin(&mut self, reader: &Reader<'_>, registers: &[Value], output: &mut Vec<u8>) -> Attempt<()> {
        let state = reader.settle(registers[0].clone())?;
        let shape = reader.shape(0);
        let request = reader.program.request.iter().zip(&registers[1..]);
        let on_top: Vec<_> = request.filter(|(it, value)| it.is_sent && value.view().is_present()).collect();
        let all = if shape.sent.whole { reader.extra(&state, extra::WHOLE)? } else { Value::Missing };
        let mut members = members_of(reader, &[(state, 0)]);
        members.retain(|(name, _)| on_top.iter().all(|(own, _)| own.name != *name));

        output.push(b'{');
        if let View::Text([0x7B, inner @ .., 0x7D]) = all.view() {
            write::text(inner, Escape::Script, output);
            self.needs_comma = !inner.is_empty();
            members.clear();
        }
        for (request, value) in on_top {
            self.label(Some(&request.name), output);
            write::scalar(value.view(), Escape::Script, output);
        }
        self.tasks.push(Task::Close(b'}'));
        self.push_members(members, 1);
        Ok(())
    }

    fn advance(&mut self, reader: &Reader<'_>, output: &mut Vec<u8>) -> Attempt<()> {
        // What may stop comes first, while the task is still on the stack.
        match self.tasks.last_mut() {
            Some(Task::Value { views, depth, .. }) => {
                let form = Form::of(reader, views, *depth)?;
                if let Some(Task::Value { key, depth, .. }) = self.tasks.pop() {
                    self.open(key.as_deref(), form, depth + 1, output);
                }
                return Ok(());
            }
            Some(Task::Rows { slice, .. }) if slice.remaining == 0 => {
                *slice = reader.following(slice)?.unwrap_or_default()
            }
            _ => {}
        }
        match self.tasks.pop() {
            Some(Task::Rows { mut slice, shape, mut members, index, depth }) => {
                let Some((row, key)) = slice.next_row() else { return Ok(()) };
                let key = key.map(|key| String::from_utf16_lossy(&key.view().to_text()));
                let mut views = take_member(&mut members, key.as_ref().unwrap_or(&index.to_string()));
                views.push((row, shape));
                self.tasks.push(Task::Rows { slice, shape, members, index: index + 1, depth });
                self.tasks.push(Task::Value { key, views, depth });
            }
            Some(Task::Items { mut members, index, length, depth }) if index < length => {
                let views = take_member(&mut members, &index.to_string());
                self.tasks.push(Task::Items { members, index: index + 1, length, depth });
                self.tasks.push(Task::Value { key: None, views, depth });
            }
            Some(Task::Close(bracket)) => {
                output.push(bracket);
                self.needs_comma = true;
            }
            _ => {}
        }
        Ok(())
    }

    fn label(&mut self, key: Option<&str>, output: &mut Vec<u8>) {
        output.extend(std::mem::replace(&mut self.needs_comma, true).then_some(b','));
        if let Some(key) = key {
            write::scalar(View::Text(&key.encode_utf16().collect::<Vec<_>>()), Escape::Script, output);
            output.push(b':');
        }
    }

    fn open(&mut self, key: Option<&str>, form: Form, depth: usize, output: &mut Vec<u8>) {
        if key.is_some() && matches!(&form, Form::Scalar(value) if !value.view().is_present()) {
            return;
        }
        self.label(key, output);
        let mut enclose = |[open, close]: [u8; 2]| {
            output.push(open);
            self.needs_comma = false;
            self.tasks.push(Task::Close(close));
        };
        match form {
            Form::Scalar(value) => write::scalar(value.view(), Escape::Script, output),
            Form::Json(text) => write::text(&text.view().to_text(), Escape::Script, output),
            Form::Object(members) => {
                enclose(*b"{}");
                self.push_members(members, depth);
            }
            Form::Items(members, length) => {
                enclose(*b"[]");
                self.tasks.push(Task::Items { members, index: 0, length, depth });
            }
            Form::Rows(slice, shape, members) => {
                enclose(if slice.stride > SLOT { *b"{}" } else { *b"[]" });
                self.tasks.push(Task::Rows { slice, shape, members, index: 0, depth });
            }
        }
    }

    fn push_members(&mut self, members: Members, depth: usize) {
        self.tasks.extend(members.into_iter().rev().map(|(key, views)| Task::Value { key: Some(key), views, depth }));
    }
}

/// How a value is written.
enum Form {
    Scalar(Value),
    Json(Value),
    Object(Members),
    Items(Members, usize),
    Rows(Slice, ShapeId, Members),
}

impl Form {
    fn of(reader: &Reader<'_>, views: &mut Views, depth: usize) -> Attempt<Self> {
        if depth > limits::DEPTH {
            let message = "the browser's state is nested deeper than the limit of 256 levels";
            return Err(Error::new(Code::LimitExceeded, message, "check the data for a cycle").into());
        }
        for (value, _) in views.iter_mut() {
            *value = reader.settle(value.clone())?;
        }
        let find = |test: fn(&Shape) -> bool| views.iter().find(|(_, shape)| test(reader.shape(*shape)));
        let Some((value, _)) = views.first() else { return Ok(Self::Scalar(Value::Missing)) };
        if !matches!(value.view(), View::Record { .. }) {
            // Of a string whose length alone is read, only that is sent.
            return Ok(match (find(|shape| shape.sent.is_read), value.view()) {
                (None, View::Text(text)) => Self::Json(Value::from_text(&format!("{{\"length\":{}}}", text.len()))),
                (None, _) => Self::Scalar(Value::Missing),
                _ => Self::Scalar(value.clone()),
            });
        }
        if let Some((value, _)) = find(|shape| shape.sent.whole) {
            let json = reader.extra(value, extra::WHOLE)?;
            if json.view().is_present() {
                return Ok(Self::Json(json));
            }
            if find(|shape| shape.sent.rows).is_none() {
                return Ok(Self::Scalar(Value::Missing));
            }
        }
        let members = members_of(reader, views);
        if let Some((list, shape)) = find(|shape| shape.sent.rows) {
            let rows = reader.rows(list)?.zip(reader.shape(*shape).rows);
            return Ok(rows.map_or(Self::Scalar(Value::Missing), |(slice, row)| Self::Rows(slice, row, members)));
        }
        if let Some((value, _)) = find(|shape| shape.plain && shape.sent.is_read).filter(|_| members.is_empty()) {
            let plain = reader.extra(value, extra::PLAIN)?;
            if plain.view().is_present() {
                return Ok(Self::Scalar(plain));
            }
        }
        Ok(match value.is_array() {
            true => {
                let length = needed_length(value, &members);
                Self::Items(members, length)
            }
            false => Self::Object(members),
        })
    }
}

/// An array keeps its length if that is read, and else only its truth and the items that are read.
fn needed_length(array: &Value, members: &Members) -> usize {
    let needs = |(name, views): &(String, Views)| match (name.as_str(), views.first()?.0.view()) {
        ("length", View::Number(length)) => Some(length as usize),
        _ if views.first()?.0.is_missing_slot() => None,
        _ => name.parse::<usize>().ok()?.checked_add(1),
    };
    members.iter().filter_map(needs).max().unwrap_or_default().max(usize::from(array.view().is_truthy()))
}

fn members_of(reader: &Reader<'_>, views: &[(Value, ShapeId)]) -> Members {
    let mut members = indexmap::IndexMap::<String, Views>::new();
    for (value, shape) in views {
        let View::Record { tape, record, .. } = value.view() else { continue };
        for (member, slot) in reader.shape(*shape).members.iter().zip(0..) {
            if let (MemberKey::Field(name), true) = (&member.key, reader.shape(member.shape).sent.is_sent) {
                let value = Value::Slot(Arc::clone(tape), record.wrapping_add(slot * SLOT));
                members.entry(name.clone()).or_default().push((value, member.shape));
            }
        }
    }
    members.into_iter().collect()
}

fn take_member(members: &mut Members, key: &str) -> Views {
    members.iter().position(|(name, _)| name == key).map(|at| members.remove(at).1).unwrap_or_default()
}
