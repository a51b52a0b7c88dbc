//! Limits the work and the depth of one attempt at linking.

use crate::limits;
use crate::tree::App;

/// Work is counted in nodes, steps of paths, and runs of this many bytes of text.
const TEXT_PER_WORK: usize = 32;
/// The work that linking may take is a base, plus a multiple of the app's size. Past the first pair,
/// templates are called instead of written in place. Past the second, linking fails.
const INLINE_BUDGET: (usize, usize) = (100_000, 8);
const CALL_BUDGET: (usize, usize) = (2_000_000, 64);

/// The work that this many bytes of text count for.
pub(super) fn text_work(bytes: usize) -> usize {
    bytes / TEXT_PER_WORK
}

pub(super) struct Budget {
    limit: usize,
    spent: usize,
    /// How many blocks are open.
    depth: usize,
    may_inline: bool,
    /// The templates that are being written in place, from the outermost.
    inlining: Vec<u32>,
}

impl Budget {
    /// A budget for each attempt, in order: one that writes templates in place, and one that calls them all.
    pub(super) fn attempts(app: &App) -> [Self; 2] {
        let size = prost::Message::encoded_len(app) / 8;
        let budget = |may_inline, (base, factor): (usize, usize)| Self {
            limit: base + size * factor,
            spent: 0,
            depth: 0,
            may_inline,
            inlining: Vec::new(),
        };
        [budget(true, INLINE_BUDGET), budget(false, CALL_BUDGET)]
    }

    pub(super) fn spend(&mut self, work: usize) {
        self.spent += work;
    }

    pub(super) fn enter_block(&mut self) {
        self.depth += 1;
    }

    pub(super) fn leave_block(&mut self) {
        self.depth -= 1;
    }

    /// Whether a template may be written in place here. A template inside itself must be called.
    pub(super) fn may_inline(&self, template: u32) -> bool {
        self.may_inline && !self.inlining.contains(&template)
    }

    /// A function's body starts with only its own template open.
    pub(super) fn begin_function(&mut self, template: u32) {
        self.inlining = vec![template];
    }

    pub(super) fn enter_template(&mut self, template: u32) {
        self.inlining.push(template);
    }

    pub(super) fn leave_template(&mut self) {
        self.inlining.pop();
    }

    /// Whether the attempt has failed, counting the work that was `spent_elsewhere`. Once true, this stays true.
    pub(super) fn is_exhausted(&mut self, spent_elsewhere: usize) -> bool {
        if self.depth > limits::BLOCK_DEPTH || self.inlining.len() > limits::DEPTH {
            self.limit = 0;
        }
        self.spent + spent_elsewhere > self.limit
    }
}
