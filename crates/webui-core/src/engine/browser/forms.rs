//! Decides how one value of the browser's state is written.

use std::sync::Arc;

use indexmap::IndexMap;

use super::reader::Reader;
use crate::engine::fiber::Attempt;
use crate::engine::loops::Slice;
use crate::pack::plan::{Sent, SentId};
use crate::pack::tape::{SLOT, Tape, extra};
use crate::value::{Value, View};
use crate::{Code, Error, limits};

/// All that is known of one value.
#[derive(Default)]
pub(super) struct Part {
    /// The value, once for each way in which it is read. A row may also be read by its index or key.
    pub(super) views: Vec<(Value, SentId)>,
    /// Its JSON, if it is inside a value that is sent whole.
    json: Option<Vec<u16>>,
}

pub(super) type Members = IndexMap<String, Part>;

/// The rows of one list, once for each way in which it is looped over.
pub(super) type Lists = Vec<(Slice, SentId)>;

pub(super) enum Form {
    Scalar(Value),
    Json(Vec<u16>),
    Object(Members),
    Items(Members, usize),
    Rows(Lists, Members),
}

impl Part {
    pub(super) fn of_state(state: Value) -> Self {
        Self { views: vec![(state, 0)], json: None }
    }

    /// Its slot, if it is read in one way only.
    pub(super) fn only_slot(&self) -> Option<(&Tape, u32, SentId)> {
        let ([(Value::Slot(tape, at), sent)], None) = (&self.views[..], &self.json) else { return None };
        Some((tape, *at, *sent))
    }

    fn find<'a>(&'a self, reader: &Reader<'a>, test: impl Fn(&Sent) -> bool) -> Option<(&'a Value, &'a Sent)> {
        self.views.iter().map(|(value, id)| (value, reader.sent(*id))).find(|(_, sent)| test(sent))
    }

    /// Waits for the value, and for its JSON if it is sent whole. Doing so twice changes nothing.
    pub(super) fn settle(&mut self, reader: &Reader<'_>) -> Attempt<()> {
        for (value, _) in &mut self.views {
            *value = reader.settle(value.clone())?;
        }
        if let (None, Some((value, _))) = (&self.json, self.find(reader, |sent| sent.is_whole)) {
            let json = reader.extra(value, extra::WHOLE)?;
            self.json = json.view().is_present().then(|| json.view().to_text().into_owned());
        }
        Ok(())
    }

    /// Those of its JSON, and those that are read. JSON lacks the getters of a class, and the rows of a cursor.
    pub(super) fn members(&self, reader: &Reader<'_>) -> Members {
        let whole = split(self.json.as_deref().unwrap_or_default()).into_iter();
        let mut members: Members =
            whole.map(|(key, json)| (key, Self { views: Vec::new(), json: Some(json.to_vec()) })).collect();
        for (value, sent) in &self.views {
            let View::Record { tape, record, .. } = value.view() else { continue };
            for field in &reader.sent(*sent).fields {
                let value = Value::Slot(Arc::clone(tape), record.wrapping_add(field.slot * SLOT));
                members.entry(field.name.clone()).or_default().views.push((value, field.sent));
            }
        }
        members
    }

    /// Whether what is read of a value can add to its JSON.
    fn adds_to(&self, json: &[u16], reader: &Reader<'_>) -> bool {
        let Some((value, _)) = self.find(reader, |sent| sent.rows.is_some() || !sent.fields.is_empty()) else {
            return false;
        };
        matches!(value.view(), View::Record { .. })
            && match json.first().and_then(|&unit| u8::try_from(unit).ok()) {
                Some(b'{') => !value.is_array(),
                // A cursor gives its rows once: to its JSON, or else to the loop that kept them.
                Some(b'[') => value.is_array() || json.len() == "[]".len(),
                _ => false,
            }
    }

    fn scalar_form(&self, value: &Value, reader: &Reader<'_>) -> Form {
        let any = |test: fn(&Sent) -> bool| self.find(reader, test).is_some();
        match value.view() {
            _ if any(|sent| sent.is_read) => Form::Scalar(value.clone()),
            // Of a string whose length alone is read, only that is sent.
            View::Text(text) if any(|sent| sent.fields.iter().any(|field| field.name == "length")) => {
                Form::Json(format!("{{\"length\":{}}}", text.length()).encode_utf16().collect())
            }
            _ if any(|sent| sent.is_counted) => Form::Object(Members::default()),
            _ => Form::Scalar(Value::Missing),
        }
    }

    fn lists(&self, reader: &Reader<'_>) -> Attempt<Lists> {
        let mut lists = Lists::new();
        for (list, sent) in &self.views {
            if let Some(row) = reader.sent(*sent).rows {
                lists.extend(reader.rows(list)?.map(|slice| (slice, row)));
            }
        }
        Ok(lists)
    }

    pub(super) fn form(&mut self, reader: &Reader<'_>, depth: usize) -> Attempt<Form> {
        if depth > limits::DEPTH {
            let message = "the browser's state is nested deeper than the limit of 256 levels";
            return Err(Error::new(Code::LimitExceeded, message, "check the data for a cycle").into());
        }
        self.settle(reader)?;
        if self.json.as_ref().is_some_and(|json| !self.adds_to(json, reader)) {
            return Ok(Form::Json(self.json.take().unwrap_or_default()));
        }
        let Some((value, _)) = self.views.first() else { return Ok(Form::Scalar(Value::Missing)) };
        if !matches!(value.view(), View::Record { .. }) {
            return Ok(self.scalar_form(value, reader));
        }
        if self.find(reader, |sent| sent.rows.is_some()).is_some() {
            let lists = self.lists(reader)?;
            return Ok(if lists.is_empty() {
                Form::Scalar(Value::Missing)
            } else {
                Form::Rows(lists, self.members(reader))
            });
        }
        if self.json.is_none() && self.find(reader, |sent| sent.is_whole).is_some() {
            return Ok(Form::Scalar(Value::Missing));
        }
        let members = self.members(reader);
        let stands_for_json = |sent: &Sent| members.is_empty() && sent.is_read && reader.shape(sent.shape).plain;
        if let Some((value, _)) = self.find(reader, stands_for_json) {
            let plain = reader.extra(value, extra::PLAIN)?;
            if plain.view().is_present() {
                return Ok(Form::Scalar(plain));
            }
        }
        if !value.is_array() {
            return Ok(Form::Object(members));
        }
        let length = needed_length(value, &members);
        Ok(Form::Items(members, length))
    }
}

/// An array keeps its length if that is read, and else only its truth and the items that are sent.
fn needed_length(array: &Value, members: &Members) -> usize {
    let needs = |(name, part): (&String, &Part)| match (name.as_str(), part.views.first().map(|(value, _)| value)) {
        ("length", Some(length)) => match length.view() {
            View::Number(length) => Some(length as usize),
            _ => None,
        },
        (_, Some(item)) if item.is_missing_slot() && part.json.is_none() => None,
        _ => name.parse::<usize>().ok()?.checked_add(1),
    };
    members.iter().filter_map(needs).max().unwrap_or_default().max(usize::from(array.view().is_truthy()))
}

/// The members of an object, or the items of an array by index, from JSON that has no whitespace.
fn split(json: &[u16]) -> Vec<(String, &[u16])> {
    let mut members = Vec::new();
    let (mut depth, mut start, mut key) = (0_usize, 1, None);
    let (mut is_in_string, mut is_escaped) = (false, false);
    for (at, &unit) in json.iter().enumerate() {
        match (u8::try_from(unit).unwrap_or_default(), is_in_string) {
            _ if std::mem::take(&mut is_escaped) => {}
            (b'\\', true) => is_escaped = true,
            (b'"', _) => is_in_string = !is_in_string,
            (b'{' | b'[', false) => depth += 1,
            (b':', false) if depth == 1 => {
                let quoted = String::from_utf16_lossy(&json[std::mem::replace(&mut start, at + 1)..at]);
                key = Some(serde_json::from_str(&quoted).unwrap_or(quoted));
            }
            (b',' | b'}' | b']', false) if depth == 1 && at > start => {
                let key = key.take().unwrap_or_else(|| members.len().to_string());
                members.push((key, &json[std::mem::replace(&mut start, at + 1)..at]));
            }
            (b'}' | b']', false) => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    members
}
