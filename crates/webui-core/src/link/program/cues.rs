//! What each cue of a trace stands for: static text, and the way to write the value after it.

use super::{Address, Op, Program};
use crate::tree::{Escape, UrlCheck};

#[derive(Clone, Copy)]
pub(crate) struct Cue {
    pub(crate) text_start: u32,
    pub(crate) text_length: u32,
    pub(crate) escape: Escape,
    /// The check for a value that is a whole URL, or for the URL that the cue ends.
    pub(crate) check: UrlCheck,
    /// Whether its value is only escaped as HTML, as most are.
    pub(crate) is_plain: bool,
}

impl Program {
    /// Two cues for each address: one without the static text that comes before it, and one with it.
    pub(crate) fn cues(&self) -> &[Cue] {
        self.cues.get_or_init(|| (0..self.ops.len() as Address).flat_map(|address| self.cues_at(address)).collect())
    }

    fn cues_at(&self, address: Address) -> [Cue; 2] {
        let url_check = self.sole_url_check(address);
        let mut cue =
            Cue { text_start: 0, text_length: 0, escape: Escape::Html, check: UrlCheck::None, is_plain: false };
        match self.ops[address as usize] {
            Op::Write { escape, .. } => (cue.escape, cue.check) = (escape, url_check.unwrap_or(UrlCheck::None)),
            Op::CheckUrl { check } => cue.check = check,
            _ => {}
        }
        cue.is_plain = cue.escape == Escape::Html && cue.check == UrlCheck::None;
        let before = address.checked_sub(if url_check.is_some() { 2 } else { 1 });
        match before.map(|before| self.ops[before as usize]) {
            Some(Op::Text { start, length }) => [cue, Cue { text_start: start, text_length: length, ..cue }],
            _ => [cue, cue],
        }
    }

    /// The check on the binding at `address`, if that binding is the whole of a URL.
    pub(crate) fn sole_url_check(&self, address: Address) -> Option<UrlCheck> {
        match self.ops.get((address as usize).checked_sub(1)?..)? {
            [Op::Hold, Op::Write { .. }, Op::CheckUrl { check }, ..] => Some(*check),
            _ => None,
        }
    }
}
