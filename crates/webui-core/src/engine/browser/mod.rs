//! Writes the browser's state: the parts of the state that the plan marks as sent, as JSON.
//!
//! The work is a stack of tasks, and a task that has to ask the host changes nothing. So it pauses
//! like any other instruction.

mod forms;
pub(super) mod given;
mod quick;
mod reader;

use super::Settings;
use super::fiber::{Attempt, Fiber};
use crate::link::Program;
use crate::pack::tape::SLOT;
use crate::pack::text::Text;
use crate::tree::Escape;
use crate::value::{Value, View, write};
use forms::{Form, Lists, Members, Part};
use given::GivenList;
use quick::QuickWriter;
use reader::Reader;

enum Task {
    /// With a key it is a member, and is left out if it is missing. Without, it is `null` then.
    Value {
        key: Option<String>,
        part: Part,
        depth: usize,
    },
    Rows {
        /// There is at least one.
        lists: Lists,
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
    /// What the entry gave its components, from the use with this number on.
    Given(GivenList, usize),
    Close(u8),
}

#[derive(Default)]
pub(super) struct StateWriter {
    tasks: Vec<Task>,
    needs_comma: bool,
}

impl Fiber {
    /// Does one task, and gives true when none is left.
    pub(super) fn write_browser_state(&mut self, program: &Program, settings: &Settings, waits: bool) -> Attempt<bool> {
        let reader = Reader { program, waits };
        let mut writer = self.state_writer.take().unwrap_or_default();
        let progress = match writer.tasks.is_empty() {
            true => writer.begin(&reader, &self.registers, &mut self.output),
            false if !settings.no_shortcuts && writer.write_quickly(&reader, &mut self.output) => Ok(()),
            false => writer.advance(&reader, &mut self.output),
        };
        let is_done = writer.tasks.is_empty();
        self.state_writer = (!is_done).then_some(writer);
        progress.map(|()| is_done)
    }

    /// The same for the list of what the entry gave its components.
    pub(super) fn write_browser_given(&mut self, program: &Program, settings: &Settings) -> Attempt<bool> {
        if self.state_writer.is_none() {
            self.output.push(b'[');
            let tasks = vec![Task::Close(b']'), Task::Given(self.given.clone().unwrap_or_default(), 0)];
            self.state_writer = Some(StateWriter { tasks, needs_comma: false });
        }
        self.write_browser_state(program, settings, false)
    }
}

impl StateWriter {
    /// The request's values stand on top of the state's.
    fn begin(&mut self, reader: &Reader<'_>, registers: &[Value], output: &mut Vec<u8>) -> Attempt<()> {
        let mut state = Part::of_state(registers[0].clone());
        state.settle(reader)?;
        let mut members = state.members(reader);
        output.push(b'{');
        for (request, value) in reader.program.request.iter().zip(&registers[1..]) {
            if request.is_sent && value.view().is_present() {
                members.shift_remove(&request.name);
                self.label(Some(&request.name), output);
                write::scalar(value.view(), Escape::Script, output);
            }
        }
        self.tasks.push(Task::Close(b'}'));
        self.push_members(members, 1);
        Ok(())
    }

    fn advance(&mut self, reader: &Reader<'_>, output: &mut Vec<u8>) -> Attempt<()> {
        // What may stop comes first, while the task is still on the stack.
        match self.tasks.last_mut() {
            Some(Task::Value { part, depth, .. }) => {
                let form = part.form(reader, *depth)?;
                if let Some(Task::Value { key, depth, .. }) = self.tasks.pop() {
                    self.open(key.as_deref(), form, depth + 1, output);
                }
                return Ok(());
            }
            Some(Task::Given(list, number)) => {
                if let Some(members) = list.members(*number, reader)? {
                    *number += 1;
                    self.open(None, Form::Object(members), 1, output);
                    return Ok(());
                }
            }
            Some(Task::Rows { lists, .. }) => {
                for (slice, _) in lists.iter_mut().filter(|(slice, _)| slice.rows.count == 0) {
                    *slice = reader.following(slice)?.unwrap_or_default();
                }
            }
            _ => {}
        }
        match self.tasks.pop() {
            Some(Task::Rows { mut lists, mut members, index, depth }) => {
                let mut rows = lists.iter_mut().filter_map(|(slice, sent)| Some((slice.next_row()?, *sent)));
                let Some(((row, key), sent)) = rows.next() else { return Ok(()) };
                let key = key.map(|key| String::from_utf16_lossy(&key.view().to_text()));
                let mut part = members.swap_remove(key.as_ref().unwrap_or(&index.to_string())).unwrap_or_default();
                part.views.push((row, sent));
                part.views.extend(rows.map(|((row, _), sent)| (row, sent)));
                self.tasks.push(Task::Rows { lists, members, index: index + 1, depth });
                self.tasks.push(Task::Value { key, part, depth });
            }
            Some(Task::Items { mut members, index, length, depth }) if index < length => {
                let part = members.swap_remove(&index.to_string()).unwrap_or_default();
                self.tasks.push(Task::Items { members, index: index + 1, length, depth });
                self.tasks.push(Task::Value { key: None, part, depth });
            }
            Some(Task::Close(bracket)) => {
                output.push(bracket);
                self.needs_comma = true;
            }
            _ => {}
        }
        Ok(())
    }

    fn write_quickly(&mut self, reader: &Reader<'_>, output: &mut Vec<u8>) -> bool {
        if let Some(Task::Rows { lists, members, index, .. }) = self.tasks.last_mut() {
            let [(slice, sent)] = &mut lists[..] else { return false };
            let first = *index;
            while let Some((tape, at)) = slice.peek_item().filter(|_| members.is_empty()) {
                let start = output.len();
                output.extend(self.needs_comma.then_some(b','));
                if !(QuickWriter { plan: &reader.program.plan, tape, output }).write(at, *sent) {
                    output.truncate(start);
                    break;
                }
                slice.skip_rows(1);
                (*index, self.needs_comma) = (*index + 1, true);
            }
            return *index > first;
        }
        let Some(task) = self.tasks.pop() else { return false };
        let (start, needed_comma) = (output.len(), self.needs_comma);
        if let Task::Value { key, part, .. } = &task
            && let Some((tape, at, sent)) = part.only_slot()
        {
            self.label(key.as_deref(), output);
            if (QuickWriter { plan: &reader.program.plan, tape, output }).write(at, sent) {
                return true;
            }
        }
        output.truncate(start);
        self.needs_comma = needed_comma;
        self.tasks.push(task);
        false
    }

    fn label(&mut self, key: Option<&str>, output: &mut Vec<u8>) {
        output.extend(std::mem::replace(&mut self.needs_comma, true).then_some(b','));
        if let Some(key) = key {
            write::scalar(View::Text(Text::Utf8(key)), Escape::Script, output);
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
            Form::Json(text) => write::text(&text, Escape::Script, output),
            Form::Object(members) => {
                enclose(*b"{}");
                self.push_members(members, depth);
            }
            Form::Items(members, length) => {
                enclose(*b"[]");
                self.tasks.push(Task::Items { members, index: 0, length, depth });
            }
            Form::Rows(lists, members) => {
                enclose(if lists[0].0.rows.stride > SLOT { *b"{}" } else { *b"[]" });
                self.tasks.push(Task::Rows { lists, members, index: 0, depth });
            }
        }
    }

    fn push_members(&mut self, members: Members, depth: usize) {
        self.tasks.extend(members.into_iter().rev().map(|(key, part)| Task::Value { key: Some(key), part, depth }));
    }
}
