//! The bodies of named loops that other loops repeat. Each becomes a template, after those of the files.

use std::collections::{HashMap, VecDeque};

use crate::Result;
use crate::parse::definition::Definition;
use crate::parse::{Usage, named_loops};

#[derive(Default)]
pub(super) struct LoopBodies<'a> {
    pub(super) first_template: usize,
    /// Those that have an index and are still to be parsed, in order.
    pub(super) waiting: VecDeque<(&'a str, Definition, Usage)>,
    indexes: HashMap<(&'a str, String), u32>,
}

impl<'a> LoopBodies<'a> {
    /// The index of the template for the body of this name in a file.
    pub(super) fn template(&mut self, name: &str, file: &'a str, text: &str, usage: Usage) -> Result<u32> {
        let key = (file, name.to_owned());
        if !self.indexes.contains_key(&key) {
            self.waiting.push_back((file, named_loops::body_of(name, text)?, usage));
        }
        let next = (self.first_template + self.indexes.len()) as u32;
        Ok(*self.indexes.entry(key).or_insert(next))
    }
}
